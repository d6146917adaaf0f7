// What runs again, and what stays one copy. Each story has a process of its own, as Node forgets nothing.
import { describe, expect, test } from 'vitest';
import { folder, LIBRARY, link, node } from '../setup.mjs';

/** Runs `story`, in which `load()` gives a config or an error's code, and gives what it returns. */
function tell(method, files, story, ...flags) {
  const script = `const presetry = require(${JSON.stringify(LIBRARY)});
    const loader = presetry.createLoader({ name: 'example' });
    const load = async (file) => { try { return (await loader.${method}(file)).config } catch (error) { return error.code ?? error.message } };
    const save = (name, text) => { fs.mkdirSync(path.dirname(name), { recursive: true }); fs.writeFileSync(name, text) };
    globalThis.runs = [];
    (async () => { ${story} })().then((it) => console.log(JSON.stringify(it)))`;
  const { stdout, stderr } = node(['--no-warnings', ...flags, '-e', script], {
    cwd: folder(files),
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const OWN_REQUIRE = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`;

describe.each(['load', 'loadSync'])('%s', (method) => {
  test.each([
    [
      'createRequire in JavaScript',
      'example.config.mjs',
      `${OWN_REQUIRE} export default { ...require('./v.cjs') }`,
      'v.cjs',
      'exports.v = N',
    ],
    [
      'createRequire in TypeScript',
      'example.config.ts',
      `${OWN_REQUIRE} export default { ...require('./v.json') }`,
      'v.json',
      '{ "v": N }',
    ],
    [
      'an import of CommonJS',
      'example.config.mjs',
      `import { v } from './v.cjs'; export default { v }`,
      'v.cjs',
      'exports.v = N',
    ],
    [
      'a require of an ES module',
      'example.config.cjs',
      `exports.v = require('./v.mjs').v`,
      'v.mjs',
      'export const v = N',
    ],
    [
      'JavaScript under TypeScript',
      'example.config.ts',
      `import { v } from './v.mjs'; export default { v }`,
      'v.mjs',
      'export const v = N',
    ],
    [
      'a require in a function',
      'example.config.cjs',
      `module.exports = () => ({ ...require('./' + 'v.js') })`,
      'v.js',
      'exports.v = N',
    ],
    [
      'an imports map',
      'example.config.mjs',
      `export { default } from '#v'`,
      'package.json',
      '{ "imports": { "#v": "./N.mjs" } }',
    ],
    [
      'an imports map, for require',
      'example.config.cjs',
      `exports.v = require('#v').default.v`,
      'package.json',
      '{ "imports": { "#v": "./N.mjs" } }',
    ],
    [
      'an imports map, for a preset',
      '.examplerc',
      `presets: '#v'`,
      'package.json',
      '{ "imports": { "#v": "./N.mjs" } }',
    ],
  ])('clear forgets %s', (_, name, code, edited, text) => {
    const versions = Object.fromEntries(
      [1, 2, 3].map((v) => [`${v}.mjs`, `export default { v: ${v} }`]),
    );
    const story = `const all = [];
      for (const n of [1, 2, 3]) { save('${edited}', ${JSON.stringify(text)}.replace('N', n)); all.push(await load()); loader.clear() }
      return all`;
    expect(
      tell(method, { [name]: code, [edited]: text.replace('N', 1), ...versions }, story),
    ).toEqual([{ v: 1 }, { v: 2 }, { v: 3 }]);
  });

  test('what a function requires long after the load is of the same load', () => {
    const files = {
      'example.config.cjs': `exports.f = () => require('./v.js').v`,
      'v.js': 'exports.v = 1',
    };
    const story = `(await load()).f(); save('v.js', 'exports.v = 2'); loader.clear(); return [(await load()).f(), require('./v.js').v]`;
    expect(tell(method, files, story)).toEqual([2, 1]);
  });

  test.each(['cjs', 'mjs'])(
    'the tool keeps its own copy of a file that a .%s config uses',
    (extension) => {
      const code = {
        cjs: `exports.v = require('./own.cjs').v`,
        mjs: `import own from './own.cjs'; export default { v: own.v }`,
      };
      const story = `await load(); const own = require('./own.cjs'); save('own.cjs', 'exports.v = 2'); loader.clear();
      let kept = true; const timer = setInterval(() => (kept &&= require('./own.cjs') === own));
      const config = await load(); clearInterval(timer);
      return [config, kept, require('./own.cjs') === own, presetry.loadConfigSync({ name: 'example' }).config]`;
      expect(
        tell(
          method,
          { [`example.config.${extension}`]: code[extension], 'own.cjs': 'exports.v = 1' },
          story,
        ),
      ).toEqual([{ v: 2 }, true, true, { v: 1 }]);
    },
  );

  test.each([
    [
      'CommonJS',
      'example.config.cjs',
      `exports.v = require('kit').v`,
      `runs.push('kit'); require('./other.js'); exports.v = require('./' + 'v.js').v`,
      'exports.v = N',
    ],
    [
      'an ES module',
      'example.config.mjs',
      `import { v } from 'kit'; export default { v }`,
      `import './other.js'; runs.push('kit'); export * from './v.js'`,
      'export const v = N',
    ],
    [
      'under TypeScript',
      'example.config.ts',
      `import { v } from 'kit'; export default { v }`,
      `import './other.js'; runs.push('kit'); export * from './v.js'`,
      'export const v = N',
    ],
    [
      'a preset',
      '.examplerc',
      'presets: module:kit',
      `runs.push('kit'); require('./other.js'); exports.v = require('./v.js').v`,
      'exports.v = N',
    ],
  ])(
    'a linked package runs again, whole, only when it has changed: %s',
    (_, name, code, index, value) => {
      const files = {
        [name]: code,
        'kit/package.json': {},
        'kit/index.js': index,
        'kit/other.js': `runs.push('other')`,
        'node_modules/kit': link('../kit'),
      };
      const story = `const all = [];
      for (const n of [1, 1, 2, 2, 3]) { save('kit/v.js', '${value}'.replace('N', n)); all.push([(await load()).v, runs.splice(0).length]); loader.clear() }
      return all`;
      expect(tell(method, files, story)).toEqual([
        [1, 2],
        [1, 0],
        [2, 2],
        [2, 0],
        [3, 2],
      ]);
    },
  );

  test.each(['mjs', 'cjs', 'ts'])(
    'a failure forgets only the .%s code that failed, or was mended',
    (type) => {
      const uses = (...names) =>
        names.map((it) => (type === 'cjs' ? `require('${it}');` : `import '${it}';`)).join('');
      const gives = type === 'cjs' ? 'module.exports =' : 'export default';
      const files = {
        [`a/example.config.${type}`]: `${uses(`../good.${type}`)} runs.push('a'); ${gives} { a: 1 }`,
        [`b/example.config.${type}`]: `${uses(`../good.${type}`, `./fine.${type}`, `./bad.${type}`)} runs.push('b'); ${gives} { presets: globalThis.listed }`,
        [`good.${type}`]: `runs.push('good')`,
        [`b/fine.${type}`]: `runs.push('fine')`,
        [`b/bad.${type}`]: `if (!globalThis.mended) throw new Error('no'); globalThis.listed = './gone'`,
      };
      const story = `const all = [await load('a/x'), await load('b/x')];
      globalThis.mended = true; all.push(await load('b/x'), await load('b/x'));
      save('b/bad.${type}', 'globalThis.listed = []'); all.push(await load('b/x'), await load('a/x'));
      return [all, runs]`;
      expect(tell(method, files, story)).toEqual([
        [{ a: 1 }, 'LOAD_FAILED', 'MODULE_NOT_FOUND', 'MODULE_NOT_FOUND', {}, { a: 1 }],
        ['good', 'a', 'fine', 'b', 'b'],
      ]);
    },
  );

  test('CommonJS that throws under an ES module does not end the process', () => {
    const files = { 'example.config.mjs': `export { default } from './h.cjs'`, 'h.cjs': 'oops' };
    const story = `const all = [await load(), await load()]; await new Promise((done) => setTimeout(done, 20)); return all`;
    expect(tell(method, files, story)).toEqual(['LOAD_FAILED', 'LOAD_FAILED']);
  });

  test('a file that a helper could not import is found once it is there', () => {
    const files = {
      'example.config.mjs': `export { default } from './h.mjs'`,
      'h.mjs': `export { default } from './new.mjs'`,
    };
    expect(
      tell(
        method,
        files,
        `const first = await load(); save('new.mjs', 'export default { a: 1 }'); return [first, await load()]`,
      ),
    ).toEqual(['LOAD_FAILED', { a: 1 }]);
  });
});

test("the process's hooks apply after clear, and see no URL of ours", () => {
  const files = {
    'register.mjs': `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url)`,
    'hooks.mjs': `export const resolve = (id, context, next) => next(context.parentURL?.endsWith('config.mjs') ? id.replace('dev', 'prod') : id, context);
      export const load = (url, context, next) => url.endsWith('.txt') ? { format: 'module', source: 'export default 2', shortCircuit: true } : next(url, context)`,
    'example.config.mjs': `import a from './dev.mjs'; import b from './b.txt'; export default { a, b }`,
    'dev.mjs': 'export default 0',
    'prod.mjs': 'export default 1',
    'b.txt': '',
  };
  const story = `const first = await load(); loader.clear(); return [first, await load()]`;
  expect(tell('load', files, story, '--import', './register.mjs')).toEqual([
    { a: 1, b: 2 },
    { a: 1, b: 2 },
  ]);
});

test('import() in CommonJS gives the new file after clear', () => {
  const files = {
    'example.config.cjs': `module.exports = async () => ({ a: (await import('./a.mjs')).a, b: (await import('./b.cjs')).b })`,
  };
  const story = `const all = [];
    for (const n of [1, 2, 3]) { save('a.mjs', 'export const a = ' + n); save('b.cjs', 'exports.b = ' + n); all.push(await load()); loader.clear() }
    return all`;
  expect(tell('load', files, story)).toEqual([1, 2, 3].map((n) => ({ a: n, b: n })));
});

test.each([
  ['exConfig', './c.cjs'],
  ['exConfig', './c.ts'],
  ['exConfigSync', './c.cjs'],
  ['exConfigSync', './c.ts'],
  ['exConfigSync', './s.mjs'],
])('%s may load %s while another call imports the same module', (name, preset) => {
  const story = `const all = new Set();
    for (let delay = 0; delay < 40; delay++) {
      save(delay + '/s.mjs', 'import "./deep.mjs"; export default { c: 1 }');
      save(delay + '/deep.mjs', '');
      save(delay + '/t.mjs', 'import s from "./s.mjs"; export default { t: await s.c }');
      save(delay + '/c.cjs', 'module.exports = require("./s.mjs").default');
      save(delay + '/c.ts', 'export { default } from "./s.mjs"');
      const options = { baseDirectory: path.resolve(String(delay)) };
      const late = async () => { for (let n = 0; n < delay; n++) await new Promise(setImmediate); return presetry.${name}({ presets: '${preset}' }, options) };
      all.add(JSON.stringify(await Promise.all([presetry.exConfig({ presets: './t.mjs' }, options), late()]).catch((error) => error.message)));
    }
    return [...all].map((it) => JSON.parse(it))`;
  expect(tell('load', {}, story)).toEqual([[{ t: 1 }, { c: 1 }]]);
});

test('configs that import the same broken CommonJS, at once or later, all fail, and the process lives', () => {
  const cwd = folder({
    'a.mjs': "import q from './q.cjs'; export default { q };",
    'b.mjs': "import q from './q.cjs'; export default { q };",
    'c.mjs': "import q from './q.cjs'; export default { q };",
    'q.cjs': 'throw new Error("broken");',
  });
  const script = `const { from, loadConfig } = require(${JSON.stringify(LIBRARY)});
    const load = (file) => loadConfig({ name: 'x', sources: [from.file(file)] }).catch((error) => error.code);
    Promise.all(['a.mjs', 'b.mjs'].map(load)).then((codes) =>
      setTimeout(async () => setTimeout(console.log, 20, [...codes, await load('c.mjs')].join()), 20));`;
  expect(node(['-e', script], { cwd })).toMatchObject({
    status: 0,
    stdout: 'LOAD_FAILED,LOAD_FAILED,LOAD_FAILED\n',
  });
});
