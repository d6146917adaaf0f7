// Small TypeScript configs, each an ES module. tsx says what each value is.
const ts = (code, more) => ({ 'example.config.ts': code, ...more });
const settings = (compilerOptions) => ({
  'tsconfig.json': { compilerOptions: { target: 'es2022', ...compilerOptions } },
});
const NAMESPACE = 'namespace N { export const a = 1 }\n';
const named = (...names) =>
  Object.fromEntries(
    names.map((name) => [name, name.endsWith('json') ? `"${name}"` : `export default '${name}'`]),
  );

export const TYPESCRIPT = {
  'a name with no extension': ts(
    `import a from './a'; import b from './b'; import c from './c'; export default { a, b, c }`,
    named('a.ts', 'a.json', 'a.js', 'b.js', 'b.json', 'c.tsx', 'c/index.ts'),
  ),
  '.js for .ts': ts(
    `import a from './a.js'; import b from './b.mjs'; export default { a, b }`,
    named('a.ts', 'a.js', 'b.mts'),
  ),
  'a folder by a dot': ts(`import a from './lib/a'; export default { a }`, {
    'lib/a.ts': `export { default } from '.'`,
    ...named('lib/index.ts', 'lib.json'),
  }),
  'a folder with a package.json': ts(`import a from './lib'; export default { a }`, {
    'lib/package.json': { type: 'module' },
    ...named('lib/index.ts'),
  }),
  'baseUrl and paths before packages': ts(
    `import a from 'a'; import b from '~/b'; export default { a, b }`,
    {
      ...settings({ baseUrl: 'src', paths: { '~/*': ['none/*', 'lib/*'] } }),
      ...named('src/a.ts', 'src/lib/b.ts'),
      'node_modules/a/index.js': '',
    },
  ),
  'an imports map to TypeScript': ts(`import a from '#a.js'; export default { a }`, {
    'package.json': { type: 'module', imports: { '#*': './src/*' } },
    ...named('src/a.ts'),
  }),
  enums: ts(
    `enum S { a = 'a', b = a, c = \`\${a}!\` }\nenum N { a = 1 << 2, b, c = a | b, d = 'xy'.length }\nenum N { e = 9 }\nconst enum C { a = -1 }\nexport default { S, N, c: C.a }`,
  ),
  'plain enums': ts(
    `enum A { a, 'b-c', d = -5, e, f = 'f', g = 1.5 }\nexport const enum B { a = 'b', b = 'a' }\ndeclare enum C { a }\nexport default { A, b: [B.a, B.b] }`,
  ),
  'lines without semicolons': ts(
    `const all = ['a']\nlet host, names = all\ntype H = string\n;[host] = ['h']\nlet f = all as string[]\n(() => 0)()\nclass A { a = all\n declare z: 1\n ['b'] = 2\n c = 1\n private *d() {} }\nexport default { host, names, f, a: { ...new A() } }`,
  ),
  'types everywhere':
    ts(`abstract class A<T> implements Iterable<T> { abstract x: T; protected static readonly s?: number = 1; public m?<U>(this: A<T>, a?: U): this is A<T> { return true }; [k: string]: any; [Symbol.iterator](): any {} }
    class B extends A<number> { override x!: number; y?: 1; f(a: 1): 1; f(a: any) { return a } }
    function g(a: string): string; function g(a: any) { return a! }
    let late!: number; const id = <T,>(a: T): T => a, h = id<number>
    const long = (a: number): {
      a: number
    } => ({ a })
    declare const absent: number; declare global { var z: 1 }
    try { throw 1 } catch (e: unknown) { late = (e as number) satisfies number }
    export default { b: Object.keys(new B()), g: g('g'), h: h(1), late, long: long(1), sum: 1 + 2 as number * 3, old: <number>late }`),
  'only types that are cut out':
    ts(`abstract class A<T> implements Iterable<T>, Object { abstract x: T; protected static readonly s?: number = 1; m?<U>(this: A<T>, a?: U) {}; [Symbol.iterator]?(): any {} }
    class B extends A<number> { x!: number; constructor(); constructor(a?: 1) { super() } }
    export default function <T>(this: void): object { return { keys: Object.keys(new B()), n: (1 as number)! + ((2) as any) } }`),
  'imports that are only types': ts(
    `import { T } from 'absent'; import type U from 'absent'; import { type V, a } from './a'; import * as unused from './throws'; interface I {}; export { type V, I }; const f = (T: number) => T; export default { a: f(a as T) }`,
    { 'a.ts': 'export type V = 1; export const a = 1', 'throws.ts': 'throw 1' },
  ),
  verbatimModuleSyntax: ts(
    `import { a } from './setup.ts'; import { type T } from './more.ts'; export default { seen: globalThis.verbatim.splice(0) }`,
    {
      ...settings({ verbatimModuleSyntax: true }),
      'setup.ts': '(globalThis.verbatim ??= []).push(1); export const a = 1',
      'more.ts': 'globalThis.verbatim.push(2); export type T = 1',
    },
  ),
  'names that hide an import': ts(
    `import { a } from './a'; const o = { a, b: { a: 2 }.a }; function f(b = a) { var a2 = a; { let a = 3; a2 += a } try { throw 4 } catch (a) { a2 += a } for (const a of [5]) a2 += a; return a2 + b }; class K { a = a; static a() { return a } }; a: for (;;) break a; export default { o, f: f(), k: new K().a + K.a() }`,
    { 'a.ts': 'export const a = 1' },
  ),
  'a namespace with import(), await and an alias': ts(
    `${NAMESPACE}import * as path from 'node:path'\nimport posix = path.posix\nimport v from 'dual'\nexport default { a: N.a, v, sep: posix.sep, more: (await import('./a')).default, url: import.meta.url.endsWith('.ts') }`,
    {
      ...named('a.ts'),
      'node_modules/dual/package.json': { exports: { import: './i.mjs', require: './r.cjs' } },
      ...named('node_modules/dual/i.mjs'),
    },
  ),
  'parameter properties and accessor': ts(
    `class A { accessor x = 1; constructor(public y = 2, private z?: 3) {} }; const a = new A(); export default { x: a.x, keys: Object.keys(a) }`,
    settings(),
  ),
  'standard decorators': ts(
    `const twice = (f: any, _: any) => function (this: any) { return f.call(this) * 2 }\nconst start = (_: any, c: any) => (v: number) => v + c.name\nconst mark = (k: any, c: any) => { k.kind = c.kind }\nexport @mark class A { @start f = 1; @twice m() { return 2 } }\nexport default { m: new A().m(), f: new A().f, kind: (A as any).kind }`,
    settings(),
  ),
  experimentalDecorators: ts(
    `import { note, log } from './note'
    const wrap = (k: any) => class extends k { wrapped = true }
    @wrap @note('class') export class A { static self() { return A.name }; @note('field') f = 1; @note('static') static s() {}; constructor(@note('new') public p = 2) {}; @note('method') m(a: 1, @note('parameter') b: 2) {}; @note('get') get g() { return 1 } }
    export default { log, a: { ...new A() } }`,
    {
      ...settings({ experimentalDecorators: true }),
      'note.ts': `export const log: any[] = []; export const note = (what: string): any => (t: any, k: any, d: any) => void log.push([what, typeof t, k, typeof d])`,
    },
  ),
  using: ts(
    `const log: string[] = []; { using a = { [Symbol.dispose]() { log.push('end') } }; log.push('body') }; export default { log }`,
    settings(),
  ),
  'JSX with a factory': ts(`export { default } from './page'`, {
    ...settings({ jsx: 'react', jsxFactory: 'h' }),
    'h.ts': 'export const h = (...all: any[]) => ({ all })',
    'page.tsx': `import { h } from './h'; export default <b a="1" {...{ c: 2 }}>text {3}</b>`,
  }),
  'a misspelt re-export': ts(`import { prot } from './all'; export default { prot }`, {
    'all.ts': `export { prot } from './p'`,
    'p.ts': 'export const port = 1',
  }),
  'JavaScript between TypeScript, in order': ts(
    `import { log } from './log.mjs'; import './a.mjs'; import './b'; import './c.js'; export default { log }`,
    {
      'log.mjs': 'export const log = []',
      'a.mjs': `import { log } from './log.mjs'; log.push('a')`,
      'b.ts': `import { log } from './log.mjs'; log.push('b')`,
      'c.js': `import { log } from './log.mjs'; import d from './d'; log.push(d)`,
      ...named('d.ts'),
    },
  ),
};
