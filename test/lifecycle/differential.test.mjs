// ex-config 5 is the oracle, on input that keeps clear of the corrections.
import * as oracle from 'ex-config';
import fc from 'fast-check';
import * as presetry from 'presetry';
import { expect, test } from 'vitest';
import { folder, SEEDED } from '../setup.mjs';

const scalar = fc.oneof(fc.nat(5), fc.boolean(), fc.constantFrom('a', 'b'));
const list = fc.array(fc.oneof(scalar, fc.record({ id: scalar })), { maxLength: 2 });
const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const object = optional({ x: scalar, y: scalar, list: fc.oneof(list) });
const entry = (id) => fc.oneof(id, fc.tuple(id), fc.tuple(id, fc.record({ level: scalar })));
const NAMES = ['a', '@example/b', '@other/c', 'module:d', 'example-preset-e'];
const PACKAGES = [
  'example-preset-a',
  '@example/preset-b',
  '@other/example-preset-c',
  'd',
  'example-preset-e',
];

/** A layer lists only later presets, so there is no cycle. */
const layer = (from) =>
  optional({
    scalar: fc.oneof(scalar, fc.constant(null)),
    list,
    object,
    ...(from < NAMES.length && {
      PRESETS: fc.array(entry(fc.constantFrom(...NAMES.slice(from))), { maxLength: 3 }),
    }),
    plugins: fc.array(entry(fc.constantFrom('object', 'function')), { maxLength: 2 }),
  });

const scenario = fc.record({
  top: layer(0),
  presets: fc.tuple(
    ...NAMES.map((_, index) =>
      fc.tuple(layer(index + 1), fc.constantFrom('object', 'function', 'transpiled')),
    ),
  ),
  presetsKey: fc.constantFrom('presets', 'extends'),
  hasPlugins: fc.boolean(),
  hooks: fc.subarray(['preprocessor', 'validator', 'processor', 'postProcessor']),
  keyHooks: fc.subarray(['preprocessor', 'validator', 'processor']),
  hookedKey: fc.constantFrom('object', 'plugins', 'scalar'),
  listProcessor: fc.constantFrom(undefined, 'arrayPush', 'arrayConcat', 'automatic'),
  objectProcessor: fc.constantFrom(undefined, 'mergeDeep'),
  throwAt: fc.option(fc.nat(25), { freq: 2 }),
});

function install({ presets, presetsKey }) {
  const files = {
    'node_modules/example-plugin-object/index.js': 'module.exports = { name: "object" }',
    'node_modules/example-plugin-function/index.js':
      'module.exports = (it) => (it.api.note("plugin", it), { options: it.options })',
  };
  presets.forEach(([value, style], index) => {
    const json = JSON.stringify(value).replace('PRESETS', presetsKey);
    files[`node_modules/${PACKAGES[index]}/index.js`] = {
      object: `module.exports = ${json}`,
      function: `module.exports = (it) => (it.api.note("preset", it), ${json})`,
      transpiled: `exports.__esModule = true; exports.default = ${json}`,
    }[style];
  });
  return folder(files);
}

async function observe(expand, it, baseDirectory) {
  const calls = [];
  const api = {
    note(name, parameters) {
      const { value, current, config, dirname, options } = parameters;
      calls.push(
        structuredClone({
          name,
          value,
          current,
          config,
          dirname,
          options,
          isApi: parameters.api === api,
        }),
      );
      if (calls.length === it.throwAt) throw new Error('refused');
    },
  };
  const hooks = (names, label) =>
    Object.fromEntries(
      names.map((name) => [
        name,
        (parameters) => (api.note(label + name, parameters), parameters.value),
      ]),
    );
  const overrides = {
    [it.presetsKey]: { resolve: { prefix: 'example-preset', org: 'example', orgPrefix: 'preset' } },
    plugins: { resolve: { prefix: ['missing', 'example-plugin'] } },
    list: { processor: it.listProcessor },
    object: { processor: it.objectProcessor },
  };
  overrides[it.hookedKey] = { ...overrides[it.hookedKey], ...hooks(it.keyHooks, 'key ') };
  const options = {
    baseDirectory,
    api,
    overrides,
    presets: it.presetsKey,
    plugins: it.hasPlugins && 'plugins',
    ...hooks(it.hooks, ''),
  };
  try {
    return {
      calls,
      result: await expand(
        JSON.parse(JSON.stringify(it.top).replace('PRESETS', it.presetsKey)),
        options,
      ),
    };
  } catch (error) {
    return { calls, message: error.message };
  }
}

test.each(['exConfigSync', 'exConfig'])(
  '%s: the same result, hook calls and error context as ex-config',
  async (name) => {
    const property = fc.asyncProperty(scenario, async (it) => {
      const root = install(it);
      expect(await observe(presetry[name], it, root)).toStrictEqual(
        await observe(oracle[name], it, root),
      );
    });
    await fc.assert(property, SEEDED);
  },
);
