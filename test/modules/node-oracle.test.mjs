// Node itself is the oracle: for module graphs, and for finding packages.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder, LIBRARY, link, node, SEEDED } from '../setup.mjs';

const PRESETRY = `const presetry = require(${JSON.stringify(LIBRARY)});`;

function runScript(cwd, script, ...flags) {
  const { stdout, stderr } = node([...flags, '--no-warnings', '-e', PRESETRY + script], {
    cwd,
    maxBuffer: 2 ** 26,
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const moduleOf = (kind) =>
  fc.record({
    kind,
    imports: fc.array(
      fc.tuple(
        fc.nat(4),
        fc.constantFrom('default', 'named', 'namespace', 'hoisted', 'effect', 'all'),
      ),
      { maxLength: 3 },
    ),
    wait: fc.constantFrom('', '', '', 'await 0;', 'await new Promise(setImmediate);'),
  });
const other = moduleOf(fc.constantFrom('ts', 'ts', 'ts', 'mjs', 'cjs', 'transpiled', 'json'));
const graph = fc.tuple(moduleOf(fc.constant('ts')), other, other, other, other);

/** The files of a graph; with `typed` off, each TypeScript file as an .mjs file. */
function filesOf(modules, typed) {
  const extensions = { ts: typed ? 'ts' : 'mjs', transpiled: 'cjs' };
  const nameOf = (n) => `m${n}.${extensions[modules[n].kind] ?? modules[n].kind}`;
  const sourceOf = ({ kind, imports, wait }, n) => {
    if (kind === 'json') return `{ "n": ${n} }`;
    if (kind === 'cjs' || kind === 'transpiled') {
      const flag =
        kind === 'transpiled'
          ? 'Object.defineProperty(exports, "__esModule", { value: true });'
          : '';
      return `${flag} log(${n}); exports.default = 'd${n}'; exports.named${n} = ${n}; exports.hoisted${n} = () => ${n};`;
    }
    const parts = imports.map(([to, form], at) => {
      const from = `'./${nameOf(to)}'`;
      if (modules[to].kind === 'json')
        return [`import v${at} from ${from} with { type: 'json' };`, `v${at}`];
      return {
        default: [`import v${at} from ${from};`, `v${at}`],
        named: [`import { named${to} as v${at} } from ${from};`, `v${at}`],
        namespace: [
          `import * as v${at} from ${from};`,
          `v${at}.named${to}, 'named${(to + 1) % 5}' in v${at}`,
        ],
        hoisted: [`import { hoisted${to} as v${at} } from ${from};`, `v${at}()`],
        effect: [`import ${from};`, 0],
        all: [`export * from ${from};`, 0],
      }[form];
    });
    const type = kind === 'ts' && typed ? ': number' : '';
    return `log(${n}); ${wait} log(-${n});
      export const named${n}${type} = ${n};
      export default { m${n}: [${parts.map(([, use]) => use)}] };
      export function hoisted${n}()${type} { return ${n} }
      ${parts.map(([statement]) => statement).join('\n')}`;
  };
  return modules.map((module, n) => [nameOf(n), sourceOf(module, n)]);
}

test('a graph with TypeScript in it runs as the same graph of .mjs files does under import()', () => {
  const graphs = fc.sample(graph, { ...SEEDED, numRuns: SEEDED.numRuns * 2 });
  const files = graphs.flatMap((modules, n) =>
    ['node', 'async', 'sync'].flatMap((copy) =>
      filesOf(modules, copy !== 'node').map(([name, text]) => [`${n}/${copy}/${name}`, text]),
    ),
  );
  const outcomes = runScript(
    folder(Object.fromEntries(files)),
    `async function observe(run) {
      const order = [];
      globalThis.log = (it) => order.push(Object.is(it, -0) ? '-0' : it);
      const outcome = await run().then((value) => ({ value }), (error) => ({ error: error.cause?.name ?? error.code ?? error.name }));
      for (let turn = 0; turn < 8; turn++) await new Promise(setImmediate);
      return { ...outcome, order };
    }
    (async () => {
      const all = [];
      for (let n = 0; n < ${graphs.length}; n++) all.push([
        await observe(async () => (await import('./' + n + '/node/m0.mjs')).default),
        await observe(() => presetry.exConfig({ presets: './' + n + '/async/m0.ts' })),
        await observe(async () => presetry.exConfigSync({ presets: './' + n + '/sync/m0.ts' })),
      ]);
      console.log(JSON.stringify(all));
    })()`,
  );
  outcomes.forEach(([theirs, ours, oursSync], n) => {
    const modules = graphs[n];
    const reached = new Set([0]);
    const isEs = (at) => ['ts', 'mjs'].includes(modules[at].kind);
    for (const at of reached) if (isEs(at)) for (const [to] of modules[at].imports) reached.add(to);
    const waiting = [...reached].filter((at) => isEs(at) && modules[at].wait);
    // A file that waits and that Node runs starts a moment later than it would in one graph.
    const isInOrder = waiting.every((at) => modules[at].kind === 'ts');
    const comparable = (it) =>
      isInOrder ? it : { ...it, order: it.error ? [] : it.order.toSorted() };
    const shown = JSON.stringify(filesOf(modules, true), null, 1);
    expect(comparable(ours), shown).toEqual(comparable(theirs));
    expect(oursSync, shown).toEqual(
      waiting.length > 0 ? { error: 'ASYNC_REQUIRED', order: [] } : theirs,
    );
  });
  expect(outcomes.filter(([{ value }]) => value).length).toBeGreaterThan(graphs.length / 3);
}, 180_000);

const target = fc.constantFrom('./index.js', './lib/a.js', './b.json', './gone.js');
const conditional = fc.dictionary(
  fc.constantFrom('require', 'node', 'custom', 'module-sync', 'browser', 'default'),
  target,
  { minKeys: 1 },
);
const manifest = fc.record(
  {
    name: fc.constantFrom('p', 'other'),
    main: fc.constantFrom('lib/a', './lib', 'b', 'gone', '.'),
    exports: fc.oneof(
      target,
      conditional,
      fc.record(
        {
          '.': fc.oneof(target, conditional),
          './a': target,
          './*': fc.constantFrom('./lib/*.js', null),
        },
        { requiredKeys: [] },
      ),
    ),
  },
  { requiredKeys: [] },
);
const packageOf = fc.record({
  manifest: fc.option(manifest),
  files: fc.subarray([
    'index.js',
    'index.yaml',
    'lib/a.js',
    'lib/index.js',
    'a.js',
    'a.yaml',
    'b.json',
  ]),
  isLinked: fc.boolean(),
  hasLoneFile: fc.constantFrom(false, false, false, true),
});
const layout = fc.tuple(
  fc.option(packageOf, { freq: 3 }),
  fc.option(packageOf, { freq: 3 }),
  packageOf,
);
const IDS = [
  'p',
  'p/',
  'p/a',
  'p/lib',
  'p/lib/a',
  '.',
  '..',
  './lib',
  './lib/',
  './lib/..',
  '../app',
  './node_modules/p',
];

test.each([[[]], [['--conditions', 'custom']]])(
  'where Node finds a file, we find the same, with %j',
  (flags) => {
    const layouts = fc.sample(layout, { ...SEEDED, numRuns: SEEDED.numRuns / 2 });
    const files = {};
    layouts.forEach((packages, n) => {
      files[`${n}/app/.keep`] = files[`${n}/app.json`] = '';
      ['app', 'app/node_modules/p', 'node_modules/p'].forEach((place, at) => {
        if (!packages[at]) return;
        const { manifest, files: names, isLinked, hasLoneFile } = packages[at];
        const real = at > 0 && isLinked && process.platform !== 'win32' ? `store/${at}` : place;
        for (const name of ['.keep', ...names]) files[`${n}/${real}/${name}`] = '';
        if (manifest) files[`${n}/${real}/package.json`] = manifest;
        if (hasLoneFile) files[`${n}/${place}.js`] = '';
        if (real !== place)
          files[`${n}/${place}`] = link(`${'../'.repeat(place.split('/').length - 1)}${real}`);
      });
    });
    const answers = runScript(
      folder(files),
      `const answers = [];
    const attempt = (find) => { try { return find() } catch { return null } };
    const invoke = (_, { filepath }) => ({ filepath });
    for (let n = 0; n < ${layouts.length}; n++) for (const id of ${JSON.stringify(IDS)}) {
      const baseDirectory = path.resolve(n + '/app');
      const theirs = attempt(() => require('module').createRequire(baseDirectory + '/x').resolve(id));
      const ours = attempt(() => presetry.exConfigSync({ presets: id }, { baseDirectory, overrides: { presets: { invoke } } }).filepath);
      if (theirs) answers.push({ n, id, theirs, ours });
    }
    console.log(JSON.stringify(answers))`,
      ...flags,
    );
    expect(answers.length).toBeGreaterThan(layouts.length);
    for (const { n, id, theirs, ours } of answers)
      expect(ours, `${id} in ${JSON.stringify(layouts[n])}`).toBe(theirs);
  },
  180_000,
);
