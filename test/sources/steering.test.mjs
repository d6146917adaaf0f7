import { join } from 'node:path';
import { createLoader, from } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, places } from '../setup.mjs';

const select = ({ value, filepath }) =>
  filepath.endsWith('.toml')
    ? value?.tool?.example
    : filepath.endsWith('package.json')
      ? value.config?.example
      : value;
const PLACES = ['pyproject.toml', 'package.json', '.examplerc'];

inBothModes('steering a search', ({ load, loadFrom }) => {
  test('from.first gives the first source that finds anything', async () => {
    const sources = [
      from.first(
        from.file('gone.json', { optional: true }),
        false,
        from.search(),
        from.values({ a: 0 }),
      ),
    ];
    const found = await loadFrom({ '.examplerc': 'a: 1' }, { sources });
    const fallen = await loadFrom({}, { sources });
    expect([found.config, fallen.config, fallen.layers[0].source]).toEqual([
      { a: 1 },
      { a: 0 },
      'values',
    ]);
  });

  test('start and stopAt', async () => {
    const files = {
      '.examplerc': 'at: outer',
      'repo/.git/HEAD': '',
      'repo/a/.examplerc': 'at: a',
      'repo/b/.examplerc': 'at: b',
    };
    const at = async (options, file) =>
      (await loadFrom(files, { file, sources: [from.search(options)] })).config.at;
    expect([
      await at({ start: 'repo/a' }, 'repo/b/x'),
      await at({ stopAt: ['.git'] }, 'repo/c/x'),
      await at({}, 'repo/c/x'),
    ]).toEqual(['a', undefined, 'outer']);
  });

  test('select passes files over, and lines stay right', async () => {
    const cwd = folder({
      'a/b/pyproject.toml': '',
      'a/b/package.json': '{ broken',
      'a/pyproject.toml': '[tool.other]\nport = 1\n[tool.example]\nport = 1',
      'a/package.json': {},
      'package.json': { config: { example: { deep: true } } },
    });
    const sources = [from.search({ places: PLACES, select, cascade: true })];
    const { config, explain, warnings } = await load({
      cwd,
      file: 'a/b/x',
      sources,
      dataOnly: true,
    });
    expect([config, warnings]).toEqual([{ deep: true, port: 1 }, []]);
    expect(['port', 'deep'].flatMap((key) => places(explain(key), cwd))).toEqual([
      'a/pyproject.toml:4:1',
      'package.json:4:7',
    ]);
  });

  test('select may build its config anew, and YAML still goes by known types', async () => {
    const cwd = folder({
      'all.yaml': 'other: { version: 2 }\nmine:\n  version: 1.10',
      'none.yaml': 'a: 1',
    });
    const sources = [
      from.file(['all.yaml', 'none.yaml'], {
        select: ({ value }) => value.mine && { ...value.mine, more: 1 },
      }),
    ];
    const { config, explain } = await load({ cwd, sources, defaults: { version: '' } });
    expect([config, places(explain('version'), cwd).at(-1)]).toEqual([
      { version: '1.10', more: 1 },
      'all.yaml:3:3',
    ]);
  });

  test('from.file takes a root', async () => {
    const files = { 'settings/rc.json': [{ files: 'src/*.js', hit: true }] };
    const { config } = await loadFrom(files, {
      sections: true,
      file: 'src/a.js',
      sources: [from.file('settings/rc.json', { root: '.' })],
    });
    expect(config).toEqual({ hit: true });
  });

  test('from.values may stand for a file', async () => {
    const files = { 'sub/p.json': { a: 1 } };
    const sourceOf = (value) => [from.values(value, { filepath: 'sub/inline.js' })];
    const list = await loadFrom(files, {
      sections: true,
      file: 'sub/x.ts',
      sources: sourceOf([{ files: './*.ts', presets: './p' }]),
    });
    const invoked = await loadFrom(files, {
      sources: sourceOf((n) => ({ n })),
      invoke: (make) => make(2),
    });
    expect([list.config, invoked.config]).toEqual([{ a: 1 }, { n: 2 }]);
  });

  test('root: true ends a cascade from a list too', async () => {
    const files = {
      '.examplerc': 'outer: 1',
      'app/.examplerc.json': [{ root: true, a: 1 }, { b: 1 }],
    };
    const { config } = await loadFrom(files, {
      sections: true,
      file: 'app/x',
      sources: [from.search({ cascade: true })],
    });
    expect(config).toEqual({ a: 1, b: 1 });
  });

  test("a package.json as a preset gives the tool's key", async () => {
    const files = (manifest) => ({
      'package.json': manifest,
      'sub/.examplerc': 'presets: ../package.json',
    });
    expect(
      (await loadFrom(files({ name: 'app', example: { v: 1 } }), { file: 'sub/x' })).config,
    ).toEqual({ v: 1 });
    expect((await failure(loadFrom(files({ name: 'app' }), { file: 'sub/x' }))).message).toMatch(
      /package\.json: It has no "example" key/,
    );
  });

  test('$replace on the presets key, and misspelt options of a source, are warned of', async () => {
    const sources = [
      from.first(from.search({ stopat: '.git' })),
      from.env({ prefx: 'a', env: {} }),
    ];
    const { warnings } = await loadFrom({ '.examplerc': 'presets: { $replace: [] }' }, { sources });
    expect(warnings.map(({ code, message }) => `${code} ${message}`)).toEqual([
      expect.stringMatching(/^UNKNOWN_OPTION .*from\.search\.stopat.*"stopAt"/),
      expect.stringMatching(/^UNKNOWN_OPTION .*"prefix"/),
      expect.stringMatching(/^NO_EFFECT \$replace does nothing/),
    ]);
  });
});

test('a loader keeps the searches of from.first apart for each folder', () => {
  const cwd = folder({ 'a/.examplerc': 'at: a', 'fallback/.examplerc': 'at: fallback' });
  const { loadSync } = createLoader({
    name: 'example',
    cwd,
    sources: [from.first(from.search(), from.search({ start: 'fallback' }))],
  });
  expect(['b/x', 'a/x', 'c/x'].map((file) => loadSync(join(cwd, file)).config.at)).toEqual([
    'fallback',
    'a',
    'fallback',
  ]);
});

test.each([
  [() => from.first(from.search), /Call it/],
  [() => from.search({ stopAt: 1 }), /a string or a list of strings/],
  [() => from.file('a', { select: 'a' }), /a function/],
  [() => from.values([]), /an object/],
])('a bad option %#', (make, message) => {
  expect(make).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringMatching(message) }),
  );
});
