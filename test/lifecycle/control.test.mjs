import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'presetry';
import { expect, test, vi } from 'vitest';
import {
  failure,
  FIXTURES,
  folder,
  inBothModes,
  link,
  places,
  PREFIXES,
  PROCESSORS,
} from '../setup.mjs';

inBothModes('$replace and $remove', ({ expand, load, loadFrom }) => {
  const fold = (presets, options) =>
    expand(
      { presets },
      { ...options, overrides: { presets: { inline: true }, ...options?.overrides } },
    );

  test.each(PROCESSORS)('on a list under %s', async (processor) => {
    const base = { l: [1, { a: 1 }, 2] };
    expect(await fold([base, { l: { $replace: [{ b: 1 }] } }], { processor })).toEqual({
      l: [{ b: 1 }],
    });
    expect(await fold([base, { l: { $remove: [{ a: 1 }, 9] } }], { processor })).toEqual({
      l: [1, 2],
    });
  });

  test.each([
    ...PROCESSORS.slice(0, 5),
    ({ current, value }) => Object.freeze({ ...current, ...value }),
  ])('at depth under %s', async (processor) => {
    const base = { a: { b: { list: [1, 2], keys: { x: 1, y: 2 }, whole: { x: 1 } } } };
    const edit = {
      a: { b: { list: { $remove: [1] }, keys: { $remove: ['x'] }, whole: { $replace: { z: 1 } } } },
    };
    expect(await fold([base, edit], { processor })).toEqual({
      a: { b: { list: [2], keys: { y: 2 }, whole: { z: 1 } } },
    });
  });

  test('no marker reaches a hook or the result', async () => {
    const seen = [];
    const note = ({ value, config }) => (seen.push(JSON.stringify([value, config])), value);
    const layer = {
      a: { $replace: { b: { $replace: 1 } } },
      gone: { $remove: [1] },
      l: [{ $replace: 1 }, { $remove: [] }, { c: { $remove: [] } }],
    };
    const result = await expand(layer, { preprocessor: note, validator: note, processor: note });
    expect(result).toStrictEqual({ a: { b: 1 }, l: [1, {}] });
    expect(seen.join()).not.toContain('$');
  });

  test('a marker follows a key that the preprocessor renames, and a preprocessor may make one', async () => {
    const preprocessor = ({ value: { old, ...rest } }) => (old ? { ...rest, l: old } : rest);
    expect(await fold([{ l: [1] }, { old: { $replace: [2] } }], { preprocessor })).toEqual({
      l: [2],
    });
    const overrides = { l: { preprocessor: ({ value }) => ({ $replace: value }) } };
    expect(await fold([{ l: [1] }, { l: [2] }], { overrides })).toEqual({ l: [2] });
  });

  test('inside a list, they act only where its objects merge in turn', async () => {
    const edit = { a: [{ l: { $remove: [1] } }] };
    expect(await fold([{ a: { l: [1, 2] } }, edit])).toEqual({ a: { l: [2] } });
    expect(await fold([{ a: [{ l: [1, 2] }] }, edit])).toEqual({ a: [{ l: [1, 2] }, {}] });
  });

  test('at the top level', async () => {
    expect(await fold([{ a: 1, b: 1 }, { $remove: ['a'] }])).toEqual({ b: 1 });
    expect(await fold([{ a: 1 }, { $replace: { presets: [{ b: 1 }], c: 1 } }])).toEqual({
      b: 1,
      c: 1,
    });
  });

  test.each([
    ['.examplerc.yaml', 'l: { $remove: [a] }\no:\n  $replace: { y: b }'],
    ['.examplerc.toml', 'l."$remove" = ["a"]\n[o."$replace"]\ny = "b"'],
    ['.examplerc.ini', '[l]\n$remove[] = a\n[o.$replace]\ny = b'],
  ])('they act on defaults, in %s', async (name, text) => {
    const { config } = await loadFrom(
      { [name]: text },
      { defaults: { l: ['a', 'b'], o: { x: 1 } } },
    );
    expect(config).toStrictEqual({ l: ['b'], o: { y: 'b' } });
  });

  test.each([
    ['a:\n  b: { $replace: 1, c: 2 }', ['a', 'b'], 2, /stand alone/],
    ['a: { $remove: x }', ['a'], 1, /must be a list/],
    ['presets: { $remove: [x] }', ['presets'], 1, /cannot take back a preset/],
    ['a: 1\n$env: [x]', ['$env'], 2, /must be an object/],
    ['$env:\n  other: 1', ['$env', 'other'], 2, /must be an object/],
  ])('%j is refused', async (text, path, line, message) => {
    const cwd = folder({ '.examplerc': text });
    expect(await failure(load({ cwd }))).toMatchObject({
      code: 'INVALID_MARKER',
      filepath: join(cwd, '.examplerc'),
      path,
      line,
      message: expect.stringMatching(message),
    });
  });
});

inBothModes('$env', ({ expand, load, loadFrom }) => {
  test('a section applies right after its layer, and may list presets', async () => {
    const cwd = folder({
      '.examplerc':
        'presets: ./p\nl: [top]\n$env:\n  prod:\n    presets: ./q\n    l: [top prod]\n  test: { l: [no] }',
      'p.json': { l: ['p'], $env: { prod: { l: ['p prod'] } } },
      'q.json': { l: ['q'] },
    });
    const { config, explain } = await load({ cwd, envName: 'prod' });
    expect(config).toEqual({ l: ['p', 'p prod', 'top', 'q', 'top prod'] });
    expect(explain('l.4').origins).toMatchObject([{ env: 'prod', line: 6, column: 9 }]);
  });

  test('the name comes from NODE_ENV, then development; the engine has none', async () => {
    const value = { $env: { development: { a: 1 }, stage: { a: 2 } } };
    const read = async (options) => (await loadFrom({ '.examplerc': value }, options)).config;
    vi.stubEnv('NODE_ENV', '');
    expect(await read()).toEqual({ a: 1 });
    vi.stubEnv('NODE_ENV', 'stage');
    expect([await read(), await read({ envName: false }), await expand(value)]).toEqual([
      { a: 2 },
      value,
      value,
    ]);
    expect(await read({ envName: 'constructor' })).toEqual({});
  });
});

inBothModes('dedupe', ({ expand, load }) => {
  const dedupe = { ...PREFIXES, dedupe: true };
  const names = async (config, options = dedupe) =>
    (await expand(config, options)).plugins.map(({ name }) => name);

  test('a shared base applies once, unless the top config lists it or its options differ', async () => {
    const applied = async (presets, options = dedupe) =>
      (await expand({ presets }, options)).applied;
    expect(await applied(['base/strict', 'web'])).toEqual([
      'base',
      'base/strict',
      'private',
      'web',
    ]);
    expect(await applied(['base/strict', 'base'])).toEqual(['base', 'base/strict', 'base']);
    expect(await applied([['base', { a: 1 }], 'base/strict'])).toEqual([
      'base',
      'base',
      'base/strict',
    ]);
    expect(await applied(['base', 'base/strict'], PREFIXES)).toEqual([
      'base',
      'base',
      'base/strict',
    ]);
  });

  test('a plugin listed again keeps its place, even where only the preset can resolve it', async () => {
    const { plugins } = await expand(
      { presets: ['web'], plugins: ['b', 'a', ['private', 1], ['example-plugin-b', 2]] },
      dedupe,
    );
    expect(plugins).toEqual([
      { name: 'private', options: 1 },
      { name: 'b', options: 2 },
      { name: 'a' },
    ]);
  });

  test('[id, false] and $remove take a plugin out', async () => {
    expect(
      await names({ presets: ['web'], plugins: ['a', ['private', false], ['unknown', false]] }),
    ).toEqual(['a']);
    expect(await names({ presets: ['web'], plugins: { $remove: ['private'] } }, PREFIXES)).toEqual(
      [],
    );
    expect(await names({ plugins: ['b', ['b', false], 'a', 'b'] })).toEqual(['a', 'b']);
    expect(await names({ plugins: ['b', ['b', false]] }, PREFIXES)).toEqual(['b', 'b']);
  });

  test('explain tells who re-configured and who removed a plugin', async () => {
    const cwd = folder({
      node_modules: link(join(FIXTURES, 'node_modules')),
      '.examplerc': 'presets: ./p\nplugins:\n  - [a, false]\n  - [b, 1]',
      'p.yaml': 'plugins: [null, a, b]',
    });
    const { explain } = await load({ cwd, dedupe: true });
    expect(places(explain('plugins.0'), cwd)).toEqual(['p.yaml:1:20', '.examplerc:4:5']);
    expect(explain('plugins').origins[1]).toMatchObject({ action: 'remove', removed: ['a'] });
  });
});

inBothModes('dataOnly', ({ load }) => {
  const MARK = `require('fs').writeFileSync(process.env.MARK, ''); module.exports = {};`;

  test.each([
    ['a preset', { '.examplerc': 'presets: ./p', 'p.js': MARK }, from.search()],
    ['a preset in TypeScript', { '.examplerc': 'presets: ./p', 'p.ts': MARK }, from.search()],
    [
      'a preset of an unknown extension',
      { '.examplerc': 'presets: ./p.txt', 'p.txt': MARK },
      from.search(),
    ],
    [
      'a preset behind a symlink',
      { '.examplerc': 'presets: ./p.json', 'p.json': link('p.js'), 'p.js': MARK },
      from.search(),
    ],
    [
      'a preset in $env',
      { '.examplerc': '$env: { test: { presets: ./p } }', 'p.js': MARK },
      from.search(),
    ],
    [
      'a plugin',
      { '.examplerc': 'plugins: p', 'node_modules/example-plugin-p/index.js': MARK },
      from.search(),
    ],
    ['a search place', { 'example.config.cjs': MARK }, from.search()],
    ['a format', { 'p.json': MARK }, from.file('p.json', { format: 'ts' })],
    ['--config', { 'P.JS': MARK }, from.argv(['--config', 'P.JS'])],
    ['--presets', { 'p.js': MARK }, from.argv(['--presets', './p'])],
    ['from.directory', { 'config/default/db.js': MARK }, from.directory('config')],
    ['from.cosmiconfig', { '.examplerc.js': MARK }, from.cosmiconfig()],
  ])('runs no code by way of %s', async (_, files, source) => {
    const cwd = folder(files);
    const mark = join(cwd, 'mark');
    vi.stubEnv('MARK', mark);
    const options = { cwd, sources: [source], envName: 'test', lenient: true };
    expect((await failure(load({ ...options, dataOnly: true }))).code).toBe('CODE_REFUSED');
    expect(existsSync(mark)).toBe(false);
    await load(options);
    expect(existsSync(mark)).toBe(true);
  });

  test('a .env file does not reach process.env', async () => {
    const cwd = folder({ '.env': 'UNTRUSTED=1' });
    await load({ cwd, dataOnly: true, sources: [from.dotenv({ populate: true })] });
    expect(process.env.UNTRUSTED).toBeUndefined();
  });

  test('data presets and plugins still load', async () => {
    const cwd = folder({ '.examplerc': 'presets: ./p\nplugins: ./p', 'p.yaml': 'a: 1' });
    expect((await load({ cwd, dataOnly: true })).config).toEqual({ a: 1, plugins: [{ a: 1 }] });
  });
});
