import { join } from 'node:path';
import { ConfigError, exConfig, exConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { failure, FIXTURES, folder, inBothModes, PREFIXES } from '../setup.mjs';

inBothModes('the lifecycle', ({ expand }) => {
  test('presets apply depth first, and the result holds plugins but no presets', async () => {
    expect(await expand({ applied: ['top'], presets: ['web'], plugins: ['a'] }, PREFIXES)).toEqual({
      applied: ['base', 'private', 'web', 'top'],
      rules: { semi: 'error', quotes: 'single' },
      plugins: [{ name: 'private', options: {} }, { name: 'a' }],
    });
  });

  test('a function gets exactly its options, the folder that listed it and the api', async () => {
    const api = {};
    const { received } = await expand(
      { presets: ['function', ['function', { a: 1 }]] },
      { ...PREFIXES, api },
    );
    const [first, second] = received.map((get) => get());
    expect(first).toStrictEqual({ options: {}, dirname: FIXTURES, api });
    expect(second.options).toEqual({ a: 1 });
    expect(second.api).toBe(api);
    expect(await expand(({ dirname }) => ({ dirname }), PREFIXES)).toEqual({ dirname: FIXTURES });
  });

  test('hooks also get the key and the file', async () => {
    const baseDirectory = folder({ 'p.json': { a: 1 } });
    const calls = [];
    const note =
      (name) =>
      ({ value, key, filepath }) => (calls.push([name, key, filepath]), value);
    await expand(
      { presets: './p.json' },
      { baseDirectory, validator: note('validator'), processor: note('processor') },
    );
    const file = join(baseDirectory, 'p.json');
    expect(calls).toEqual([
      ['validator', undefined, undefined],
      ['validator', undefined, file],
      ['processor', 'a', file],
    ]);
  });

  test('one id stands for a list, and empty entries are skipped', async () => {
    const config = { presets: '@example/one', plugins: [false, null, 'a', undefined] };
    expect(await expand(config, PREFIXES)).toEqual({
      applied: ['@example/preset-one'],
      plugins: [{ name: 'a' }],
    });
  });

  test('the keys can be renamed or turned off', async () => {
    const options = {
      baseDirectory: FIXTURES,
      presets: 'extends',
      plugins: false,
      overrides: { extends: PREFIXES.overrides.presets },
    };
    expect(await expand({ extends: ['@scope'], presets: ['x'], plugins: ['y'] }, options)).toEqual({
      applied: ['@scope/example-preset'],
      presets: ['x'],
      plugins: ['y'],
    });
  });

  test('lookup, invoke and inline keep a tool’s conventions', async () => {
    const lookup = ({ id }) =>
      ({ 'tool:all': { value: { applied: ['all'] } }, alias: 'module:bare' })[id];
    const invoke = (exported, { options }) =>
      typeof exported === 'function' ? exported('api', options) : exported;
    const presets = [
      'tool:all',
      'alias',
      { applied: ['inline'] },
      [(api, n) => ({ applied: [api, n] }), 2],
      'bare',
    ];
    const options = {
      baseDirectory: FIXTURES,
      overrides: { presets: { lookup, invoke, inline: true } },
    };
    expect(await expand({ presets }, options)).toEqual({
      applied: ['all', 'bare', 'inline', 'api', 2, 'bare'],
    });
  });

  test('a preset may list itself with other options', async () => {
    const baseDirectory = folder({
      'count.js': `module.exports = ({ options: { n } }) => ({ presets: [n > 0 && ['./count', { n: n - 1 }]], n: [n] })`,
    });
    expect(await expand({ presets: [['./count', { n: 2 }]] }, { baseDirectory })).toEqual({
      n: [0, 1, 2],
    });
  });
});

inBothModes('values', ({ expand }) => {
  const inline = { overrides: { presets: { inline: true } } };

  test('an object used twice is not linked in the result', async () => {
    const shared = { x: 1 };
    const config = { presets: [{ a: shared, b: shared }], a: { x: 2 } };
    expect(await expand(config, inline)).toEqual({ a: { x: 2 }, b: { x: 1 } });
  });

  test('circular values survive, and merge', async () => {
    const circle = (fields) => {
      const value = { ...fields, inner: {} };
      value.inner.outer = value;
      return value;
    };
    const { a } = await expand({ presets: [{ a: circle({ x: 1 }) }], a: circle({ y: 2 }) }, inline);
    expect(a).toMatchObject({ x: 1, y: 2 });
    expect(a.inner.outer).toBe(a);
  });

  test('a densely linked graph is copied once, and what merely points at it is not linked', async () => {
    const nodes = Array.from({ length: 40 }, () => ({}));
    for (const node of nodes) node.all = [...nodes];
    const holder = { node: nodes[0] };
    const { a, b } = await expand({ a: holder, b: holder });
    // Compared here, because the matcher would walk the whole graph.
    expect([a === b, a.node === nodes[0], a.node.all[7].all[0] === a.node]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('symbol keys, `constructor`, `toString` and `__proto__` are keys like any other', async () => {
    const symbol = Symbol();
    const layer = (n) => ({
      a: { [symbol]: [n], constructor: { [n]: n }, toString: [n], ['__proto__']: { [n]: n } },
    });
    const { a } = await expand({ presets: [layer(1)], ...layer(2) }, inline);
    expect(Object.entries(a)).toEqual([
      ['constructor', { 1: 1, 2: 2 }],
      ['toString', [1, 2]],
      ['__proto__', { 1: 1, 2: 2 }],
    ]);
    expect(a[symbol]).toEqual([1, 2]);
    expect(Object.getPrototypeOf(a)).toBe(Object.prototype);
  });

  test('what a hook returns is never changed', async () => {
    const frozen = Object.freeze({ list: Object.freeze([1]) });
    const overrides = { ...inline.overrides, a: { preprocessor: () => frozen } };
    expect(await expand({ presets: [{ a: 0 }], a: 0 }, { overrides })).toEqual({
      a: { list: [1, 1] },
    });
  });
});

inBothModes('bad input', ({ expand }) => {
  test.each([
    [{ presets: [1] }, {}, 'INVALID_ENTRY', /"presets.0" must be a preset's name .* a number/],
    [{ presets: [''] }, {}, 'INVALID_ENTRY', /empty string/],
    [{ plugins: [['a', {}, 3]] }, {}, 'INVALID_ENTRY', /3 items/],
    [{ presets: [{}] }, {}, 'INVALID_ENTRY', /Options go in a list of their own/],
    [undefined, {}, 'INVALID_CONFIG', /config is required/],
    [new Map(), {}, 'INVALID_CONFIG', /is a Map/],
    [[], {}, 'INVALID_CONFIG', /is a list/],
    [{}, { preprocessor: () => {} }, 'INVALID_CONFIG', /preprocessor returns must be an object/],
    [{}, { validator: 'yes' }, 'INVALID_OPTION', /"options.validator" must be a function/],
    [
      {},
      { overrides: { a: { processor: 'toString' } } },
      'INVALID_OPTION',
      /overrides\.a\.processor/,
    ],
    [
      {},
      { overrides: { presets: { resolve: { prefix: 1 } } } },
      'INVALID_OPTION',
      /resolve\.prefix/,
    ],
    [{}, { presets: 'x', plugins: 'x' }, 'INVALID_OPTION', /share the key/],
  ])('%j with %j is %s', async (config, options, code, message) => {
    const error = await failure(expand(config, options));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test.each([
    ['p.js', 'module.exports = 42', 'INVALID_EXPORT', /object or a function, but this is a number/],
    ['p.mjs', 'export const a = 1', 'INVALID_EXPORT', /export default/],
    ['p.js', 'module.exports = () => {}', 'INVALID_CONFIG', /but it is undefined/],
    ['p.js', 'require("nowhere")', 'LOAD_FAILED', /nowhere/],
    ['p.mjs', 'import "nowhere"; export default {}', 'LOAD_FAILED', /nowhere/],
    ['p.js', 'module.exports = { get a() { throw new Error("lazy") } }', 'LOAD_FAILED', /lazy/],
    ['p.json', '{ "a": }', 'SYNTAX_ERROR', /p\.json:1:8/],
  ])('a preset %s of `%s` is %s, with its file and chain', async (name, text, code, message) => {
    const baseDirectory = folder({ 'outer.json': { presets: [`./${name}`] }, [name]: text });
    expect(await failure(expand({ presets: ['./outer'] }, { baseDirectory }))).toMatchObject({
      code,
      filepath: join(baseDirectory, name),
      chain: ['./outer', `./${name}`],
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ['p.cjs', 'globalThis.runs++; throw new Error("no")'],
    ['p.mjs', 'globalThis.runs++; throw new Error("no"); export default {}'],
    ['p.ts', 'globalThis.runs++; throw new Error("no"); export default {}'],
    ['p.cjs', 'globalThis.runs++; require("./waits.mjs")'],
  ])('a preset %s that throws runs once', async (name, text) => {
    globalThis.runs = 0;
    const baseDirectory = folder({ [name]: text, 'waits.mjs': 'await 0' });
    expect((await failure(expand({ presets: [`./${name}`] }, { baseDirectory }))).code).toBe(
      'LOAD_FAILED',
    );
    expect(globalThis.runs).toBe(1);
  });

  test('a missing preset names the line that lists it', async () => {
    const baseDirectory = folder({ 'p.yaml': 'a: 1\npresets:\n  - ./gone\n' });
    expect(await failure(expand({ presets: ['./p'] }, { baseDirectory }))).toMatchObject({
      code: 'MODULE_NOT_FOUND',
      filepath: join(baseDirectory, 'p.yaml'),
      line: 3,
      column: 5,
      chain: ['./p'],
    });
  });

  test('a hook’s error is the same object, even a frozen one or a string', async () => {
    for (const thrown of [new TypeError('no'), Object.freeze(new Error('no')), 'no']) {
      const validator = () => {
        throw thrown;
      };
      expect(await failure(expand({ a: 1 }, { overrides: { a: { validator } } }))).toBe(thrown);
    }
  });
});

test('the sync API refuses top-level await, and the async one loads it', async () => {
  const refusal = /top-level await.*exConfigSync, which cannot wait, so take out/;
  expect(() => exConfigSync({ presets: ['await'] }, PREFIXES)).toThrow(refusal);
  expect(await exConfig({ presets: ['await'] }, PREFIXES)).toEqual({ applied: ['await'] });
});

test('many calls at once, with modules that wait and import each other', async () => {
  const wait = 'await new Promise((done) => setTimeout(done, 5));';
  const baseDirectory = folder({
    'a.mjs': `import plain from './plain.mjs'; ${wait} export default { seen: ['a', ...plain.seen] }`,
    'b.mjs': `import a from './a.mjs'; export default { seen: ['b', ...a.seen] }`,
    'c.ts': `${wait} export default { seen: ['c'] as string[] }`,
    'd.ts': `const seen = [await Promise.resolve('d')]; export default { seen }`,
    'plain.mjs': `export default { seen: ['plain'] }`,
  });
  const expected = {
    'a.mjs': ['a', 'plain'],
    'plain.mjs': ['plain'],
    'b.mjs': ['b', 'a', 'plain'],
    'c.ts': ['c'],
    'd.ts': ['d'],
  };
  const names = Array(6).fill(Object.keys(expected)).flat();
  const results = await Promise.all(
    names.map((name) => exConfig({ presets: [`./${name}`] }, { baseDirectory })),
  );
  expect(results.map(({ seen }) => seen)).toEqual(names.map((name) => expected[name]));
});

inBothModes('the words of ex-config that programs match on', ({ expand }) => {
  test('for a missing module, and a missing default export', async () => {
    const baseDirectory = folder({ 'named.js': 'exports.__esModule = true; exports.a = 1;' });
    const errorFor = (id) => failure(expand({ presets: [id] }, { baseDirectory }));
    expect((await errorFor('absent')).message).toContain("Cannot find module 'absent'");
    expect((await errorFor('./named.js')).message).toContain(
      `${join(baseDirectory, 'named.js')} must use export default with es modules`,
    );
  });
});
