import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { loadConfig, loadConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, LIBRARY, node, write } from '../setup.mjs';

const TS = 'example.config.ts';
const esPackage = (name, code) => ({
  [`node_modules/${name}/package.json`]: {
    type: 'module',
    exports: { import: './i.js', require: './wrong.cjs' },
  },
  [`node_modules/${name}/i.js`]: code,
});
const TRANSPILED =
  'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = Object.assign(() => 1, { b: 2 })';

inBothModes('a TypeScript config', ({ load, loadFrom }) => {
  test.each([
    [
      'a key named default in CommonJS',
      `import l from './l.cjs'; export default { l }`,
      { 'l.cjs': 'module.exports = { default: 1, b: 2 }' },
      { l: { default: 1, b: 2 } },
    ],
    [
      'a transpiled module, as Node or TypeScript reads it',
      `import l from './l.cjs'; export default { a: l(), c: l.b, d: l.default(), ...l }`,
      { 'l.cjs': TRANSPILED },
      { a: 1, b: 2, c: 2, d: 1 },
    ],
    [
      'each way to read a member of a transpiled default',
      `import l from './l.cjs'; const { b } = l, key = 'b'; export default { all: [b, l?.b, l['b'], l[key], (l as any).b, l?.()] }`,
      { 'l.cjs': TRANSPILED },
      { all: [2, 2, 2, 2, 2, 1] },
    ],
    [
      'an experimental decorator and no tsconfig.json',
      `const two = (_t: any, _k: string, d: any) => { d.value = () => 2 }; class A { @two m() {} }; export default { a: new A().m() }`,
      {},
      { a: 2 },
    ],
    [
      'paths of the referenced project that includes it',
      `export { default } from '~/a'`,
      {
        'tsconfig.json': {
          files: [],
          references: [{ path: './app' }, { path: './tsconfig.node.json' }],
        },
        'app/tsconfig.json': { compilerOptions: { paths: { '~/*': ['./*'] } } },
        'app/a.ts': 'export default { a: 0 }',
        'tsconfig.node.json': { compilerOptions: { paths: { '~/*': ['./lib/*'] } }, include: [TS] },
        'lib/a.ts': 'export default { a: 1 }',
      },
      { a: 1 },
    ],
    [
      "the root's aliases, where the referenced project that includes it has none that fits",
      `import a from '~/a'; import b from '~/b'; import c from 'src/b'; export default { a, b, c }`,
      {
        'tsconfig.json': {
          files: [],
          references: [{ path: './tsconfig.node.json' }],
          compilerOptions: { baseUrl: '.', paths: { '~/*': ['./src/*'] } },
        },
        'tsconfig.node.json': { compilerOptions: { paths: { '~/*': ['./lib/*'] } }, include: [TS] },
        'lib/a.ts': 'export default 1',
        'src/a.ts': 'export default 0',
        'src/b.ts': 'export default 2',
      },
      { a: 1, b: 2, c: 2 },
    ],
    [
      'verbatimModuleSyntax, and types that are imported as values',
      `import { T } from './a'; import { U } from 'only-types'; export default { a: 1 as T & U }`,
      {
        'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
        'a.ts': 'export type T = 1',
      },
      { a: 1 },
    ],
    [
      'export =',
      `import path = require('node:path'); export = { a: path.basename('x/y'), default: null }`,
      {},
      { a: 'y', default: null },
    ],
    [
      "CommonJS's names",
      `module.exports = { a: require('./a').a, b: __filename.startsWith(__dirname) }`,
      { 'a.ts': 'export const a = 1' },
      { a: 1, b: true },
    ],
    [
      'import.meta',
      `export default { a: import.meta.url.endsWith('config.ts'), b: import.meta.resolve('./a.js').endsWith('a.ts') }`,
      { 'a.ts': '' },
      { a: true, b: true },
    ],
    [
      'loose specifiers',
      `import a from './a.js'; import b from './b'; import { c } from './c.json'; import d from './d'; export default { a, b, c, d }`,
      {
        'a.ts': 'export default 1',
        'b/index.ts': 'export default 2',
        'c.json': { c: 3 },
        'd.js': `import a from './a'; export default __dirname && a`,
      },
      { a: 1, b: 2, c: 3, d: 1 },
    ],
    [
      'types among the imports and exports',
      `import { T, a } from './a'; export { T }; export { U } from './a'; export default { a: a as T }`,
      { 'a.ts': 'export type T = 1; export interface U {}; export const a = 1' },
      { a: 1 },
    ],
    [
      '.tsx',
      `import { route } from './page'; export default { route }`,
      { 'page.tsx': `export const route: string = '/a'; export const Page = () => <div>hi</div>` },
      { route: '/a' },
    ],
    [
      'JSX, as tsconfig.json says',
      `export { default } from './page'`,
      {
        'tsconfig.json': { compilerOptions: { jsxFactory: 'h' } },
        'page.tsx': 'const h = (tag: string) => ({ tag }); export default <b />',
      },
      { tag: 'b' },
    ],
    [
      'paths, through extends',
      `import a from '@/a'; import b from 'src/a'; export default { a, b }`,
      {
        'tsconfig.json': '{ // here\n "extends": "./base.json" }',
        'base.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['none/*', 'src/*'] } } },
        'src/a.ts': 'export default 1',
      },
      { a: 1, b: 1 },
    ],
    [
      'a broken tsconfig.json that it does not need',
      `export { default } from 'p'`,
      { 'tsconfig.json': { extends: './gone.json' }, ...esPackage('p', 'export default { a: 1 }') },
      { a: 1 },
    ],
    [
      'enums, namespaces and parameter properties',
      `import { N } from './n'; const enum E { A = 4 }; class C { constructor(public c = 3) {} }; export default { a: E.A, b: N.b, c: new C().c }`,
      { 'n.ts': 'export namespace N { export const b = 2 }' },
      { a: 4, b: 2, c: 3 },
    ],
    [
      'a decorated class',
      `const mark = (it: any) => { it.marked = 1 }; @mark class A {}; export default { a: (A as any).marked }`,
      {},
      { a: 1 },
    ],
    [
      'live bindings, and no `this` in a call',
      `import { n, add, self, K } from './a'; add(); export default { n, self: self(), k: new K.Inner().k }`,
      {
        'a.ts':
          'export let n = 1; export function add() { n++ }; export function self() { return typeof this }; export const K = { Inner: class { k = 1 } }',
      },
      { n: 2, self: 'undefined', k: 1 },
    ],
    [
      'the word await in a function, a string and a comment',
      `// await\nconst f = async () => { await 1 }; export default { a: 'await x' }`,
      {},
      { a: 'await x' },
    ],
  ])('with %s', async (_, code, files, expected) => {
    expect((await loadFrom({ [TS]: code, ...files })).config).toEqual(expected);
  });

  test("it shares packages, and the project's JavaScript, with the tool", async () => {
    const cwd = folder({
      ...esPackage('p', 'export class K {}'),
      'own.mjs': `export class L {}; export const here = typeof __dirname === 'string' ? __dirname : ''`,
      [TS]: `import { K } from 'p'; import { L } from './own.mjs'; export default { k: new K(), l: new L() }`,
    });
    const { config } = await load({ cwd });
    const require = createRequire(join(cwd, 'tool.js'));
    expect(config.k).toBeInstanceOf(require('./node_modules/p/i.js').K);
    expect(config.l).toBeInstanceOf(require('./own.mjs').L);
  });

  test.each([
    [TS, 'const config = { a: 1 };', 'INVALID_EXPORT', undefined, /export default/],
    [
      TS,
      'interface A {\n  a: 1\n}\nconst x: any = undefined;\nexport default { a: x.a };',
      'LOAD_FAILED',
      5,
      /reading 'a'/,
    ],
    [TS, `\nimport a from './gone';\nexport default a`, 'LOAD_FAILED', 2, /gone/],
    [TS, `\nimport a from 'gone';\nexport default a`, 'LOAD_FAILED', 2, /gone/],
    [
      TS,
      `\nimport { no } from './a';\nexport default no`,
      'LOAD_FAILED',
      2,
      /no export named "no"/,
    ],
    [
      TS,
      `enum E { a }\n\nnamespace N { export const a = (null as any).a }`,
      'LOAD_FAILED',
      3,
      /reading 'a'/,
    ],
    [TS, `import { a } from './a';\na();`, 'LOAD_FAILED', 2, /: a is not a function/],
    [TS, `\nenum E { a = 'a', b }`, 'LOAD_FAILED', 2, /cannot be compiled: Enum member must have/],
    ['example.config.mjs', '\n\nexport default JSON.parse("{")', 'LOAD_FAILED', 3, /JSON/],
    ['example.config.cjs', '\nrequire("./a.ts.gone")', 'LOAD_FAILED', 2, /gone/],
  ])('%s of %j is %s on line %s', async (name, code, errorCode, line, message) => {
    const cwd = folder({ [name]: code, 'a.ts': 'export const a = 1' });
    const error = await failure(load({ cwd }));
    expect({ ...error, line: error.line }).toMatchObject({
      code: errorCode,
      filepath: join(cwd, name),
      line,
    });
    expect(error.message).toMatch(message);
  });

  test('an error in a file that it imports names that file', async () => {
    const cwd = folder({
      [TS]: `export { default } from './a'`,
      'a.ts': 'type A = 1;\nthrow new Error("no"); export default {}',
    });
    expect(await failure(load({ cwd }))).toMatchObject({ filepath: join(cwd, 'a.ts'), line: 2 });
  });
});

test.each([
  [
    'in the config',
    `import './first'; let a = 0; try { a = await Promise.resolve(1) } catch {}; export default { a }`,
    {},
  ],
  ['in a loop', `import './first'; let a; for await (a of [1]); export default { a }`, {}],
  [
    'in an import',
    `import './first'; export { default } from './a'`,
    { 'a.ts': 'export default await { a: 1 }' },
  ],
  [
    'in a package',
    `import './first'; export { default } from 'p'`,
    esPackage('p', 'export default await { a: 1 }'),
  ],
])('the sync API refuses an await %s before anything runs', async (_, code, files) => {
  const options = {
    name: 'example',
    cwd: folder({ [TS]: code, 'first.ts': 'globalThis.runs++', ...files }),
  };
  globalThis.runs = 0;
  expect(() => loadConfigSync(options)).toThrow(
    expect.objectContaining({ code: 'ASYNC_REQUIRED' }),
  );
  expect(globalThis.runs).toBe(0);
  expect([(await loadConfig(options)).config, globalThis.runs]).toEqual([{ a: 1 }, 1]);
});

const TOOL = `import { createRequire } from 'node:module';
  export const define = (config) => config;
  createRequire(import.meta.url)(${JSON.stringify(LIBRARY)}).loadConfig({ name: 'example' }).then(({ config }) => console.log(JSON.stringify(config)));`;

test.each(['mjs', 'ts'])(
  "a .%s config may import the tool that is loading it, and use the process's hooks",
  (extension) => {
    const cwd = folder({
      'tool.mjs': TOOL,
      'register.mjs': `import { register } from 'node:module'; register('./hook.mjs', import.meta.url)`,
      'hook.mjs': `export const resolve = (id, context, next) => next(id === 'alias' ? './a.mjs' : id, context)`,
      'a.mjs': 'export default 1',
      [`example.config.${extension}`]: `import { define } from './tool.mjs'; import a from 'alias'; export default define({ a })`,
    });
    const { stdout, stderr } = node(
      ['--no-deprecation', '--import', './register.mjs', 'tool.mjs'],
      { cwd },
    );
    expect(stdout + stderr).toBe('{"a":1}\n');
  },
);

test('a second process needs no compiler, and sees an edit', () => {
  const cwd = folder({ [TS]: 'export default { a: 1 as number }', 'tmp/.keep': '' });
  const script = `const { config } = require(${JSON.stringify(LIBRARY)}).loadConfigSync({ name: 'example' });
    console.log(config.a, Object.keys(require.cache).some((path) => path.includes('babel')));
    if (process.argv[1]) fs.writeFileSync('${TS}', fs.readFileSync('${TS}', 'utf8').replace(1, 2))`;
  const env = { TMPDIR: join(cwd, 'tmp'), TEMP: join(cwd, 'tmp') };
  const run = (...args) => node(['-e', script, ...args], { cwd, env }).stdout;
  expect([run(), run('edit'), run()]).toEqual(['1 true\n', '1 false\n', '2 true\n']);
  expect(readFileSync(join(cwd, TS), 'utf8')).toContain('a: 2');
});

test.each(['example.config.mjs', TS])('%s may use a module that passes on CommonJS', (name) => {
  const cwd = folder({
    'a.cjs': 'exports.other = 2',
    'example.config.mjs': `export * from './a.cjs'; export default { a: 1 }`,
    ...(name === TS && { [TS]: `export { default } from './example.config.mjs'` }),
  });
  const load = () => loadConfigSync({ name: 'example', cwd }).config;
  expect([load(), load()]).toEqual([{ a: 1 }, { a: 1 }]);
});

test('the cache holds only what was compiled, and drops what is old', () => {
  const cwd = folder({
    [TS]: `export { default } from './a.mjs'`,
    'a.mjs': 'export default { a: "plain" }',
    'tmp/.keep': '',
  });
  const env = { TMPDIR: join(cwd, 'tmp'), TEMP: join(cwd, 'tmp') };
  const script = `const loader = require(${JSON.stringify(LIBRARY)}).createLoader({ name: 'example' });
    loader.loadSync().files; loader.clear(); loader.loadSync()`;
  node(['-e', script], { cwd, env });
  const cache = join(
    env.TMPDIR,
    readdirSync(env.TMPDIR).find((name) => name.startsWith('presetry')),
  );
  const entries = readdirSync(cache);
  expect(entries).toHaveLength(1);

  write(cache, { 'old.json': '', 'new.json': '' });
  utimesSync(join(cache, 'old.json'), 1, 1);
  write(cwd, { [TS]: 'export default {}' });
  node(['-e', script], { cwd, env });
  expect(readdirSync(cache).sort()).toEqual([...entries, 'new.json'].sort());
});
