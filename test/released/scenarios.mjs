// Random layers and options, and a way to see all that a call does with them.
import fc from 'fast-check';
import { PROCESSORS, SEEDED, write } from '../setup.mjs';

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const rarely = (rare, usual, odds) =>
  fc.oneof({ weight: odds, arbitrary: usual }, { weight: 1, arbitrary: rare });
const listOf = (item, maxLength = 3) => fc.array(item, { maxLength });
const key = fc.constantFrom('a', 'b', 'c');
const scalar = fc.oneof(fc.nat(2), fc.constantFrom('a', 'b', true, null));
const objectOf = (value) => listOf(fc.tuple(key, value)).map(Object.fromEntries);

function valueOf(depth) {
  if (depth === 0) return scalar;
  const inner = valueOf(depth - 1);
  const marker = fc.oneof(
    inner.map(($replace) => ({ $replace })),
    listOf(fc.oneof(key, scalar)).map(($remove) => ({ $remove })),
  );
  const wrong = fc.constantFrom({ $remove: 1 }, { $replace: 1, a: 1 });
  const usual = fc.oneof(scalar, listOf(inner), objectOf(inner), objectOf(inner), marker);
  return rarely(wrong, usual, 1000);
}

const PRESETS = ['./p0.json', './p1.json', './p2.json'];
const plugin = fc.constantFrom('./x.cjs', './y.cjs');
const plugins = fc.oneof(
  listOf(fc.oneof(plugin, fc.tuple(plugin, fc.constantFrom(false, { n: 1 })))),
  listOf(plugin).map(($remove) => ({ $remove })),
  listOf(plugin).map(($replace) => ({ $replace })),
);

const joined = ([a, b]) => ({ ...a, ...b });
export const FILES = ['a.js', 'b.ts', 'src/a.js', 'src/a.test.js', 'src/deep/b.ts', 'lib/.c.js'];
const pattern = fc.constantFrom(
  '*.js',
  '*.{ts,js}',
  'src/**',
  '**/*.test.js',
  'lib/',
  '!*.ts',
  'a.js',
  './src/*',
);
const patterns = fc.oneof(pattern, listOf(pattern, 2));
const condition = some({ files: patterns, ignores: patterns });

/** A layer lists later presets, and now and then one that is missing or leads back. */
function layerOf(first, hasSections, mayHaveEnv = true) {
  const usual =
    first < PRESETS.length ? fc.constantFrom(...PRESETS.slice(first)) : fc.constant(null);
  const id = rarely(fc.constantFrom('./gone', PRESETS[0], 5), usual, 200);
  const entry = id.chain((it) =>
    fc.constantFrom(it, it, it && [it, { n: 1 }], it && hasSections ? [it, false] : it),
  );
  const section = mayHaveEnv && layerOf(first, hasSections, false);
  const special = some({
    presets: listOf(entry, 2),
    plugins,
    ...(section && { $env: some({ on: section, off: section }) }),
    ...(section &&
      hasSections && { overrides: listOf(fc.tuple(section, condition).map(joined), 2) }),
  });
  const layer = fc.tuple(objectOf(valueOf(3)), special).map(joined);
  const atTheTop = fc.oneof(
    layer.map(($replace) => ({ $replace })),
    listOf(key).map(($remove) => ({ $remove })),
  );
  return rarely(atTheTop, layer, 20);
}

const processor = rarely(fc.constant('custom'), fc.constantFrom(...PROCESSORS), 6);
const hook = rarely(fc.constant(true), fc.constant(false), 3);

function overridesOf(depth, more) {
  const inner = depth > 0 && { overrides: overridesOf(depth - 1, more) };
  const override = some({ processor, preprocessor: hook, validator: hook, ...more, ...inner });
  return listOf(fc.tuple(fc.constantFrom('a', 'b', '*', 'plugins'), override), 2).map(
    Object.fromEntries,
  );
}

/** `isWide` adds what the first release lacks: sections, `path`, `invoke` and `dedupe: 'replace'`. */
export const scenarioOf = (isWide) =>
  fc.record({
    isWide: fc.constant(isWide),
    file: fc.constantFrom(undefined, ...FILES),
    invokes: isWide ? hook : fc.constant(false),
    tops: fc.array(layerOf(0, isWide), { minLength: 1, maxLength: 3 }),
    presets: fc.tuple(...PRESETS.map((_, index) => layerOf(index + 1, isWide))),
    args: rarely(listOf(fc.constantFrom('--a=1', '--b.a=2', '--c=a,b')), fc.constant([]), 4),
    throwAt: rarely(fc.nat(20), fc.constant(-1), 10),
    options: some({
      processor,
      overrides: overridesOf(2, isWide && { path: fc.constantFrom('file', 'root') }),
      preprocessor: fc.constantFrom(false, true, 'renames'),
      validator: hook,
      postProcessor: hook,
      dedupe: isWide ? fc.constantFrom(false, true, 'replace') : fc.boolean(),
      defaults: objectOf(
        fc.oneof(scalar, listOf(scalar), objectOf(fc.oneof(scalar, listOf(scalar)))),
      ),
    }),
  });

const HOOKS = {
  true: ({ value }) => value,
  renames: ({ value: { c, ...rest } }) => (c === undefined ? rest : { ...rest, b: c }),
  custom: ({ current, value }) =>
    Object.freeze(value?.constructor === Object ? { ...current, ...value } : value),
};

/** The options with real hooks, which note their calls, where the scenario asks for one. */
function withHooks(options, note) {
  const entries = Object.entries(options).map(([name, given]) => {
    if (name === 'overrides') {
      const inner = Object.entries(given).map(([at, override]) => [at, withHooks(override, note)]);
      return [name, Object.fromEntries(inner)];
    }
    const act = /rocessor|validator/.test(name) && HOOKS[given];
    return [name, act ? (parameters) => (note(name, parameters), act(parameters)) : given];
  });
  return Object.fromEntries(entries);
}

/** As text, so that the order of keys counts. */
export const asText = (value) =>
  JSON.stringify(value, (_, it) => (it === undefined ? '(none)' : it));

export function observe({ options, throwAt, isWide, file, invokes }, run) {
  const calls = [];
  const note = (name, { value, current, config, dirname, key, filepath }) => {
    calls.push(asText({ name, value, current, config, dirname, key, filepath }));
    if (calls.length === throwAt) throw new Error('refused');
  };
  const all = {
    ...withHooks(options, note),
    envName: 'on',
    ...(isWide && { sections: true, file }),
  };
  if (invokes) {
    all.invoke = (value, parameters) => (note('invoke', { ...parameters, value }), value);
    all.overrides = { ...all.overrides, presets: { invoke: all.invoke } };
  }
  try {
    return { calls, result: run(all) };
  } catch ({ code, filepath, line, path, chain, message }) {
    // A hook's error has gained a line that says where its key was set. The other lines stay.
    const lines = message.replace(/\n(?:written at|set by): .*/, '');
    return { calls, error: code ? { code, filepath, line, path, chain } : { message: lines } };
  }
}

export function install(cwd, { tops, presets }) {
  presets.forEach((value, index) => write(cwd, { [PRESETS[index]]: value }));
  tops.forEach((value, index) => write(cwd, { [`top${index}.json`]: value }));
}

export const PLUGINS = {
  'x.cjs': 'module.exports = ({ options }) => ({ name: "x", options })',
  'y.cjs': 'module.exports = { name: "y" }',
};
export const RUNS = { ...SEEDED, numRuns: SEEDED.numRuns * 10 };
