import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'presetry';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { folder, HOME, node, ROOT } from '../setup.mjs';
import { command } from './in-tool.mjs';

const schema = z.strictObject({
  server: z
    .strictObject({ port: z.number().max(9999).default(80), token: z.string().min(4).optional() })
    .prefault({}),
  minify: z.boolean().optional(),
  zip: z.string().optional(),
  ignore: z.array(z.string()).optional(),
});
const OPTIONS = {
  schema,
  sections: true,
  sensitive: ['server.token'],
  renamed: { port: 'server.port' },
};

/** Runs `line` on `files`, and gives what it printed and the first file's text afterwards. */
async function edit(files, line, options = OPTIONS) {
  const cwd = folder(files);
  const outcome = await command(cwd, options, ...line.split(' '));
  const read = (name) =>
    existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'utf8') : undefined;
  return { ...outcome, read, text: read(Object.keys(files)[0] ?? '.xrc.json') };
}

test.each([
  ['.xrc.json', '{ "server": { "port": 1 } } // a'],
  ['.xrc.json5', '{ server: { port: 1 } }'],
  ['.xrc.yaml', 'server:\r\n  port: 1 # a\r\n'],
  ['.xrc', 'server: { port: 1 }'],
  ['.xrc.toml', '[server]\nport = 1 # a\n'],
  ['.xrc.ini', '[server]\nport = 1\n'],
  ['.xrc.cjs', 'module.exports = { server: { port: 1 } };'],
  ['x.config.ts', 'export default { server: { port: 1 } } as const;'],
  ['package.json', '{ "server": 0, "x": { "server": { "port": 1 } } }'],
  ['.xrc.json', '[{ "server": { "port": 1 } }, { "files": "a", "minify": true }]'],
  ['.xrc.yaml', 'server: { $replace: { port: 1 } }'],
])('set and unset change only the key in %s: %j', async (name, text) => {
  expect(await edit({ [name]: text }, 'set server.port 2')).toMatchObject({
    status: 0,
    stdout: `Set server.port to 2 in ${name}.\n`,
    stderr: '',
    text: text.replace('1', '2'),
  });
  expect(await edit({ [name]: text }, 'unset server.port')).toMatchObject({
    status: 0,
    stdout: `Removed server.port from ${name}.\nIt is 80, from schema.\n`,
    text: expect.not.stringContaining('port:'),
  });
});

test.each([
  ['', 'set minify yes', 'minify: true\n'],
  ['', 'set zip 007', 'zip: "007"\n'],
  ['', 'set server-port -1', 'server:\n  port: -1\n'],
  ['ignore: [x]', 'set ignore a,b', 'ignore: [a, b]'],
  ['ignore: [x]', 'set ignore.0 b', 'ignore: [b]'],
  ['ignore: [1]', 'set ignore a', 'ignore: [a]'],
  ['port: 1\n', 'set port 2', 'server:\n  port: 2\n'],
  ['zip: a\nport: 1\n', 'unset server.port', 'zip: a\n'],
  ['$env: { ci: { zip: a } }', 'set zip b --env ci', '$env: { ci: { zip: b } }'],
  [
    '$env: { ci: { port: 1 } }',
    'set $env.ci.server.port 2',
    '$env: { ci: { server: { port: 2 } } }',
  ],
  [
    'overrides: [{ files: a, minify: false }]',
    'set overrides.0.minify on',
    'overrides: [{ files: a, minify: true }]',
  ],
  ['- { files: a }', 'set 0.files b', '- { files: b }'],
  ['zip: a', 'set zip -- -b', 'zip: "-b"'],
  ['server: { port: many }', 'set server.port 1', 'server: { port: 1 }'],
  ['zip: 1\nminify: false', 'set minify true', 'zip: 1\nminify: true'],
  ['zip: a\nprot: 1\n', 'unset prot', 'zip: a\n'],
  ['presets: [./nope]\nzip: a', 'set zip b', 'presets: [./nope]\nzip: b'],
  ['presets: [./nope]\nzip: a', 'unset presets', 'zip: a'],
  ['presets: [./nope]', 'set presets ./p', 'presets: ["./p"]'],
  ['- { files: a, zip: a }\n', 'set zip b', '- { files: a, zip: a }\n- zip: b\n'],
])('%j, %s', async (before, line, text) => {
  expect(await edit({ '.xrc.yaml': before, 'p.yaml': '' }, line)).toMatchObject({
    status: 0,
    text,
  });
});

test.each([
  ['zip: a', 'set server.port many', 'expected number'],
  ['ignore: [x, y]', 'set ignore[5] b', 'Cannot set "ignore.5": "ignore" is a list of 2 items'],
  ['zip: a', 'set server.port 10000', 'would refuse it:\n  - server.port: Too big'],
  ['presets: [./nope]', 'set server.port 10000', 'Too big'],
  ['overrides: [{ files: a }]', 'set overrides.0.minify maybe', 'expected boolean'],
  ['zip: a', 'set minfy true', 'Did you mean "minify"?'],
  ['zip: a', 'set servr.port 1', 'Did you mean "server"?'],
  ['zip: a', 'set server {"port":"a"}', 'server.port'],
  ['zip: a', 'set presets ./nope', 'Cannot find the preset'],
  ['zip: [a', 'set zip b', 'never closed'],
  ['./p', 'set zip b', 'only the name of a preset'],
])('%j, %s: refused', async (text, line, why) => {
  expect(await edit({ '.xrc.yaml': text, 'p.yaml': '' }, line)).toMatchObject({
    status: 1,
    text,
    stderr: expect.stringContaining(why),
  });
});

test('they never edit a preset, and say who gives the value afterwards', async () => {
  const files = { '.xrc.yaml': 'presets: [./p]\nzip: a\n', 'p.yaml': 'zip: p\nminify: true' };
  const sources = [from.search(), from.env({ env: { X_MINIFY: 'true' } })];
  expect((await edit(files, 'unset zip')).stdout).toBe(
    'Removed zip from .xrc.yaml.\nIt is "p", from p.yaml:1:1 (via ./p).\n',
  );
  const untouched = await edit(files, 'unset minify');
  expect(untouched.stdout).toMatch(/^.xrc.yaml does not set minify.\nIt is true, from p.yaml:2:1/);
  expect([untouched.text, untouched.read('p.yaml')]).toEqual(Object.values(files));
  expect((await edit(files, 'set minify false', { schema, sources })).stdout).toContain(
    'It is true, from env X_MINIFY.',
  );
});

test('a secret is written, and not shown', async () => {
  for (const token of ['hunter2', 'hu2']) {
    const { stdout, stderr, text } = await edit({ '.xrc.yaml': '' }, `set server.token ${token}`);
    expect([(stdout + stderr).includes(token), text.includes(token)]).toEqual([
      false,
      token.length > 3,
    ]);
  }
});

describe('the file', () => {
  const only = (...sources) => ({ schema, sources });
  const select = ({ value }) => value?.tool?.x;

  test.each([
    [{}, OPTIONS, '', '.xrc.json', '{\n  "zip": "b"\n}\n'],
    [
      {},
      only(from.search({ places: ['x.js', '.config/x.toml'] })),
      '',
      '.config/x.toml',
      'zip = "b"\n',
    ],
    [{}, only(from.file('x.yaml')), '', 'x.yaml', 'zip: b\n'],
    [{ '.xrc': 'zip: a' }, OPTIONS, ' --config other.ini', 'other.ini', 'zip = b\n'],
    [
      { 'package.json': '{ "a": 1 }' },
      OPTIONS,
      ' --config package.json',
      'package.json',
      '{ "a": 1, "x": {"zip": "b"} }',
    ],
    [
      { '.env': 'A=1\n' },
      only(from.search(), from.dotenv()),
      ' --config .env',
      '.env',
      'A=1\nX_ZIP=b\n',
    ],
    [{ '.env': 'A=1\n' }, only(from.dotenv({ prefix: 'MY' })), '', '.env', 'A=1\nMY_ZIP=b\n'],
    [
      { 'p.toml': '[tool.x]\nzip = "a"' },
      only(from.search({ places: ['p.toml'], select })),
      '',
      'p.toml',
      '[tool.x]\nzip = "b"',
    ],
    [
      { 'package.json': '{"y":{"zip":"a"}}' },
      only(from.search({ packageKey: 'y' })),
      '',
      'package.json',
      '{"y":{"zip":"b"}}',
    ],
    [
      { 'package.json': '{"x":{"zip":"a"}}' },
      only(from.cosmiconfig()),
      '',
      'package.json',
      '{"x":{"zip":"b"}}',
    ],
    [
      { 'config/default/index.yaml': 'zip: a' },
      only(from.directory()),
      '',
      'config/default/index.yaml',
      'zip: b',
    ],
    [
      { 'a.yaml': 'zip: a', 'b.yaml': '' },
      only(from.file(['a.yaml', 'b.yaml'])),
      '',
      'b.yaml',
      'zip: b\n',
    ],
  ])('%j is edited as %#', async (files, options, flags, name, text) => {
    const { stderr, read } = await edit(files, `set zip b${flags}`, options);
    expect([stderr, read(name)]).toEqual(['', text]);
  });

  test("is not the user's own in the home folder, and unset makes none", async () => {
    const home = folder({ '.xrc': 'zip: a', 'project/a': '' });
    vi.stubEnv(HOME, home);
    onTestFinished(() => vi.unstubAllEnvs());
    const cwd = join(home, 'project');
    await command(cwd, only(from.rc(), from.search()), 'unset', 'zip');
    expect(existsSync(join(cwd, '.xrc.json'))).toBe(false);
    await command(cwd, OPTIONS, 'set', 'zip', 'b');
    expect(['.xrc', 'project/.xrc.json'].map((it) => readFileSync(join(home, it), 'utf8'))).toEqual(
      ['zip: a', '{\n  "zip": "b"\n}\n'],
    );
  });
});

test.each([
  [
    'tsconfig.json',
    '{ "compilerOptions": { "a": 1 } }',
    'tsc strict true',
    '{ "compilerOptions": { "a": 1, "strict": true } }',
  ],
  ['tsconfig.json', '{ "a": 1 }', 'tsc include ["src"]', '{ "a": 1, "include": ["src"] }'],
  ['.prettierrc', 'semi: true', 'prettier semi false', 'semi: false'],
  ['.stylelintrc.json', '{"rules":{"a":[1]}}', 'stylelint a null', '{"rules":{"a":null}}'],
  ['.commitlintrc.yaml', 'rules: { a: [2] }', 'commitlint a [0]', 'rules: { a: [0] }'],
  ['babel.config.json', '{"comments":true}', 'babel comments false', '{"comments":false}'],
  [
    'eslint.config.mjs',
    'export default [{ rules: { semi: 2 } }];',
    'eslint semi off',
    "export default [{ rules: { semi: 'off' } }];",
  ],
  ['prettier.config.mjs', 'export default [{}][0];', 'prettier semi false', undefined],
])('a known tool: %s, %s, set %s', (name, before, line, after) => {
  const cwd = folder({ [name]: before });
  const { status, stderr } = node([join(ROOT, 'dist/cli.js'), 'set', ...line.split(' ')], { cwd });
  expect([status, readFileSync(join(cwd, name), 'utf8')], stderr).toEqual([
    after ? 0 : 1,
    after ?? before,
  ]);
  if (!after) expect(stderr).toMatch(/is code.*Edit it by hand/);
});
