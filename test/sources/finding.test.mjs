import { chmodSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'presetry';
import { expect, test, vi } from 'vitest';
import { failure, folder, inBothModes, isWindows, link, node, places, ROOT } from '../setup.mjs';

inBothModes('finding config', ({ load, loadFrom }) => {
  const finders = [from.search(), from.cosmiconfig({ searchStrategy: 'global' })];

  test.each([
    '{ "name": <%= name %> }',
    '{ "devDependencies": { "example": "1" }, "id": 12345678901234567890 }',
    '{ "a": "never closed\n}',
    '<<<<<<< HEAD',
    '[]',
    Buffer.from('{ "author": "Andr\xe9" }', 'latin1'),
  ])('a package.json of %s does not end a search', async (text) => {
    const cwd = join(folder({ '.examplerc': 'a: 1', 'sub/package.json': text }), 'sub');
    for (const source of finders)
      expect((await load({ cwd, sources: [source] })).config).toEqual({ a: 1 });
  });

  test("other keys' integers and bytes do not matter", async () => {
    const text = Buffer.from(
      '{ "id": 12345678901234567890, "by": "\xe9",\n "example": { "a": 1 } }',
      'latin1',
    );
    const cwd = folder({ 'package.json': text });
    expect(places((await load({ cwd })).explain('a'), cwd)).toEqual(['package.json:2:15']);
  });

  test.each([
    ['{ "a": 1 "example": {} }', 'SYNTAX_ERROR'],
    ['{ "a": { "b": 1, "example": {} }', 'SYNTAX_ERROR'],
    ['{ "a": "x,\n "example": {} }', 'SYNTAX_ERROR'],
    ['{ "example": { "id": 12345678901234567890 } }', 'UNSAFE_INTEGER'],
  ])('but %j, which may hold the key, is %s', async (text, code) => {
    expect((await failure(loadFrom({ 'package.json': text }))).code).toBe(code);
  });

  const sources = [from.cosmiconfig()];

  test.each([
    [
      { 'package.json': { type: 'module' }, 'example.config.js': 'export default { a: 1 }' },
      'example',
    ],
    [{ '.examplerc.mjs': 'export default { a: 1 }' }, 'example'],
    [{ '.examplerc': '{ a: 1 }' }, 'example'],
    [{ 'package.json': { '@org/tool': { $import: './a.json' } }, 'a.json': { a: 1 } }, '@org/tool'],
  ])('from.cosmiconfig reads and explains %j', async (files, name) => {
    const { config, explain } = await loadFrom(files, { name, sources });
    expect([config, explain('a').origins.length]).toEqual([{ a: 1 }, 1]);
  });

  test('from.cosmiconfig: a file that only its parser reads has no lines, and a missing $import is an error', async () => {
    const { explain } = await loadFrom(
      { '.examplerc.yaml': 'a: !!binary aGk=\nb: [\n1\n]' },
      { sources },
    );
    expect(explain('b').origins).toMatchObject([{ value: [1] }]);
    const missing = { 'package.json': { example: { $import: './gone.json' } } };
    expect((await failure(loadFrom(missing, { sources }))).code).toBe('FILE_NOT_FOUND');
  });

  test.skipIf(isWindows)('from.rc: a file that is reached twice has the higher rank', async () => {
    const root = folder({
      'a/example': 'v=a\nl[]=a',
      'b/example': 'v=b\nl[]=b',
      'home/.examplerc': 'w=home',
      'app/.examplerc': link('../c/example'),
      'c/example': 'w=c',
    });
    vi.stubEnv('XDG_CONFIG_DIRS', ['a', 'b', 'a', 'c'].map((name) => join(root, name)).join(':'));
    const { config } = await load({
      cwd: join(root, 'app'),
      sources: [from.rc({ home: join(root, 'home') })],
    });
    expect(config).toEqual({ v: 'a', l: ['b', 'a'], w: 'c' });
  });

  test("an error from a preset's function names the preset, its file and the chain", async () => {
    const cwd = folder({
      '.examplerc': 'presets: ./a',
      'a.yaml': 'presets: ./b',
      'b.js': 'module.exports = ({ options }) => options.a.b',
    });
    const error = await failure(load({ cwd }));
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toMatch(/the preset "\.\/b".*\n.*\.examplerc\n.*a\.yaml\)\n.*b\.js\)$/);
  });

  test.runIf(isWindows)(
    'on Windows, letter case does not matter in a file or a variable',
    async () => {
      vi.stubEnv('Database_Url', 'x');
      const sources = [from.search(), from.env({ map: { DATABASE_URL: 'url' } })];
      expect((await loadFrom({ '.EXAMPLERC.json': { a: 1 } }, { sources })).config).toEqual({
        a: 1,
        url: 'x',
      });
    },
  );
});

test.skipIf(isWindows)(
  'from.rc passes over a global file that it may not read, and notes it',
  () => {
    const root = folder({ 'home/.examplerc': '{}', 'app/.examplerc': { a: 1 } });
    cpSync(join(ROOT, 'dist'), join(root, 'dist'), { recursive: true });
    chmodSync(root, 0o755);
    chmodSync(join(root, 'home/.examplerc'), 0);
    const script = `const { from, loadConfigSync } = require('./dist'); if (process.getuid() === 0) process.setuid(65534);
    const { config, errors } = loadConfigSync({ name: 'example', cwd: 'app', sources: [from.rc({ home: '../home' })] });
    console.log(JSON.stringify([config, errors.map(({ code }) => code)]))`;
    expect(JSON.parse(node(['-e', script], { cwd: root }).stdout)).toEqual([
      { a: 1 },
      ['READ_FAILED'],
    ]);
  },
);
