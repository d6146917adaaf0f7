import { join } from 'node:path';
import { from } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, places, PREFIXES, PROCESSORS } from '../setup.mjs';

inBothModes("a tool's conventions", ({ expand, load, loadFrom }) => {
  test('paths are from the file that says them, from root, or from cwd', async () => {
    const root = folder({
      '.examplerc': 'presets: ./shared/p\nskip: { $remove: [shared/a], $add: [c] }',
      'shared/p.yaml': 'out: dist\nskip: [a, "!b", 5]\ndeep: { x: { dir: d }, y: { dir: null } }',
    });
    const cwd = join(root, 'sub');
    const file = { path: 'file' };
    const { config, explain } = await load({
      cwd,
      defaults: { cache: 'tmp' },
      sources: [from.search(), from.argv(['--log', 'l'])],
      overrides: {
        out: file,
        skip: file,
        cache: file,
        log: file,
        deep: { overrides: { '*': { overrides: { dir: { path: 'root' } } } } },
      },
    });
    expect(config).toEqual({
      out: join(root, 'shared/dist'),
      skip: [`!${join(root, 'shared/b')}`, 5, join(root, 'c')],
      deep: { x: { dir: join(root, 'd') }, y: { dir: null } },
      cache: join(cwd, 'tmp'),
      log: join(cwd, 'l'),
    });
    expect(explain('out').origins).toMatchObject([{ value: config.out, line: 1 }]);
    expect(explain('out').origins[0].hook).toBeUndefined();
  });

  test('invoke is asked before anything is refused', async () => {
    const cwd = folder({
      'example.config.mjs': 'export const list = ["./p.mjs", "./q.json"]',
      'p.mjs': 'export const a = 1',
      'q.json': '"text"',
    });
    const calls = [];
    const api = {};
    const { config } = await load({
      cwd,
      api,
      invoke: ({ list }, parameters) => (calls.push(parameters), { presets: list, top: 1 }),
      overrides: {
        presets: {
          invoke: (it, { id, filepath, config }) => (
            calls.push([id, filepath, config.top]),
            it.a ? { ...it } : { b: it }
          ),
        },
      },
    });
    expect(config).toEqual({ a: 1, b: 'text', top: 1 });
    expect(calls).toEqual([
      { dirname: cwd, filepath: join(cwd, 'example.config.mjs'), api },
      ['./p.mjs', join(cwd, 'p.mjs'), 1],
      ['./q.json', join(cwd, 'q.json'), 1],
    ]);
  });

  test.each([
    { '.examplerc': 'acme' },
    { '.examplerc.json': '"./node_modules/example-preset-acme"' },
    { 'package.json': { example: 'example-preset-acme' } },
    { 'example.config.cjs': 'module.exports = "acme"' },
  ])('%j lists that preset', async (files) => {
    const sources = [from.search({ cascade: true })];
    const { config } = await loadFrom(
      { ...files, 'node_modules/example-preset-acme/index.js': 'exports.a = 1' },
      { sources },
    );
    expect(config).toEqual({ a: 1 });
  });

  test.each(['port:80', 'some words'])('%j is no name', async (text) => {
    expect((await failure(loadFrom({ '.examplerc': text }))).code).toBe('INVALID_CONFIG');
  });

  const PRESETS = {
    'a.js': 'module.exports = ({ options }) => ({ l: ["a" + (options.n ?? "")] })',
    'b.js': 'module.exports = { presets: [["./a", { n: 9 }]], l: ["b"] }',
    'throws.js': 'throw new Error("it ran")',
  };
  const a = (n, label) => ['./a', { n }, label];

  test.each([
    ['replace', { presets: [a(1), './b', a(2)] }, ['a2', 'b']],
    ['replace', { presets: ['./b', a(2)] }, ['a2', 'b']],
    ['replace', { presets: [a(1)], l: ['top'], $env: { on: { presets: [a(2)] } } }, ['a2', 'top']],
    [
      'replace',
      { presets: ['./b'], overrides: [{ presets: [a(2)] }, { files: 'x', presets: [a(3)] }] },
      ['a2', 'b'],
    ],
    ['replace', { presets: [a(1), a(2, 'other'), a(3), a(4, 'other')] }, ['a3', 'a4']],
    ['replace', { presets: [['./a', false]], overrides: [{ presets: [a(1)] }] }, ['a1']],
    ...['replace', true].flatMap((dedupe) => [
      [dedupe, { presets: ['./b', ['./a', false], ['./gone', false]] }, ['b']],
      [
        dedupe,
        { presets: ['./throws', './b'], $env: { on: { presets: [['./throws', false]] } } },
        ['a9', 'b'],
      ],
    ]),
    [true, { presets: [a(1), a(2)] }, ['a1', 'a2']],
    [false, { presets: [['./a', false]] }, ['a']],
  ])('dedupe: %j, %j', async (dedupe, config, expected) => {
    const options = { baseDirectory: folder(PRESETS), dedupe, envName: 'on', sections: true };
    expect((await expand(config, options)).l).toEqual(expected);
  });

  test('a later config re-configures a preset, or turns off one that it cannot resolve', async () => {
    const sources = [from.values({ presets: ['./b'] }), from.values({ presets: [a(2)] })];
    expect((await loadFrom(PRESETS, { sources, dedupe: 'replace' })).config.l).toEqual(['a2', 'b']);
    const { applied } = await expand(
      { presets: ['web', ['private', false]] },
      { ...PREFIXES, dedupe: true },
    );
    expect(applied).toEqual(['base', 'web']);
  });

  test('a label makes a plugin an instance of its own', async () => {
    const { plugins } = await expand(
      {
        plugins: [
          ['b', 1],
          ['b', 2, 'x'],
          ['b', 3, 'x'],
        ],
      },
      { ...PREFIXES, dedupe: true },
    );
    expect(plugins.map(({ options }) => options)).toEqual([1, 3]);
  });

  test.each([
    [{ prefix: false }, 'xo', 'as written'],
    [{ prefix: '' }, 'xo', 'as written'],
    [{ prefix: ['none', ''] }, 'xo', 'as written'],
    [{ prefix: false }, '@example/a', 'scoped'],
    [{ extensions: ['.yaml', '.js'] }, './p', 'yaml'],
    [{ prefix: false, extensions: ['json'] }, 'xo/p', 'json'],
    [{ fallback: 'GLOBAL' }, 'far', 'far'],
  ])('resolve: %j finds %s', async (resolve, id, found) => {
    const cwd = folder({
      'node_modules/xo/index.json': { found: 'as written' },
      'node_modules/xo/p.json': { found: 'json' },
      'node_modules/xo/p.js': 'exports.found = "js"',
      'node_modules/@example/a/index.json': { found: 'scoped' },
      'p.yaml': 'found: yaml',
      'p.js': 'exports.found = "js"',
    });
    const fallback = resolve.fallback && [
      folder({ 'node_modules/example-preset-far/index.json': { found: 'far' } }),
    ];
    const overrides = { presets: { resolve: { ...resolve, fallback } } };
    expect(
      (await load({ cwd, sources: [from.values({ presets: id })], overrides })).config,
    ).toEqual({ found });
  });

  const layered = (values, options) =>
    load({ sources: values.map((value, n) => from.values(value, { name: `${n}` })), ...options });

  test.each([...PROCESSORS, ({ value }) => Object.freeze(value)])(
    '$remove with $add under %s',
    async (processor) => {
      const { config, explain } = await layered(
        [{ l: ['a', 'b'] }, { l: { $remove: ['a'], $add: ['c'] } }],
        { processor },
      );
      expect(config.l).toEqual(processor === 'arrayConcat' ? ['c', 'b'] : ['b', 'c']);
      expect(['b', 'c'].flatMap((item) => places(explain(['l', config.l.indexOf(item)])))).toEqual([
        '0',
        '1',
      ]);
    },
  );

  test.each([...PROCESSORS.slice(0, 5), ({ value }) => Object.freeze(value)])(
    '$remove beside keys under %s',
    async (processor) => {
      const edit = { o: { $remove: ['a'], c: 3, l: { $remove: [1], $add: [3] } } };
      const { config, explain } = await layered([{ o: { a: 1, b: 2, l: [1, 2] } }, edit], {
        processor,
      });
      expect(config).toEqual({ o: { b: 2, c: 3, l: [2, 3] } });
      expect(places(explain('o.b'))).toEqual(['0']);
    },
  );

  test('$add joins the default list, and is ordinary without $remove', async () => {
    const cwd = folder({ '.examplerc': 'l:\n  $remove: [a]\n  $add:\n    - c\no: { $add: 1 }' });
    const { config, explain } = await load({ cwd, defaults: { l: ['a', 'b'] } });
    expect(config).toEqual({ l: ['b', 'c'], o: { $add: 1 } });
    expect([0, 1].flatMap((index) => places(explain(['l', index]), cwd))).toEqual([
      'defaults',
      '.examplerc:4:7',
    ]);
    expect(explain('l').origins).toMatchObject([
      { overridden: false },
      { action: 'remove', removed: ['a'], value: ['c'] },
    ]);
  });

  test.each([
    { $remove: [], $add: 'a' },
    { $remove: [], $add: [], b: 1 },
    { $remove: [], $replace: 1 },
  ])('%j is refused', async (a) => {
    expect((await failure(expand({ a }))).code).toBe('INVALID_MARKER');
  });
});
