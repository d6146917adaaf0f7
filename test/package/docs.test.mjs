// docs/architecture.md describes how the samples are written.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, link, node, ROOT, write } from '../setup.mjs';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

function samplesOf(page) {
  const blocks = [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)];
  return blocks.filter(([, language]) => !['sh', 'text', 'ts'].includes(language));
}

function runScript(cwd, code) {
  const asserted = code.replace(/^(.+); \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2);');
  write(cwd, { 'sample.mjs': `import assert from 'node:assert/strict';\n${asserted}` });
  const { status, stderr } = node(['sample.mjs'], { cwd });
  expect({ status, stderr }, code).toEqual({ status: 0, stderr: '' });
}

function runCommand(cwd, code) {
  const [line, ...expected] = code.split('\n');
  const [, command, ...args] = line.replace('npx ', '').split(' ');
  const { stdout, stderr } =
    command === 'cat'
      ? { stdout: readFileSync(join(cwd, args[0]), 'utf8'), stderr: '' }
      : node(command === 'node' ? args : [join(ROOT, 'dist/cli.js'), ...args], { cwd });
  expect(stdout + stderr).toBe(expected.join('\n'));
}

test.each(PAGES.filter((page) => samplesOf(page).length > 0))('the samples in %s', (page) => {
  const cwd = folder({
    'node_modules/presetry': link(ROOT),
    'node_modules/commander': link(join(ROOT, 'node_modules/commander')),
    'node_modules/zod': link(join(ROOT, 'node_modules/zod')),
  });
  for (const [, language, code] of samplesOf(page)) {
    const [comment, path] = /^(?:\/\/|#|;) (\S*\.\w+)\n/.exec(code) ?? [];
    if (path)
      write(cwd, { [path]: path.endsWith('package.json') ? code.slice(comment.length) : code });
    else if (language === 'js') runScript(cwd, code);
    else runCommand(cwd, code);
  }
});

test('every link leads to a file, and to a heading', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of PAGES) {
    for (const [, file, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(ROOT, target)), `${page}: ${file}`).toBe(true);
      if (anchor) expect(anchorsOf(target), page).toContain(anchor);
    }
  }
});

test('the errors page lists every code, and no other', () => {
  const declared = ['ErrorCode', 'WarningCode'].flatMap((type) =>
    new RegExp(`type ${type} = (.*);`).exec(read('dist/index.d.ts'))[1].match(/\w+/g),
  );
  const listed = [...read('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code);
  expect(listed).toEqual(declared);
});
