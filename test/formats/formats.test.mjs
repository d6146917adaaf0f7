import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'presetry';
import { expect, test, vi } from 'vitest';
import { failure, folder, inBothModes } from '../setup.mjs';

const VALUE = { name: 'café', db: { url: 'http://x/#y' }, tags: ['a', 'b'] };
const JSON_TEXT = JSON.stringify(VALUE, null, '\t');
const YAML_TEXT = '# comment\nname: café\ndb:\n  url: http://x/#y\ntags:\n  - a\n  - b\n';
const INI_TEXT =
  '; comment\nname = café ; comment\ntags[] = a\ntags[] = "b"\n\n[db]\n\turl=\xa0http://x/#y\n';

const FILES = [
  ['.examplerc', JSON_TEXT],
  ['.examplerc', `// comment\n${JSON_TEXT}`],
  ['.examplerc', YAML_TEXT],
  ['.examplerc', INI_TEXT],
  ['package.json', `{\n"example": ${JSON_TEXT}\n}`],
  ['.examplerc.json', `/* a */ ${JSON_TEXT.replace('"b"', '"b", // last')}`],
  ['.examplerc.jsonc', JSON_TEXT],
  ['.examplerc.json5', `{\nname: 'café', // c\n db: { url: 'http://x/#y' }, tags: ['a', 'b',] }`],
  ['.examplerc.yaml', YAML_TEXT],
  ['.examplerc.yml', `---\n${YAML_TEXT}`],
  ['.examplerc.toml', 'name = "café"\ntags = [\n"a", "b"]\n[db]\nurl = "http://x/#y"\n'],
  ['.examplerc.ini', INI_TEXT],
  ['example.config.js', `module.exports = ${JSON_TEXT}`],
  ['example.config.js', `export default ${JSON_TEXT}`],
  ['example.config.cjs', `module.exports = () => (${JSON_TEXT})`],
  ['example.config.mjs', `export default ${JSON_TEXT}`],
  ['example.config.ts', `enum A { B }\nexport default ${JSON_TEXT} as object`],
  ['example.config.cts', `const c: object = ${JSON_TEXT}\nexport = c`],
  ['example.config.mts', `export default ${JSON_TEXT} satisfies object`],
];

const SAVED = {
  clean: (text) => text,
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'as UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'as UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'as UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
};

inBothModes('formats', ({ load, loadFrom, expand, isSync }) => {
  test.each(FILES)('%s reads the same however it is saved (%#)', async (name, text) => {
    const lines = new Set();
    for (const [how, save] of Object.entries(SAVED)) {
      const cwd = folder({ [name]: save(text) });
      const { config, explain } = await load({ cwd });
      expect(config, how).toStrictEqual(VALUE);
      expect(readdirSync(cwd)).toEqual([name]);
      lines.add(explain('db.url').origins[0].line);
      if (name !== 'package.json') {
        expect(await expand({ presets: [`./${name}`] }, { baseDirectory: cwd }), how).toStrictEqual(
          VALUE,
        );
      }
    }
    expect(lines.size).toBe(1);
  });

  test.each([
    ['', ''],
    ['', '# c'],
    ['', '; c'],
    ['', '// c'],
    ['.json', ' \n'],
    ['.json', '/* c */'],
    ['.json5', '// c'],
    ['.yaml', '# c\n---\n'],
    ['.toml', '# c'],
    ['.ini', ''],
    ['.js', ''],
    ['.mjs', '// c'],
    ['.ts', ''],
  ])('.examplerc%s of %j is an empty config, and ends the search', async (extension, text) => {
    const root = folder({ '.examplerc': { far: true }, [`in/.examplerc${extension}`]: text });
    const { config, filepath } = await load({ cwd: join(root, 'in') });
    expect([config, filepath]).toEqual([{}, join(root, `in/.examplerc${extension}`)]);
  });

  test.each([
    ['.json', '{\n  "a": 1\n  "b": 2\n}', 'SYNTAX_ERROR', 3, 3],
    ['', '{\n  a = 1\n}', 'SYNTAX_ERROR', 2, 3],
    ['', 'module.exports = { a: 1 }', 'SYNTAX_ERROR', 1, 1],
    ['.json5', '{\n  a: ,\n}', 'SYNTAX_ERROR', 2, 6],
    ['.yaml', 'a: 1\na: 2\n', 'SYNTAX_ERROR', 2, 1],
    ['.yaml', 'a: 1\n---\nb: 2\n', 'SYNTAX_ERROR', 2, 1],
    ['.toml', 'a = 1\nb = \n', 'SYNTAX_ERROR', 2, 5],
    ['.ini', 'a = 1\n junk\n', 'SYNTAX_ERROR', 2, 2],
    ['.ini', 'a = 1\n[a]\n', 'SYNTAX_ERROR', 2, 1],
    ['.cjs', 'module.exports = {\n  a: ,\n}', 'SYNTAX_ERROR', 2, 6],
    ['.mjs', 'export default {\n  a: ,\n}', 'SYNTAX_ERROR', 2, 6],
    ['.ts', 'export default {\n  a: ,\n}', 'SYNTAX_ERROR', 2, 6],
    ['.json', '{\n"id": 9007199254740993}', 'UNSAFE_INTEGER', 2, 7],
    ['.json5', '{\nid: 0x20000000000001}', 'UNSAFE_INTEGER', 2, 5],
    ['.yaml', 'a: 1\nid: -9007199254740993', 'UNSAFE_INTEGER', 2, 5],
    ['.toml', 'a = 1\nid = 9007199254740993', 'UNSAFE_INTEGER', 2, 6],
  ])(
    '.examplerc%s of %j is %s at %i:%i, with a frame',
    async (extension, text, code, line, column) => {
      const error = await failure(loadFrom({ [`.examplerc${extension}`]: text }));
      expect(error).toMatchObject({ code, line, column });
      expect(error.message).toContain(`.examplerc${extension}:${line}:${column}: `);
      expect(error.message).toContain(
        `> ${line} | ${text.split('\n')[line - 1]}`.trimEnd() +
          `\n    | ${' '.repeat(column - 1)}^`,
      );
    },
  );

  test.each([
    ['.json', '[1]', 'INVALID_CONFIG'],
    ['.json', 'null', 'INVALID_CONFIG'],
    ['.yaml', 'null', 'INVALID_CONFIG'],
    ['', '["a", "b"]', 'INVALID_CONFIG'],
    ['', 'just words', 'INVALID_CONFIG'],
    ['.js', 'module.exports = 1', 'INVALID_CONFIG'],
    ['.js', '/* never closed', 'SYNTAX_ERROR'],
    ['.json', Buffer.from('{"a":"café"}', 'latin1'), 'INVALID_ENCODING'],
    ['.js', Buffer.from('module.exports = {a:"café"}', 'latin1'), 'INVALID_ENCODING'],
    ['.yaml', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 'INVALID_ENCODING'],
    ['.yaml', Buffer.from([0xff, 0xfe, 0x61, 0, 0x3a]), 'INVALID_ENCODING'],
  ])('.examplerc%s of %s is %s', async (extension, text, code) => {
    const name = `.examplerc${extension}`;
    expect(await failure(loadFrom({ [name]: text }))).toMatchObject({
      code,
      filepath: expect.stringContaining(name),
    });
  });

  test('long digits in strings, comments and decimals are fine, as is a real U+FFFD', async () => {
    const text =
      '{ "a": "9007199254740993\uFFFD", /* 9007199254740993 */ "b": 0.12345678901234567 }';
    expect((await loadFrom({ '.examplerc': text })).config.a).toBe('9007199254740993\uFFFD');
  });

  test('YAML anchors and merge keys, however many', async () => {
    const uses = Array.from({ length: 20_000 }, (_, n) => `k${n}: { <<: *base, n: ${n} }`).join(
      '\n',
    );
    const { config } = await loadFrom({
      '.examplerc.yaml': `base: &base { n: 0, on: yes }\n${uses}`,
    });
    expect(config.k19999).toEqual({ n: 19999, on: 'yes' });
  });

  test('TypeScript imports built-in, CommonJS and ES modules, and needs a default export', async () => {
    const files = {
      '.examplerc.ts': `import path from 'node:path'; import a from './a.cjs'; import b, { c } from './b.mjs';
        export default { all: [path.posix.sep, a.a, b, c] }`,
      'a.cjs': 'exports.a = 1',
      'b.mjs': 'export default 2; export const c = 3',
    };
    expect((await loadFrom(files)).config).toEqual({ all: ['/', 1, 2, 3] });
    expect((await failure(loadFrom({ '.examplerc.ts': 'export const a = 1' }))).code).toBe(
      'INVALID_EXPORT',
    );
  });

  test.each(['js', 'mjs', 'ts'])(
    'a .%s config runs once, as Node would have it',
    async (extension) => {
      globalThis.runs = 0;
      const cwd = folder({
        [`.examplerc.${extension}`]: 'export default { run: ++globalThis.runs }',
      });
      expect([(await load({ cwd })).config, (await load({ cwd })).config]).toEqual([
        { run: 1 },
        { run: 1 },
      ]);
    },
  );

  test('a syntax error in a file that TypeScript imports is placed in that file', async () => {
    const files = {
      '.examplerc.ts': `export { default } from './a'`,
      'a.ts': '\nexport default { a: , }',
    };
    expect((await failure(loadFrom(files))).message).toMatch(
      /a\.ts:2:21: [^]*> 2 \| export default/,
    );
  });

  test('JSON5 prints no warning', async () => {
    const warn = vi.spyOn(console, 'warn');
    expect((await loadFrom({ '.examplerc.json5': '{a:"\u2028"}' })).config).toEqual({
      a: '\u2028',
    });
    expect(warn).not.toHaveBeenCalled();
  });

  test('INI text converts to the type that the defaults or a preset make known', async () => {
    const files = {
      '.examplerc': 'presets[] = ./p\nport = 80\non = false\nzip = 007\n',
      'p.json': { on: true },
    };
    expect((await loadFrom(files, { defaults: { port: 1 } })).config).toEqual({
      port: 80,
      on: false,
      zip: '007',
    });
    const error = await failure(
      loadFrom({ '.examplerc': '\nport = many' }, { defaults: { port: 1 } }),
    );
    expect(error).toMatchObject({ code: 'INVALID_VALUE', line: 2, path: ['port'] });
  });

  test('a path given outright', async () => {
    const cwd = folder({
      'A.YAML': 'a: 1',
      'B.JS': 'module.exports = { b: 1 }',
      'c.conf': 'c: 1',
      'dir/x': '',
      big: '',
    });
    truncateSync(join(cwd, 'big'), 16 * 2 ** 20 + 1);
    const read = (...args) => load({ cwd, sources: [from.file(...args)] });
    expect((await read(['A.YAML', 'B.JS'])).config).toEqual({ a: 1, b: 1 });
    expect((await read('c.conf', { format: 'yaml' })).config).toEqual({ c: 1 });
    expect((await read('gone.json', { optional: true })).config).toEqual({});
    const codes = {
      'c.conf': 'UNSUPPORTED_FORMAT',
      'gone.json': 'FILE_NOT_FOUND',
      'gone.js': 'FILE_NOT_FOUND',
      dir: 'READ_FAILED',
      big: 'LIMIT_EXCEEDED',
    };
    for (const [name, code] of Object.entries(codes)) {
      expect(await failure(read(name))).toMatchObject({ code, filepath: join(cwd, name) });
    }
  });

  test('loaders add and replace formats, for the search and for presets', async () => {
    const loaders = {
      '.list': (_, text) => ({ presets: ['./p'], list: text.split('\n') }),
      noExt: () => ({ noExt: true }),
    };
    const { config } = await loadFrom({ '.examplerc.list': 'a\r\nb', p: '' }, { loaders });
    expect(config).toEqual({ noExt: true, list: ['a', 'b'] });
  });

  test('a loader may be async, and its line and column give a frame', async () => {
    const waits = loadFrom({ '.examplerc': '' }, { loaders: { noExt: async () => ({ a: 1 }) } });
    if (isSync)
      expect((await failure(waits)).message).toMatch(/loader returned a promise.*Use loadConfig/);
    else expect((await waits).config).toEqual({ a: 1 });

    const noExt = () => {
      throw Object.assign(new Error('odd'), { line: 2, column: 1 });
    };
    expect(
      (await failure(loadFrom({ '.examplerc': 'a\nb' }, { loaders: { noExt } }))).message,
    ).toMatch(/:2:1: .*odd[^]*> 2 \| b/);
  });
});
