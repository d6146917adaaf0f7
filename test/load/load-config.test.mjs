import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { cosmiconfigSync } from 'cosmiconfig';
import fc from 'fast-check';
import findConfigOracle from 'find-config';
import { defineConfig, findConfig, from, loadConfigSync } from 'presetry';
import { expect, test, vi } from 'vitest';
import {
  failure,
  FIXTURES,
  folder,
  inBothModes,
  LIBRARY,
  link,
  node,
  places,
  SEEDED,
  HOME,
  isWindows,
} from '../setup.mjs';

inBothModes('loadConfig', ({ load, loadFrom, isSync }) => {
  test('the name sets the prefixes, and the result tells what was read', async () => {
    const cwd = folder({
      node_modules: link(join(FIXTURES, 'node_modules')),
      '.examplerc.yaml':
        'presets: [base, "@example/one"]\nplugins: [a, "@example/one"]\nrules: { a.b: 1 }',
    });
    const result = await load({
      cwd,
      defaults: { applied: ['default'], rules: { semi: 'off', curly: 'on' } },
    });
    expect(result.config).toEqual({
      applied: ['base', '@example/preset-one'],
      plugins: [{ name: 'a' }, { name: '@example/plugin-one' }],
      rules: { semi: 'error', quotes: 'single', curly: 'on', 'a.b': 1 },
    });
    expect(result.filepath).toBe(join(cwd, '.examplerc.yaml'));
    expect(result.layers.map(({ source, chain }) => [source, ...chain])).toEqual([
      ['defaults'],
      ['preset', 'base'],
      ['preset', '@example/one'],
      ['file'],
    ]);
    expect(result.files).toHaveLength(5);
    expect(['rules.a.b', ['rules', 'a.b'], 'applied.0', 'toString', 'x.y'].map(result.get)).toEqual(
      [1, 1, 'base', undefined, undefined],
    );
  });

  test('@org/tool is org-tool in file and variable names', async () => {
    const sources = [from.search(), from.env({ env: { ORG_TOOL_B: '2' } })];
    expect(
      (await loadFrom({ '.org-toolrc': 'a: 1' }, { name: '@org/tool', sources })).config,
    ).toEqual({ a: 1, b: '2' });
  });

  test('a symlinked config resolves its presets from where it really is', async () => {
    const files = {
      '.examplerc': link('real/rc'),
      'real/rc': 'presets: ./p',
      'real/p.json': { a: 1 },
    };
    expect((await loadFrom(files)).config).toEqual({ a: 1 });
  });

  test('users’ own sources, in each form', async () => {
    const sources = [
      false,
      { name: 'vault', read: ({ name }) => [{ value: { a: name }, name: 'kv/example' }] },
      {
        name: 'mine',
        *read(context) {
          return yield* context.readFile('b.toml');
        },
      },
      from.values({ c: 3 }, { name: 'overrides' }),
    ];
    const { config, explain } = await loadFrom({ 'b.toml': 'b = 2' }, { sources });
    expect(config).toEqual({ a: 'example', b: 2, c: 3 });
    expect(explain('a').origins).toMatchObject([{ source: 'vault', name: 'kv/example' }]);

    const waits = load({ sources: [{ name: 'slow', read: async () => ({ value: { a: 1 } }) }] });
    if (isSync) expect((await failure(waits)).code).toBe('ASYNC_REQUIRED');
    else expect((await waits).config).toEqual({ a: 1 });
  });

  test('lenient skips what cannot be read, and lists it', async () => {
    const files = {
      '.examplerc.json': '{',
      '.examplerc.yaml': 'presets: [./p.toml]\na: 1',
      'p.toml': '=',
    };
    const { config, errors } = await loadFrom(files, { lenient: true });
    expect(config).toEqual({ a: 1 });
    expect(errors.map(({ code }) => code)).toEqual(['SYNTAX_ERROR', 'SYNTAX_ERROR']);
    expect(
      (await failure(loadFrom({ '.examplerc': 'presets: [gone]' }, { lenient: true }))).code,
    ).toBe('MODULE_NOT_FOUND');
  });

  test.each([
    [{ name: undefined }, /options\.name/],
    [{ sources: [from.env] }, /Call it/],
    [{ sources: [{ name: 'x', read: () => ({ a: 1 }) }] }, /must return layers/],
    [
      {
        sources: [
          {
            name: 'x',
            *read() {
              yield { value: {} };
            },
          },
        ],
      },
      /must return layers/,
    ],
    [{ schema: {} }, /Standard Schema/],
    [{ defaults: { presets: ['a'] } }, /from\.values/],
    [{ loaders: { xml: () => {} } }, /leading dot/],
    [{ required: 'a' }, /options\.required/],
  ])('bad options (%#)', async (options, message) => {
    expect(await failure(loadFrom({}, options))).toMatchObject({
      code: 'INVALID_OPTION',
      message: expect.stringMatching(message),
    });
  });
});

inBothModes('from.search', ({ load }) => {
  const search = async (cwd, options) =>
    (await load({ cwd, sources: [from.search(options)] })).config;

  test.skipIf(isWindows)('passes over whatever is no config file', async () => {
    const root = folder({
      '.config/.examplerc.toml': 'found = true',
      'a/.config': 'a file',
      'a/.examplerc/inside': '',
      'a/package.json': { other: 1 },
      'a/.examplerc.json': (path) => execFileSync('mkfifo', [path]),
      'a/.examplerc.yaml': link('/dev/zero'),
      'a/.examplerc.yml': link('.examplerc.yml'),
      'a/.examplerc.js': link('nowhere'),
    });
    expect(await search(join(root, 'a'))).toEqual({ found: true });
    expect(
      (await failure(load({ sources: [from.file(join(root, 'a/.examplerc.json'))] }))).code,
    ).toBe('READ_FAILED');
  });

  test('stops at stopDir, or at the home folder', async () => {
    const root = folder({ '.examplerc': 'a: 1', 'home/app/x': '', alias: link('home') });
    const cwd = join(root, 'home/app');
    expect(await search(cwd)).toEqual({ a: 1 });
    expect(await search(cwd, { stopDir: '..' })).toEqual({});
    vi.stubEnv(HOME, join(root, 'alias'));
    expect((await failure(search(cwd, { mustExist: true }))).code).toBe('CONFIG_NOT_FOUND');
  });

  test('cascade goes up to root: true, and places replace the usual ones', async () => {
    const root = folder({
      '.examplerc': 'l: [0]',
      'a/.examplerc': 'root = true\nl[] = 1',
      'a/b/.examplerc': 'l: [2]',
      'a/etc/x.yml': 'x: 1',
    });
    expect(await search(join(root, 'a/b'), { cascade: true })).toEqual({ l: ['1', 2] });
    expect(await search(join(root, 'a/b'), { places: ['etc/x.yml'] })).toEqual({ x: 1 });
  });
});

inBothModes('from.cosmiconfig', ({ load, loadFrom }) => {
  const sources = [from.cosmiconfig()];

  test('follows $import, and explain names the imported file', async () => {
    const cwd = folder({
      '.examplerc.yaml': '$import: [./base.json]\npresets: [./p]\nb: 2',
      'base.json': { a: 1, b: 1 },
      'p.toml': 'c = 3',
    });
    const { config, explain, files } = await load({ cwd, sources });
    expect(config).toEqual({ a: 1, b: 2, c: 3 });
    expect(['a', 'b'].flatMap((key) => places(explain(key), cwd))).toEqual([
      'base.json:2:3',
      '.examplerc.yaml:3:1',
    ]);
    expect(files).toHaveLength(3);
  });

  test('takes its options, and reads TypeScript', async () => {
    const options = { sources: [from.cosmiconfig({ packageProp: 'tools.example' })] };
    expect(
      (await loadFrom({ 'package.json': { tools: { example: { a: 1 } } } }, options)).explain('a')
        .origins[0].line,
    ).toBe(4);
    expect(
      (await loadFrom({ 'example.config.ts': 'export default { a: 1 as number }' }, { sources }))
        .config,
    ).toEqual({ a: 1 });
  });

  test.each([
    ['.examplerc', 'noExt', 'module.exports = { a: 1 }'],
    ['.examplerc.json', '.json', '{ a: 1 }'],
  ])('%s, read by a loader of the tool’s, is not parsed again', async (name, extension, text) => {
    const cwd = folder({ [name]: text });
    const source = from.cosmiconfig({ loaders: { [extension]: () => ({ a: 1 }) } });
    expect(places((await load({ cwd, sources: [source] })).explain('a'), cwd)).toEqual([name]);
  });

  test('a missing import and a syntax error are ConfigErrors', async () => {
    expect(
      (await failure(loadFrom({ '.examplerc.yaml': '$import: gone.json' }, { sources }))).code,
    ).toBe('FILE_NOT_FOUND');
    expect(await failure(loadFrom({ '.examplerc.json': '{\n"a"}' }, { sources }))).toMatchObject({
      code: 'SYNTAX_ERROR',
      line: 2,
    });
  });
});

test.each([
  [
    {
      '.config/config.yml': 'cosmiconfig: { searchPlaces: ["etc/{name}.yml"] }',
      'etc/example.yml': 'a: 1',
    },
    'line 1',
  ],
  [{ '.config/config.yml': 'cosmiconfig: {}\nexample:\n  a: 1' }, 'line 3'],
  [{ '.config/config.js': 'console.log("ran")', '.examplerc': 'a: 1' }, 'ran\nline 1'],
])(
  'from.cosmiconfig follows the meta config, which dataOnly never reads (%#)',
  (files, expected) => {
    const script = `const { from, loadConfigSync } = require(${JSON.stringify(LIBRARY)});
    for (const dataOnly of [true, false])
      try {
        const { explain } = loadConfigSync({ name: 'example', dataOnly, sources: [from.cosmiconfig()] });
        console.log('line ' + explain('a').origins[0].line);
      } catch (error) { console.log(error.code) }`;
    expect(node(['-e', script], { cwd: folder(files) }).stdout).toBe(`CODE_REFUSED\n${expected}\n`);
  },
);

const FOLDERS = ['', 'a/', 'a/b/', 'a/b/c/'];

function randomTree(names) {
  return fc.array(fc.tuple(fc.constantFrom(...FOLDERS), fc.constantFrom(...names), fc.boolean()), {
    maxLength: 6,
  });
}

function plant(tree) {
  const content = (name, hasKey) => {
    if (name === 'package.json') return hasKey ? { example: { a: 1 } } : {};
    return name.endsWith('js') ? 'module.exports = { a: 1 }' : { a: 1 };
  };
  const root = folder(
    Object.fromEntries(tree.map(([dir, name, hasKey]) => [dir + name, content(name, hasKey)])),
  );
  mkdirSync(join(root, 'a/b/c'), { recursive: true });
  return root;
}

test('from.search finds the file that cosmiconfig finds', () => {
  const extensions = ['', '.json', '.yaml', '.yml', '.js', '.cjs'];
  const names = [
    'package.json',
    'example.config.js',
    'example.config.cjs',
    ...['.examplerc', '.config/examplerc'].flatMap((rc) => extensions.map((ext) => rc + ext)),
  ];
  const property = fc.property(randomTree(names), fc.constantFrom(...FOLDERS), (tree, start) => {
    const stopDir = plant(tree);
    const cwd = join(stopDir, start);
    const { filepath } = loadConfigSync({
      name: 'example',
      cwd,
      sources: [from.search({ stopDir })],
    });
    expect(filepath).toBe(cosmiconfigSync('example', { stopDir }).search(cwd)?.filepath);
  });
  fc.assert(property, SEEDED);
});

test('findConfig finds the file that find-config finds', () => {
  const names = [
    '.toolrc',
    '.config/toolrc',
    '.config/.toolrc',
    'etc/toolrc',
    '.toolrc.js',
    '.config/toolrc.js',
  ];
  const options = fc.record(
    { dir: fc.constant('etc'), dot: fc.boolean(), home: fc.boolean(), module: fc.boolean() },
    { requiredKeys: [] },
  );
  const property = fc.property(randomTree(names), options, (tree, given) => {
    const all = { ...given, cwd: join(plant(tree), 'a/b') };
    expect(findConfig('.toolrc', all)).toBe(findConfigOracle('.toolrc', all));
  });
  fc.assert(property, SEEDED);
});

test('findConfig tries the home folder last', () => {
  const [home, cwd] = [folder({ '.config/toolrc': '' }), folder()];
  vi.stubEnv(HOME, home);
  expect([findConfig('.toolrc', { cwd }), findConfig('.toolrc', { cwd, home: false })]).toEqual([
    join(home, '.config/toolrc'),
    null,
  ]);
});

test('defineConfig returns its argument', () => {
  const config = {};
  expect(defineConfig(config)).toBe(config);
});
