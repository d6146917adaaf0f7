// "Programs keep working": on random layers, this build does what the released one did.
import fc from 'fast-check';
import * as current from 'presetry';
import { beforeAll, expect, test } from 'vitest';
import { folder, PROCESSORS, SEEDED, write } from '../setup.mjs';
import { buildRelease } from './oracle.mjs';

let released;
beforeAll(() => void (released = buildRelease()));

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

/** A layer lists later presets, and now and then one that is missing or leads back. */
function layerOf(first, mayHaveEnv = true) {
  const usual =
    first < PRESETS.length ? fc.constantFrom(...PRESETS.slice(first)) : fc.constant(null);
  const id = rarely(fc.constantFrom('./gone', PRESETS[0], 5), usual, 200);
  const entry = id.chain((it) => fc.constantFrom(it, it, it && [it, { n: 1 }]));
  const section = mayHaveEnv && layerOf(first, false);
  const special = some({
    presets: listOf(entry, 2),
    plugins,
    ...(section && { $env: some({ on: section, off: section }) }),
  });
  const layer = fc.tuple(objectOf(valueOf(3)), special).map(([a, b]) => ({ ...a, ...b }));
  const atTheTop = fc.oneof(
    layer.map(($replace) => ({ $replace })),
    listOf(key).map(($remove) => ({ $remove })),
  );
  return rarely(atTheTop, layer, 20);
}

const processor = rarely(fc.constant('custom'), fc.constantFrom(...PROCESSORS), 6);
const hook = rarely(fc.constant(true), fc.constant(false), 3);

function overridesOf(depth) {
  const inner = depth > 0 && { overrides: overridesOf(depth - 1) };
  const override = some({ processor, preprocessor: hook, validator: hook, ...inner });
  return listOf(fc.tuple(fc.constantFrom('a', 'b', '*', 'plugins'), override), 2).map(
    Object.fromEntries,
  );
}

const scenario = fc.record({
  tops: fc.array(layerOf(0), { minLength: 1, maxLength: 3 }),
  presets: fc.tuple(...PRESETS.map((_, index) => layerOf(index + 1))),
  args: rarely(listOf(fc.constantFrom('--a=1', '--b.a=2', '--c=a,b')), fc.constant([]), 4),
  throwAt: rarely(fc.nat(20), fc.constant(-1), 10),
  options: some({
    processor,
    overrides: overridesOf(2),
    preprocessor: fc.constantFrom(false, true, 'renames'),
    validator: hook,
    postProcessor: hook,
    dedupe: fc.boolean(),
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
const asText = (value) => JSON.stringify(value, (_, it) => (it === undefined ? '(none)' : it));

function observe({ options, throwAt }, run) {
  const calls = [];
  const note = (name, { value, current, config, dirname, key, filepath }) => {
    calls.push(asText({ name, value, current, config, dirname, key, filepath }));
    if (calls.length === throwAt) throw new Error('refused');
  };
  try {
    return { calls, result: run({ ...withHooks(options, note), envName: 'on' }) };
  } catch ({ code, filepath, line, path, chain, message }) {
    return { calls, error: code ? { code, filepath, line, path, chain } : { message } };
  }
}

function install(cwd, { tops, presets }) {
  presets.forEach((value, index) => write(cwd, { [PRESETS[index]]: value }));
  tops.forEach((value, index) => write(cwd, { [`top${index}.json`]: value }));
}

const PLUGINS = {
  'x.cjs': 'module.exports = ({ options }) => ({ name: "x", options })',
  'y.cjs': 'module.exports = { name: "y" }',
};
const RUNS = { ...SEEDED, numRuns: SEEDED.numRuns * 10 };

test('exConfigSync gives the same config, hook calls and errors', () => {
  const baseDirectory = folder(PLUGINS);
  const property = fc.property(scenario, (it) => {
    install(baseDirectory, it);
    const [ours, theirs] = [current, released].map(({ exConfigSync }) =>
      observe(it, (options) => asText(exConfigSync(it.tops[0], { ...options, baseDirectory }))),
    );
    expect(ours).toEqual(theirs);
  });
  fc.assert(property, RUNS);
});

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path];
  const inner = Object.entries(value).map(([name, item]) =>
    pathsIn(item, [...path, Array.isArray(value) ? Number(name) : name]),
  );
  return [path, ...inner.flat()];
}

const withoutLines = ({ origins }) =>
  origins.map((origin) => ({
    ...origin,
    line: 0,
    column: 0,
    ...(origin.source === 'argv' && { name: '' }),
  }));

const UNSET = ['a', 'b', 'c'].flatMap((first) => [[first], [first, 'a'], [first, 'b']]);

test('loadConfigSync gives the same config, hook calls, errors, layers and origins', () => {
  const cwd = folder(PLUGINS);
  const property = fc.property(scenario, (it) => {
    install(cwd, it);
    const [ours, theirs] = [current, released].map(({ from, loadConfigSync }) => {
      const sources = [from.file(it.tops.map((_, n) => `top${n}.json`)), from.argv(it.args)];
      return observe(it, (options) => loadConfigSync({ ...options, name: 'x', cwd, sources }));
    });
    // Of two flags that are both wrong, either may be named.
    for (const { error } of [ours, theirs])
      if (error?.code === 'INVALID_VALUE' && it.args.length > 1) delete error.path;
    expect({ ...ours, result: asText(ours.result) }).toEqual({
      ...theirs,
      result: asText(theirs.result),
    });
    if (!theirs.result) return;
    for (const path of [...pathsIn(theirs.result.config), ...UNSET]) {
      // The release placed a renamed value at the key, or the flag, that it moved to, which was wrong.
      const shown = ({ result }) => {
        const explanation = result.explain(path);
        // It also took a plugin that had been replaced or removed for one that applied.
        const hasLostPlugins = result.layers.some(({ plugins }) =>
          plugins.some(({ action }) => action !== 'add'),
        );
        for (const origin of hasLostPlugins && path.join() === 'plugins' ? explanation.origins : [])
          Object.assign(origin, { overridden: undefined, overriddenItems: undefined });
        return it.options.preprocessor === 'renames' ? withoutLines(explanation) : explanation;
      };
      expect(shown(ours)).toEqual(shown(theirs));
    }
  });
  fc.assert(property, RUNS);
});
