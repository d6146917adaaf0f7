// Small configs whose value depends on how Node runs JavaScript. Node itself says what each value is.
const cjs = (code, more) => ({ 'example.config.cjs': code, ...more });
const mjs = (code, more) => ({ 'example.config.mjs': code, ...more });
const OWN_REQUIRE = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`;
const DUAL = {
  'node_modules/dual/package.json': { exports: { import: './i.mjs', require: './r.cjs' } },
  'node_modules/dual/i.mjs': `export default 'import'`,
  'node_modules/dual/r.cjs': `module.exports = 'require'`,
};

export const JAVASCRIPT = {
  'the extensions of require': cjs(`module.exports = require('./s')`, {
    's.json': { v: 'json' },
    's.cjs': `exports.v = 'cjs'`,
  }),
  'require finds no TypeScript': cjs(`module.exports = require('./s')`, {
    's.ts': 'export const a = 1',
  }),
  'a file with no extension': cjs(`module.exports = require('./.shared')`, {
    '.shared': 'exports.a = 1',
  }),
  'a folder with a main': cjs(`module.exports = require('./lib')`, {
    'lib/package.json': { main: 'm' },
    'lib/m.js': 'exports.a = 1',
    'lib/index.js': '',
  }),
  'the code of a missing require': cjs(
    `for (const id of ['gone', './gone']) try { require(id) } catch (e) { exports[id] = e.code }`,
  ),
  'the code of a missing import': mjs(
    `const code = (e) => e.code; export default { later: async () => [await import('gone').catch(code), await import('./gone.mjs').catch(code)] }`,
  ),
  'the module object': cjs(`exports.h = require('./h.js')`, {
    'h.js': `Object.assign(exports, { parent: module.parent?.filename.endsWith('config.cjs'), main: require.main === module, loaded: module.loaded, self: this === exports, cached: require.cache[__filename] === module })`,
  }),
  'deleting from require.cache': cjs(
    `const a = require('./h.js'); delete require.cache[require.resolve('./h.js')]; exports.same = [a === require('./h.js'), require('./h.js') === require('./h')]`,
    { 'h.js': '' },
  ),
  'a handler in require.extensions': cjs(
    `require.extensions['.txt'] = (m, f) => { m.exports = require('fs').readFileSync(f, 'utf8') }; exports.a = require('./a.txt')`,
    { 'a.txt': 'text' },
  ),
  'a cycle of CommonJS': cjs(`exports.early = 1; exports.b = require('./b.js').seen`, {
    'b.js': `exports.seen = Object.keys(require('./example.config.cjs'))`,
  }),
  'sloppy mode and a return': cjs(
    `exports.sloppy = (function () { return this })() !== undefined; return; exports.no = 1`,
  ),
  'require of an ES module': cjs(
    `const m = require('./m.mjs'); exports.m = [Object.keys(m), m.default, m.__esModule, require('./n.mjs')]`,
    {
      'm.mjs': 'export default 1; export const a = 2',
      'n.mjs': `const n = 3; export { n as 'module.exports' }`,
    },
  ),
  'import() in CommonJS': cjs(
    `exports.later = async () => [(await import('./m.mjs')).default, (await import('./c.cjs')).default === require('./c.cjs')]`,
    { 'm.mjs': 'export default 1', 'c.cjs': '' },
  ),
  'both builds of a package': mjs(
    `${OWN_REQUIRE} import i from 'dual'; export default { i, r: require('dual') }`,
    DUAL,
  ),
  'one copy for import and require': mjs(
    `${OWN_REQUIRE} import c from './c.cjs'; import * as m from './m.mjs'; export default { same: [c === require('./c.cjs'), m.o === c.o] }`,
    { 'c.cjs': `exports.o = require('./m.mjs').o`, 'm.mjs': 'export const o = {}' },
  ),
  'named exports of CommonJS': mjs(`import { a } from './c.cjs'; export default { a }`, {
    'c.cjs': 'exports.a = 1',
  }),
  'CommonJS that passes on CommonJS': mjs(`import { a } from './c.cjs'; export default { a }`, {
    'c.cjs': `module.exports = require('./d.cjs')`,
    'd.cjs': 'exports.a = 1',
  }),
  'no CommonJS in an ES module': mjs(
    `export default { types: [typeof require, typeof module, typeof exports, typeof __dirname, typeof this] }`,
  ),
  'no loose names in an ES module': mjs(`export { default } from './m'`, {
    'm.js': 'module.exports = {}',
  }),
  'no JSON without an attribute': mjs(`export { default } from './a.json'`, { 'a.json': {} }),
  'JSON with an attribute': mjs(`export { default } from './a.json' with { type: 'json' }`, {
    'a.json': { a: 1 },
  }),
  'no paths of tsconfig.json': mjs(`export { default } from '@/a.mjs'`, {
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'a.mjs': 'export default {}',
  }),
  'a transpiled default': mjs(
    `import d from './d.cjs'; export default { a: d.a ?? 'none', keys: Object.keys({ ...d }) }`,
    {
      'd.cjs':
        'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = { a: 1 }',
    },
  ),
  'import.meta': mjs(
    `#!/usr/bin/env node\nconst end = (url) => url.split('/').at(-1); export default { url: end(import.meta.url), file: import.meta.filename.endsWith('config.mjs'), found: ['./m.mjs', './gone', './', 'dual', 'fs'].map((it) => end(import.meta.resolve(it))) }`,
    { 'm.mjs': '', ...DUAL },
  ),
  'a query and a fragment': mjs(
    `import a from './m.mjs?a'; import b from './m.mjs#b'; export default { a, b }`,
    { 'm.mjs': `export default import.meta.url.split('.mjs')[1]` },
  ),
  'the source and name of a function': mjs(
    `import { sep } from 'node:path'; import f from './f.mjs'; import g from './g.mjs'; import K from './k.mjs'; export default { a: [String(() => sep), f.name, g.name, K.name] }`,
    {
      'f.mjs': 'export default () => 1',
      'g.mjs': 'export default function () {}',
      'k.mjs': 'export default class {}',
    },
  ),
  'live bindings, this, and a hidden name': mjs(
    `import { n, add, self } from './m.mjs'\nconst hide = (n) => n\nadd()\nexport default { n, hidden: hide(5), self: self() }`,
    {
      'm.mjs':
        'export let n = 1; export const add = () => n++; export function self() { return typeof this }',
    },
  ),
  'a misspelt re-export': mjs(`import { prot } from './all.mjs'; export default { prot }`, {
    'all.mjs': `export { prot } from './p.mjs'`,
    'p.mjs': 'export const port = 1',
  }),
  'a barrel that its members use': mjs(`import { b } from './all.mjs'; export default { b }`, {
    'all.mjs': `export * from './a.mjs'; export * from './b.mjs'`,
    'a.mjs': `export { b } from './all.mjs'`,
    'b.mjs': 'export const b = 1',
  }),
  'two stars with one name': mjs(
    `import * as all from './all.mjs'; export default { keys: Object.keys(all) }`,
    {
      'all.mjs': `export * from './a.mjs'; export * from './b.mjs'`,
      'a.mjs': 'export const x = 1, a = 1',
      'b.mjs': 'export const x = 2',
    },
  ),
  'the order of a graph': mjs(
    `import { log } from './log.mjs'; import './a.cjs'; import './b.mjs'; export default { log }`,
    {
      'log.mjs': 'export const log = []',
      'a.cjs': `require('./log.mjs').log.push('a')`,
      'b.mjs': `import { log } from './log.mjs'; log.push('b')`,
    },
  ),
  'an imports map, and a package that names itself': mjs(
    `import a from '#a'; import b from 'me/b'; export default { a, b }`,
    {
      'package.json': {
        name: 'me',
        imports: { '#a': { node: './a.mjs' } },
        exports: { './b': './b.mjs' },
      },
      'a.mjs': 'export default 1',
      'b.mjs': 'export default 2',
    },
  ),
  'an ES module by its syntax alone': {
    'example.config.js': `import a from './a.js'; export default { a }`,
    'a.js': 'export default 1',
  },
  'a package that requires a file of the project': cjs(
    `exports.same = require('fetcher')(__dirname + '/h.js') === require('./h.js')`,
    { 'h.js': '', 'node_modules/fetcher/index.js': 'module.exports = (path) => require(path)' },
  ),
};
