// The linter in examples/tidy, which the page on plugins builds.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, link, node, ROOT } from '../setup.mjs';

const TIDY = join(ROOT, 'examples/tidy');

function project(config) {
  const cwd = folder({ node_modules: link(join(ROOT, 'examples/node_modules')) });
  cpSync(join(TIDY, 'project'), cwd, { recursive: true });
  if (config) writeFileSync(join(cwd, '.tidyrc.yaml'), config);
  const tidy = (line) => {
    const args = [
      join(ROOT, 'node_modules/tsx/dist/cli.mjs'),
      join(TIDY, 'cli.ts'),
      ...line.split(' '),
    ];
    const { status, stdout, stderr } = node(args, { cwd });
    return { status, text: stdout + stderr };
  };
  return { tidy, read: () => readFileSync(join(cwd, '.tidyrc.yaml'), 'utf8') };
}

test('the page shows its files as they are, and what it prints', () => {
  const page = readFileSync(join(ROOT, 'docs/plugins.md'), 'utf8');
  const blocks = [...page.matchAll(/^```(?:ts\n\/\/|yaml\n#) (\w\S*)\n([^]*?)^```$/gm)];
  expect(blocks).toHaveLength(7);
  for (const [, name, text] of blocks) expect(text).toBe(readFileSync(join(TIDY, name), 'utf8'));
  const [, line, text] = /\$ npx tsx \S+ (.*)\n([^]*?)```/.exec(page);
  expect(project().tidy(line)).toEqual({ status: 1, text });
});

test('it compiles under strict', () => {
  const { status, stdout } = node([join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', TIDY]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});

test.each([
  ['presets: [team]\nrules:\n  links/secur: warn', /links\/secure[^]*\.tidyrc\.yaml:3:3/],
  [
    'presets: [team]\nrules:\n  links/few: [warn, { max: many }]',
    /max: .*expected number[^]*\.tidyrc\.yaml:3:23/,
  ],
  ['plugins:\n  - - links\n    - trusted: 5', /\.tidyrc\.yaml:3:7[^]*trusted: .*expected array/],
])('config check refuses %j', (config, words) => {
  expect(project(config).tidy('config check')).toEqual({
    status: 1,
    text: expect.stringMatching(words),
  });
});

test('the command shows a plugin by its entry, and set reaches into that', () => {
  const { tidy, read } = project('presets: team\nplugins: [links]\n');
  tidy('config set plugins.0.1.trusted ["a"]');
  expect(tidy('config set plugins.0.1.trusted.1 80').status).toBe(0);
  expect(tidy('config set presets.1 links').text).toContain('Nothing was written');
  expect(read()).toMatch(
    /^presets: team\nplugins: \[\[links, \{ trusted: \[a, ["']80["']\] \}\]\]\n$/,
  );
  expect(tidy('config explain plugins').text).toContain(
    'plugins = [["links", {"trusted": ["a", "80"]}]]',
  );
  expect(tidy('config list --json').text).toContain('"schema"');
});
