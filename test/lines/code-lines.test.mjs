import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { createLoader, exConfigSync, from, loadConfig, loadConfigSync } from 'presetry';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import {
  failure,
  folder,
  inBothModes,
  LIBRARY,
  link,
  node,
  places,
  ROOT,
  SEEDED,
  write,
} from '../setup.mjs';

/** Saves `files` without their `§`, and gives the place that it marks, or else the config file. */
function marked(files) {
  let place = Object.keys(files)[0];
  const plain = Object.entries(files).map(([name, text]) => {
    const lines = text.split('§')[0].split('\n');
    if (text.includes('§')) place = `${name}:${lines.length}:${lines.at(-1).length + 1}`;
    return [name, text.replace('§', '')];
  });
  return { cwd: folder(Object.fromEntries(plain)), place };
}

const cjs = (text, more) => ({ '.examplerc.cjs': text, ...more });
const esm = (text, more) => ({ '.examplerc.mjs': text, ...more });
const ts = (text, more) => ({ '.examplerc.ts': text, ...more });
const OPAQUE = `const opaque = (it) => JSON.parse(JSON.stringify(it));`;

inBothModes('the line of a.b in code', ({ load }) => {
  test.each([
    ['a literal', cjs(`module.exports = {\n  a: { §'b': 1 },\n}`)],
    ['a computed value', cjs(`module.exports = { a: { §b: Math.max(1, 2) } }`)],
    ['a method', cjs(`module.exports = { a: { §b() {} } }`)],
    ['a key written twice', cjs(`module.exports = { a: { b: 1, §b: 1 } }`)],
    ['constants', esm(`const b = 1, a = { §b };\nconst config = { a };\nexport default config`)],
    ['a key that is a constant', esm(`const KEY = 'b'; export default { a: { §[KEY]: 1 } }`)],
    ['a later spread', esm(`const x = { §b: 1 }; export default { a: { b: 1, ...x } }`)],
    ['an earlier spread', esm(`${OPAQUE} export default { a: { ...opaque({ b: 1 }), §b: 1 } }`)],
    ['a spread that fails its test', cjs(`exports.a = { §b: 1, ...(!process && { b: 2 }) }`)],
    ['the branch taken', cjs(`exports.a = process ? { §b: 1, c: 1 } : { b: 1, c: 2 }`)],
    ['an assignment', cjs(`const c = { a: { b: 1 } };\nc.a.§b = 1;\nmodule.exports = c`)],
    ['an assignment not made', cjs(`exports.a = { §b: 1 }; if (!process) exports.a.b = 2`)],
    ['an assignment after the export', cjs(`const a = {}; exports.a = a; a[§'b'] = 1`)],
    ['a variable set again', cjs(`let a = { b: 1, c: 1 }; a = { ...a, §b: 1 }; exports.a = a`)],
    ['Object.assign', cjs(`exports.a = Object.assign({ b: 1 }, { §b: 1 }, { c: 1 })`)],
    ['a key left out', cjs(`const { b, ...x } = { b: 1, c: 1 }; exports.a = { §b: 1, ...x }`)],
    [
      'a function',
      cjs(`const a = { b: 1 }; module.exports = () => { const a = { §b: 1 }; return { a } }`),
    ],
    [
      'an early return',
      cjs(
        `module.exports = ({ api }) => { if (api) return { a: { §b: 1 } }; return { a: { b: 2 } } }`,
      ),
    ],
    ['a helper', cjs(`function add(it) { return { ...it, c: 1 } } exports.a = add({ §b: 1 })`)],
    [
      'a helper that overrides',
      cjs(`const defineIt = (it) => ({ ...it, §b: 1 }); exports.a = defineIt({ b: 1 })`),
    ],
    ['a marker', cjs(`exports.a = { $replace: { §b: 1 } }`)],
    ['$env', cjs(`module.exports = { $env: { test: { a: { §b: 1 } } } }`)],
    ['TypeScript', ts(`type T = object;\nexport default { a: <T>{ §b: 1 as const } } satisfies T`)],
    ['export =', { '.examplerc.cts': `export = { a: { §b: 1 } }` }],
    ['CRLF and a BOM', cjs(`\ufeff// é\r\nmodule.exports = {\r\n  a: { §b: 1 },\r\n}`)],
    [
      'defineConfig',
      cjs(
        `const { defineConfig } = require(${JSON.stringify(LIBRARY)});\nmodule.exports = defineConfig({ a: { §b: 1 } })`,
      ),
    ],
    [
      'require',
      cjs(`module.exports = { a: require('./x').y }`, { 'x.js': `exports.y = { §b: 1 }` }),
    ],
    ['JSON', cjs(`module.exports = require('./x.json')`, { 'x.json': `{\n  "a": { §"b": 1 } }` })],
    [
      'a package',
      cjs(`exports.a = { ...require('p') }`, { 'node_modules/p/index.js': `exports.§b = 1` }),
    ],
    [
      'a compiled module',
      cjs(
        `Object.defineProperty(exports, '__esModule', { value: true });\nexports.default = { a: { §b: 1 } }`,
      ),
    ],
    [
      'imports passed on',
      ts(`import { x as a } from './x'; export default { a }`, {
        'x.ts': `export * from './y.js'`,
        'y.ts': `export const x = { §b: 1 }`,
      }),
    ],
    [
      'a default passed on',
      esm(`export { default } from './x.cjs'`, { 'x.cjs': `exports.a = { §b: 1 }` }),
    ],
    [
      'a preset',
      { '.examplerc': 'presets: [./p]', 'p.js': `module.exports = () => ({ a: { §b: 1 } })` },
    ],

    [
      'none: a spread that cannot be read',
      esm(`${OPAQUE} export default { a: { b: 1, ...opaque({ b: 1 }) } }`),
    ],
    ['none: two branches alike', cjs(`exports.a = process ? { b: 1 } : { b: 1 }`)],
    ['none: a loop', cjs(`const a = { b: 1 }; for (const key of ['b']) a[key] = 1; exports.a = a`)],
    [
      'none: a call that changes it',
      cjs(`const a = { b: 1 }; Reflect.set(a, 'b', 1); exports.a = a`),
    ],
    [
      'none: a change through another name',
      cjs(`const a = { b: 1 }, x = [a]; x[0].b = 2; exports.a = a`),
    ],
    ['none: a computed key', cjs(`exports.a = { b: 1, ['B'.toLowerCase()]: 1 }`)],
    [
      'none: a function that calls itself',
      cjs(`const f = (n) => n ? { ...f(n - 1), ...f(n - 1) } : { b: 1 }; exports.a = f(2)`),
    ],
  ])('%s', async (_, files) => {
    const { cwd, place } = marked(files);
    expect(places((await load({ cwd, envName: 'test' })).explain('a.b'), cwd)).toEqual([place]);
  });
});

test.each([
  ['a list', `export default [{ a: 1 }, { §a: 1 }]`],
  ['spreads', `${OPAQUE} export default [...opaque([{}, {}]), { §a: 1, b: 1 }, ...opaque([{}])]`],
  ['a test', `export default [{ a: 1 }, ...(process ? [{}, { §a: 1 }] : [])]`],
  ['pushes', `const list = [{ a: 1 }]; list.push({ §a: 1 }); export default list`],
  [
    'a plugin that names itself',
    `const p = { configs: {} }; Object.assign(p.configs, { all: [{ p, §a: 1 }] }); export default [...p.configs.all]`,
  ],
  ['a filter', `export default [!process && { a: 1, b: 1 }, { §a: 1, c: 1 }].filter(Boolean)`],
  [
    'a wrapper that flattens',
    `const defineConfig = Reflect.get({ f: (...all) => [{ a: 1 }, ...all.flat()] }, 'f');
     export default defineConfig([{ a: 1, b: 1 }], { §a: 1, b: 2 })`,
  ],
  [
    'an async function',
    `export default async () => [await import('node:os').then(() => ({})), { §a: 1 }]`,
  ],
])('the line in a list of sections: %s', async (_, text) => {
  const { cwd, place } = marked(esm(text));
  const result = await loadConfig({ name: 'example', cwd, sections: true });
  expect(places(result.explain('a'), cwd).at(-1)).toBe(place);
});

test.each([
  ['an object', '[{ skip: true, rules: { a: 1 } }, { rules: { §a: 1, b: 1 } }]'],
  ['a function', '() => [{ skip: true, rules: { a: 1 } }, { rules: { §a: 1, b: 1 } }]'],
])('a tool’s invoke may shift the items of %s', (_, source) => {
  const { cwd, place } = marked(cjs(`module.exports = ${source}`));
  const invoke = (it) =>
    (it.call?.() ?? it).filter(({ skip }) => !skip).map((item) => ({ ...item, seen: true }));
  const result = loadConfigSync({ name: 'example', cwd, sections: true, invoke });
  expect(places(result.explain('rules.a'), cwd)).toEqual([place]);
  if (source[0] === '[') expect(result.layers.at(-1).column).toBe(52);
});

test('a lookup’s value has a line only if it is a part of the file’s export', () => {
  const { cwd, place } = marked({
    '.examplerc': 'presets: [part, made]',
    'plugin.js': `module.exports = { a: Number(1), configs: { one: { §a: 1 } } }`,
  });
  const filepath = join(cwd, 'plugin.js');
  const { configs } = createRequire(filepath)(filepath);
  const lookup = ({ id }) => ({ value: id === 'part' ? configs.one : { a: 1 }, filepath });
  const result = loadConfigSync({ name: 'example', cwd, overrides: { presets: { lookup } } });
  expect(places(result.explain('a'), cwd)).toEqual([place, 'plugin.js']);
});

test('from.cosmiconfig, schema errors and warnings have the line too', async () => {
  const { cwd, place } = marked(cjs(`module.exports = {\n  §port: 'x' }`));
  const options = { name: 'example', cwd };
  const found = await loadConfig({ ...options, sources: [from.cosmiconfig()] });
  expect(places(found.explain('port'), cwd)).toEqual([place]);
  const { message } = await failure(
    loadConfig({ ...options, schema: z.object({ port: z.number() }) }),
  );
  expect(message).toContain(place);
  const { warnings } = await loadConfig({ ...options, schema: z.object({}) });
  expect(warnings).toMatchObject([{ line: 2, column: 3 }]);
});

test('a file that was edited since Node ran it gives no line of another value, and a cleared loader the new one', () => {
  const cwd = folder(cjs(`module.exports = { a: 1 }`));
  const loader = createLoader({ name: 'example', cwd });
  const stale = loader.loadSync();
  write(cwd, cjs(`\nmodule.exports = { a: 2 }`));
  expect(places(stale.explain('a'), cwd)).toEqual(['.examplerc.cjs']);
  loader.clear();
  expect(places(loader.loadSync().explain('a'), cwd)).toEqual(['.examplerc.cjs:2:20']);
});

test('on generated programs, no line is wrong and most are found', () => {
  // Each `#` is a place that sets a key. Node runs the program once with each place's line as its value.
  const key = fc.constantFrom('a', 'b');
  const test = fc.constantFrom('yes', 'no');
  const name = fc.constantFrom('x', 'y');
  const { object } = fc.letrec((tie) => {
    const inner = tie('object');
    const member = fc.oneof(
      { weight: 4, arbitrary: key.map((it) => `\n${it}: #`) },
      inner.map((it) => `...${it}`),
      fc.tuple(test, inner).map(([when, it]) => `...(${when} && ${it})`),
    );
    return {
      object: fc.oneof(
        { maxDepth: 3, depthIdentifier: 'object' },
        { weight: 3, arbitrary: key.map((it) => `{\n${it}: #}`) },
        { weight: 6, arbitrary: fc.array(member, { maxLength: 3 }).map((all) => `{${all}}`) },
        name.map((it) => `{...${it}}`),
        fc.tuple(test, inner, inner).map(([when, a, b]) => `(${when} ? ${a} : ${b})`),
        fc.tuple(inner, inner).map(([a, b]) => `Object.assign({}, ${a}, ${b})`),
        fc.tuple(inner, inner).map(([a, b]) => `((it) => ({...it, ...${a}}))(${b})`),
        inner.map((it) => `JSON.parse(JSON.stringify(${it}))`),
      ),
    };
  });
  const change = fc.oneof(
    fc.tuple(name, key).map(([it, at]) => `\n${it}.${at} = #;`),
    fc.tuple(name, key).map(([it, at]) => `delete ${it}.${at};`),
    fc.tuple(name, object).map(([it, value]) => `${it} = ${value};`),
    fc.tuple(name, object).map(([it, value]) => `Object.assign(${it}, ${value});`),
    name.map((it) => `for (const key in ${it})\n${it}[key] = #;`),
  );
  const statement = fc.oneof(
    change,
    change,
    fc.tuple(test, change).map(([when, it]) => `if (${when}) {${it}}`),
  );
  const program = fc
    .tuple(
      fc.array(statement, { maxLength: 4 }),
      fc.oneof(object, name),
      fc.array(statement, { maxLength: 1 }),
    )
    .map(
      ([before, config, after]) =>
        `const yes = !!process, no = !process; let x = {}, y = {\na: #}; ${before.join('')} module.exports = ${config}; ${after.join('')}`,
    );

  const cwd = folder();
  const count = { files: 0, keys: 0, found: 0 };
  const property = fc.property(program, fc.infiniteStream(fc.nat(2)), (text, values) => {
    const fill = (valueAt) =>
      text
        .split('\n')
        .map((line, at) => line.replace('#', () => valueAt(at + 1)))
        .join('\n');
    const [traced, plain] = [`${count.files++}.cjs`, `${count.files++}.cjs`];
    write(cwd, { [traced]: fill((line) => line), [plain]: fill(() => values.next().value) });
    const result = loadConfigSync({ name: 'example', cwd, sources: [from.file(plain)] });
    for (const [at, truth] of Object.entries(createRequire(LIBRARY)(join(cwd, traced)))) {
      const [{ line }] = result.explain(at).origins;
      expect([truth, undefined]).toContain(line);
      count.keys++;
      if (line) count.found++;
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 5 });
  expect(count.found / count.keys).toBeGreaterThan(0.6);
});

describe('published presets', () => {
  const project = (name) =>
    folder({
      '.xrc': { extends: [name] },
      node_modules: link(join(ROOT, 'examples/node_modules')),
    });
  const OPTIONS = {
    name: 'x',
    presets: 'extends',
    plugins: false,
    overrides: { extends: { resolve: { prefix: false } } },
  };

  test.each([
    'eslint-config-airbnb',
    'eslint-config-standard',
    'eslint-config-xo',
    'eslint-config-prettier',
    'stylelint-config-standard',
    'stylelint-config-standard-scss',
    '@commitlint/config-conventional',
  ])('every rule of %s has its line, and the source has its name there', async (name) => {
    const { config, explain } = await loadConfig({ ...OPTIONS, cwd: project(name) });
    const rules = Object.keys(config.rules);
    expect(rules.length).toBeGreaterThan(10);
    for (const rule of rules) {
      for (const { filepath, line, column } of explain(['rules', rule]).origins) {
        const lines = fs.readFileSync(filepath, 'utf8').split('\n');
        const source = lines[line - 1]?.slice(column - 1);
        expect(/^["']?([^"':]+)["']?:/.exec(source)?.[1], `${filepath}:${line}`).toBe(rule);
      }
    }
  });

  test('the parser loads when a line is asked for, and parses each file once', () => {
    const script = `const { loadConfigSync } = require(${JSON.stringify(LIBRARY)});
      const parserPath = path.join(${JSON.stringify(LIBRARY)}, '../vendor/babel-parser.js');
      const { config, explain } = loadConfigSync(${JSON.stringify(OPTIONS)});
      const wasLoaded = parserPath in require.cache, parser = require(parserPath), { parse } = parser, texts = [];
      parser.parse = (text, options) => (options.sourceType === 'module' && texts.push(text), parse(text, options));
      for (const rule of Object.keys(config.rules)) explain(['rules', rule]);
      console.log(JSON.stringify({ wasLoaded, parses: texts.length, files: new Set(texts).size }))`;
    const { wasLoaded, parses, files } = JSON.parse(
      node(['-e', script], { cwd: project('eslint-config-airbnb') }).stdout,
    );
    expect({ wasLoaded, parses }).toEqual({ wasLoaded: false, parses: files });
    expect(files).toBeGreaterThan(8);
  });
});

test('exConfig reads no source', () => {
  const baseDirectory = folder({ 'p.js': `module.exports = { a: { $remove: 1 } }` });
  expect(() => exConfigSync({ presets: './p' }, { baseDirectory })).toThrow(/p\.js: At "a"/);
});
