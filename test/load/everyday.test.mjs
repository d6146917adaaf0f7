// Everyday input that must give neither a silent wrong result nor a needless refusal.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLoader, from, updateConfig } from 'presetry';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { presetry } from '../adapters.mjs';
import { failure, folder, HOME, inBothModes, LIBRARY, node, ROOT, write } from '../setup.mjs';

const RC = '.examplerc.yaml';
const PORT = { defaults: { port: 80 } };
const BAD_PORT = from.env({ env: { EXAMPLE_PORT: 'auto' } });
const withDefault = z.object({ list: z.array(z.string()).default(['a', 'b']) });

inBothModes('everyday input', ({ loadFrom }) => {
  test.each([
    [
      'bad text that a flag overrides',
      {},
      { ...PORT, sources: [BAD_PORT, from.argv(['--port', '9'])] },
      { port: 9 },
    ],
    [
      '--no-color=true',
      {},
      { defaults: { color: true }, sources: [from.argv(['--no-color=true'])] },
      { color: false },
    ],
    [
      'an index in a flag',
      {},
      { defaults: { list: ['a'] }, sources: [from.argv(['--list[0]=b'])] },
      { list: ['b'] },
    ],
    [
      'an escaped dollar',
      { '.env': 'EXAMPLE_A=\\$1\\$b' },
      { sources: [from.dotenv({ expand: true })] },
      { a: '$1$b' },
    ],
    [
      'a boolean over a list',
      { [RC]: 'presets: [./p]\na: true', 'p.yaml': 'a: [x]' },
      { schema: z.object({ a: z.union([z.array(z.string()), z.boolean()]) }) },
      { a: true },
    ],
    [
      'an x- key',
      { [RC]: 'x-n: &n 1\na: *n' },
      { schema: z.strictObject({ a: z.number() }) },
      { a: 1 },
    ],
    [
      "$add to a schema's default",
      { [RC]: 'list: { $add: [c] }' },
      { schema: withDefault },
      { list: ['a', 'b', 'c'] },
    ],
    [
      "$remove from a schema's default",
      { [RC]: 'list: { $remove: [a] }' },
      { schema: withDefault },
      { list: ['b'] },
    ],
  ])('%s', async (_, files, options, config) => {
    expect((await loadFrom(files, options)).config).toEqual(config);
  });

  test.each([
    ['bad text that nothing overrides', {}, { ...PORT, sources: [BAD_PORT] }, 'must be a number'],
    [
      'a date for a number',
      { '.examplerc.toml': 'a = 2026-01-02' },
      { schema: z.object({ a: z.number() }) },
      'received Date',
    ],
    [
      'broken YAML beside a secret',
      { [RC]: 'a:\n  - b: 1\n    token: sk_1234\n  bad\n' },
      { sensitive: ['*.token'] },
      'bad indentation',
    ],
    [
      'a name from two export *',
      {
        '.examplerc.ts': 'export { a as default } from "./b.ts"',
        'b.ts': 'export * from "./c.ts"; export * from "./d.ts"',
        'c.ts': 'export const a = {}',
        'd.ts': 'export const a = {}',
      },
      {},
      'more than one "export *"',
    ],
    [
      'a huge ignore file',
      { '.skip': 'a\n'.repeat(500_000) },
      { file: 'b', ignore: { files: '.skip' } },
      '200,000 lines',
    ],
  ])('%s is refused', async (_, files, options, words) => {
    expect((await failure(loadFrom(files, options))).message).toContain(words);
  });

  test.each([
    ['include: a', 'Did you mean "files"?'],
    ['excludedFiles: a', 'Did you mean "ignores"?'],
    ['files: "!(**/a.css)"', 'Did you mean "!**/a.css"?'],
  ])('a section with %s gets the remedy', async (line, words) => {
    const { warnings } = await loadFrom({ [RC]: `overrides:\n  - ${line}` }, { sections: true });
    expect(warnings.map((it) => it.message)).toEqual([expect.stringContaining(words)]);
  });

  test('~/ is the home folder, and a default of the schema is a path too', async () => {
    const home = folder();
    vi.stubEnv(HOME, home);
    const schema = z.object({ a: z.string(), b: z.string().default('~/b') });
    const { config } = await loadFrom(
      { [RC]: 'a: ~/a' },
      { schema, overrides: { '*': { path: 'file' } } },
    );
    expect(config).toEqual({ a: join(home, 'a'), b: join(home, 'b') });
  });

  test('a secret in place of its parent is masked, and diff sees a shared object twice', async () => {
    const masked = await loadFrom({ [RC]: 'report: sk_1234' }, { sensitive: ['report.token'] });
    expect(JSON.stringify(masked)).not.toContain('sk_1234');
    const shared = await loadFrom(
      { [RC]: 'port: 2' },
      { postProcessor: ({ config }) => ({ a: config, b: config }) },
    );
    expect(shared.diff({}).map(({ path }) => path.join('.'))).toEqual(['a.port', 'b.port']);
  });
});

test.each([
  ['below a nested config', { 'vendor/a/.examplerc': 'a: 1' }, () => ({ defaults: ['vendor'] })],
  [
    'below a broken config',
    { 'vendor/a/.examplerc': 'presets: [none]' },
    () => ({ defaults: ['vendor'] }),
  ],
  [
    'by a file with an absolute path',
    { 'setup/skip': '/vendor' },
    (cwd) => ({ files: join(cwd, 'setup/skip') }),
  ],
  ['by a key that is a path', { [RC]: 'skip: [vendor/**]' }, () => ({ key: 'skip' })],
])('a file is ignored %s', (_, files, ignoreIn) => {
  const cwd = folder({ [RC]: '', ...files });
  const { loadSync } = createLoader({
    name: 'example',
    cwd,
    ignore: ignoreIn(cwd),
    overrides: { skip: { path: 'file' } },
  });
  expect([loadSync('vendor/a/b.js').ignored.pattern, loadSync('b.js').ignored]).toEqual([
    expect.stringContaining('vendor'),
    false,
  ]);
});

test('updateConfig takes brackets in a path, and a format', async () => {
  const cwd = folder({ 'a.json': { files: ['a'] }, '.npmrc': '' });
  await updateConfig(join(cwd, 'a.json'), { 'files[0]': 'b', 'hosts["a.b"].c': 1, 'x[y]': 2 });
  expect(JSON.parse(readFileSync(join(cwd, 'a.json'), 'utf8'))).toEqual({
    files: ['b'],
    hosts: { 'a.b': { c: 1 } },
    'x[y]': 2,
  });
  await updateConfig(join(cwd, '.npmrc'), { fund: false }, { format: 'ini' });
  expect(readFileSync(join(cwd, '.npmrc'), 'utf8')).toMatch(/^fund ?= ?false/);
  expect(
    (await failure(updateConfig(join(cwd, 'a.json'), { big: 'x'.repeat(2 ** 24) }))).code,
  ).toBe('LIMIT_EXCEEDED');
});

test("set writes in the source's format, and a flag's value may start like a number", () => {
  const options = `module.exports = { sources: [require(${JSON.stringify(LIBRARY)}).from.file('.xrc', { format: 'ini' })] };`;
  const cwd = folder({ '.xrc': '# none\n', 'o.cjs': options, '-1.json': { a: 2 } });
  presetry(cwd, 'set x port 9 --options o.cjs');
  expect(presetry(cwd, 'print x port --options o.cjs').out).toBe('9\n');
  expect(presetry(cwd, 'print x a --config -1.json').out).toBe('2\n');
});

test('a watcher that starts while the last one closes is told', async () => {
  const cwd = folder({ [RC]: 'a: 1' });
  const loader = createLoader({ name: 'example', cwd });
  const [old, told] = [await loader.watch(() => {}), []];
  const starting = loader.watch(({ result }) => told.push(result.config.a));
  await old.close();
  const watcher = await starting;
  write(cwd, { [RC]: 'a: 22' });
  await vi.waitFor(() => expect(told).toEqual([22]), 20_000).finally(watcher.close);
});

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const TYPES = times(11, (n) => [`t${n}`, { $ref: `#/$defs/t${n}` }]);
const TANGLED = {
  ...TYPES[0][1],
  $defs: Object.fromEntries(
    TYPES.map(([name]) => [name, { type: 'object', properties: Object.fromEntries(TYPES) }]),
  ),
};
const SLOW = `${'*a'.repeat(20)}*b`;

test.each([
  [
    'keys x --options o.cjs',
    {
      'o.cjs': `module.exports = { schema: { '~standard': { validate: (value) => ({ value }), jsonSchema: { input: () => (${JSON.stringify(TANGLED)}) } } } }`,
    },
    't10',
  ],
  [
    'check x',
    { '.xrc.json': { $env: Object.fromEntries(times(1000, (n) => [`e${n}`, { port: n }])) } },
    'is valid',
  ],
  [
    `print prettier --file ${'a'.repeat(80)}`,
    { '.editorconfig': `[${SLOW}]\nindent_size = 3` },
    '.editorconfig:1: The pattern',
  ],
  [
    `print eslint --file ${'a'.repeat(80)}`,
    { 'eslint.config.cjs': `module.exports = [{ files: ['${SLOW}'] }]` },
    'more than a second',
  ],
])('%s ends in a heap of 128 MB', (line, files, words) => {
  const { stdout, stderr } = node(
    ['--max-old-space-size=128', join(ROOT, 'dist/cli.js'), ...line.split(' ')],
    { cwd: folder(files) },
  );
  expect(stdout + stderr).toContain(words);
});
