import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { dump } from 'js-yaml';
import JSON5 from 'json5';
import {
  ConfigError,
  exConfig,
  exConfigSync,
  from,
  loadConfig,
  loadConfigSync,
  updateConfigSync,
} from 'presetry';
import { stringify } from 'smol-toml';
import { expect, test } from 'vitest';
import { folder, PROCESSORS, SEEDED, write } from '../setup.mjs';

const key = fc.constantFrom('a', 'b', 'c.d', '__proto__', 'constructor', 'prototype', 'toString');
const scalar = fc.oneof(fc.nat(3), fc.boolean(), fc.constantFrom('x', null));
const objectOf = (value, keys = key) =>
  fc.array(fc.tuple(keys, value), { maxLength: 3 }).map(Object.fromEntries);
const listOf = (value) => fc.array(value, { maxLength: 3 });

function valueOf(depth) {
  if (depth === 0) return scalar;
  const inner = valueOf(depth - 1);
  const marker = fc.oneof(
    fc.record({ $replace: inner }),
    fc.record({ $remove: listOf(fc.oneof(key, scalar)) }),
  );
  return fc.oneof(scalar, listOf(inner), objectOf(inner), objectOf(inner), marker);
}

const layers = fc.array(objectOf(valueOf(3)), { maxLength: 4 });
const processor = fc.constantFrom(...PROCESSORS);
const merging = fc.record({
  processor,
  overrides: fc.record(
    { a: fc.record({ overrides: fc.record({ '*': fc.record({ processor }) }) }) },
    { requiredKeys: [] },
  ),
});

function* walk(value, path = []) {
  yield [path, value];
  if (typeof value !== 'object' || value === null) return;
  for (const [name, inner] of Object.entries(value))
    yield* walk(inner, [...path, Array.isArray(value) ? Number(name) : name]);
}

const containers = (value) =>
  [...walk(value)].map(([, inner]) => inner).filter((inner) => typeof inner === 'object' && inner);
const prototypes = () =>
  [Object, Array, Function].map(({ prototype }) => Object.getOwnPropertyNames(prototype).length);

test('sync equals async; inputs are unchanged and unshared; no marker or prototype gets through', async () => {
  const clean = prototypes();
  const property = fc.asyncProperty(layers, merging, async (presets, { processor, overrides }) => {
    const before = JSON.stringify(presets);
    const options = { processor, overrides: { ...overrides, presets: { inline: true } } };
    const result = exConfigSync({ presets }, options);
    const json = JSON.stringify(result);
    expect(JSON.stringify(await exConfig({ presets }, options))).toBe(json);
    const sources = presets.map((value) => from.values(value));
    expect(
      JSON.stringify((await loadConfig({ name: 'example', sources, processor, overrides })).config),
    ).toBe(json);

    expect(JSON.stringify(presets)).toBe(before);
    const parts = containers(result);
    expect(new Set([...parts, ...containers(presets)]).size).toBe(
      parts.length + new Set(containers(presets)).size,
    );
    expect(json).not.toContain('$re');
    expect(
      parts.every((part) =>
        [Object.prototype, Array.prototype].includes(Object.getPrototypeOf(part)),
      ),
    ).toBe(true);
    expect(prototypes()).toEqual(clean);
  });
  await fc.assert(property, SEEDED);
});

test('the last origin of every value is a layer that gave that value', () => {
  const defaults = objectOf(fc.oneof(scalar, listOf(scalar), objectOf(scalar)));
  const property = fc.property(layers, merging, defaults, (values, options, defaults) => {
    const sources = values.map((value) => from.values(value));
    const { config, explain } = loadConfigSync({ name: 'example', sources, defaults, ...options });
    for (const [path, value] of walk(config)) {
      const last = explain(path).origins.at(-1);
      if (typeof value === 'object' && value !== null) continue;
      expect(last, path.join()).toMatchObject({
        value,
        overridden: false,
        source: expect.not.stringMatching('hook'),
      });
    }
  });
  fc.assert(property, SEEDED);
});

test('a value, and the line of each key, is the same in every format and encoding', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab "\'\n#:=[]{}\\.é😀'), maxLength: 6 });
  const leaf = fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(1.5));
  const nested = (inner) => fc.oneof(leaf, listOf(inner), objectOf(inner, text));
  const writers = {
    json: (v) => JSON.stringify(v, null, 2),
    json5: (v) => JSON5.stringify(v, null, 2),
    yaml: dump,
    toml: stringify,
  };
  const encodings = [
    (t) => t,
    (t) => `\uFEFF${t.replaceAll('\n', '\r\n')}`,
    (t) => Buffer.from(`\uFEFF${t}`, 'utf16le'),
  ];
  const cwd = folder();

  const property = fc.property(
    objectOf(nested(nested(nested(leaf))), text),
    fc.constantFrom(...encodings),
    (shape, encode) => {
      // Each number is made unique, so that it shows which line holds it.
      let count = 1000;
      const value = JSON.parse(JSON.stringify(shape), (_, inner) =>
        Number.isInteger(inner) ? ++count : inner,
      );
      for (const [extension, toText] of Object.entries(writers)) {
        const lines = toText(value).split('\n');
        write(cwd, { [`c.${extension}`]: encode(toText(value)) });
        const { config, explain } = loadConfigSync({
          name: 'example',
          cwd,
          sources: [from.file(`c.${extension}`)],
        });
        expect(config).toEqual(value);
        for (const [path, number] of walk(value)) {
          if (!Number.isInteger(number)) continue;
          const [{ line, column }] = explain(path).origins;
          // YAML writes a key of several lines above its value.
          const span =
            extension === 'yaml' && String(path.at(-1)).includes('\n') ? undefined : line;
          expect(
            lines
              .slice(line - 1, span)
              .join('\n')
              .slice(column - 1),
          ).toContain(number);
        }
      }
    },
  );
  fc.assert(property, SEEDED);
});

const soup = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(''));

function resultOrConfigError(attempt) {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
}

const FUZZED = { ...SEEDED, numRuns: SEEDED.numRuns * 5 };

test('fuzz: names', () => {
  // Node warns of a double slash in a name.
  process.noDeprecation = true;
  const baseDirectory = folder({
    'node_modules/a/package.json': { exports: { './*': './*.json' } },
    'package.json': { imports: { '#a': './a' } },
  });
  const name = soup([
    'a',
    'p',
    '@',
    '/',
    '.',
    '..',
    '#',
    '%',
    '%2F',
    '\\',
    '\0',
    ' ',
    'module:',
    'file:',
    'node:',
    '-',
    '*',
    '?',
    '\uD800',
  ]);
  const property = fc.property(name, fc.boolean(), (id, strict) => {
    const overrides = { presets: { resolve: { prefix: 'p', org: 'a', strict } } };
    const result = resultOrConfigError(() =>
      exConfigSync({ presets: [id] }, { baseDirectory, overrides, dataOnly: true }),
    );
    // Only a package.json is there to be found, and each has one key.
    expect([[], ['exports'], ['imports']]).toContainEqual(Object.keys(result ?? {}));
  });
  fc.assert(property, FUZZED);
});

test('fuzz: flags, variables and paths', () => {
  const word = soup([
    '-',
    '--',
    'no-',
    '=',
    '.',
    '_',
    '__',
    'a',
    'A',
    'list',
    '0',
    '1',
    ',',
    '[',
    '{',
    '}',
    '"',
    '\n',
    '__proto__',
    'constructor',
    'config',
    '$replace',
    '$env',
    'presets',
  ]);
  const clean = prototypes();
  const cwd = folder();
  const property = fc.property(
    listOf(word.map((w) => `-${w}`)),
    listOf(fc.tuple(word, word)),
    word,
    (args, pairs, path) => {
      const env = Object.fromEntries(pairs.map(([name, value]) => [`EXAMPLE_${name}`, value]));
      const options = {
        name: 'example',
        cwd,
        defaults: { a: { a: 1 }, list: [1] },
        sensitive: [path],
        dataOnly: true,
      };
      for (const source of [
        from.argv(args),
        from.env({ env }),
        from.argv(Object.fromEntries(pairs)),
      ]) {
        const result = resultOrConfigError(() => loadConfigSync({ ...options, sources: [source] }));
        // A key that holds the secret itself is masked.
        const shown = result?.explain(path).path.join('.');
        if (shown !== undefined && !shown.includes('[masked]')) expect(shown).toBe(path);
      }
      expect(prototypes()).toEqual(clean);
    },
  );
  fc.assert(property, FUZZED);
});

const plainText = fc.constantFrom('x', 'two words', 'a-b');
const flatConfig = objectOf(plainText, fc.constantFrom('a', 'b', 'c'));
const nestedConfig = objectOf(fc.oneof(plainText, flatConfig), fc.constantFrom('a', 'b', 'c'));
const pairsOf = (config, line) => Object.entries(config).map(line).join('');

/** For each file: what it can hold, and how that is written. */
const WRITERS = {
  c: [nestedConfig, dump],
  'c.json': [nestedConfig, (config) => JSON.stringify(config, null, 2)],
  'c.json5': [nestedConfig, (config) => JSON5.stringify(config, null, 2)],
  'c.yaml': [nestedConfig, dump],
  'c.toml': [nestedConfig, stringify],
  'c.ini': [flatConfig, (config) => pairsOf(config, ([name, value]) => `${name} = ${value}\n`)],
  '.env': [
    flatConfig,
    (config) => pairsOf(config, ([name, value]) => `EXAMPLE_${name.toUpperCase()}="${value}"\n`),
  ],
};

const PIECES = [
  ...'{}[],:=."\'\n\r\t #;\\-?|>a1',
  ...['', ': ', ' = ', '\n  ', '- ', '"a"', 'a: ', 'a=', '{"a":', '&x ', '*x', '<<: '],
  ...['!!str ', '//', '/*', '"""', '[a]\n', '[[a]]\n', '---\n'],
];
const damages = fc.array(
  fc.record({ at: fc.nat(), length: fc.nat(3), piece: fc.constantFrom(...PIECES) }),
  { maxLength: 2 },
);

function damaged(text, { at, length, piece }) {
  const start = at % (text.length + 1);
  return text.slice(0, start) + piece + text.slice(start + length);
}

test.each(Object.keys(WRITERS))('fuzz: reading, locating and editing %s', (name) => {
  const [configs, textOf] = WRITERS[name];
  const cwd = folder();
  const filepath = join(cwd, name);
  const isEnv = name === '.env';
  const sources = [isEnv ? from.dotenv() : from.file(name)];
  const load = () => loadConfigSync({ name: 'example', cwd, sources, sensitive: ['a.a'] });
  const seen = new Set();

  const newValue = fc.constantFrom('new', undefined);
  const property = fc.property(configs, damages, newValue, (config, changes, value) => {
    const text = changes.reduce(damaged, textOf(config));
    write(cwd, { [name]: text });
    const result = resultOrConfigError(load);
    if (changes.length === 0) expect(result.config).toEqual(config);
    else seen.add(result ? 'damaged and read' : 'refused');
    for (const key of Object.keys(result?.config ?? {}))
      expect(result.explain([key]).origins[0].line).toBeGreaterThan(0);

    const wasEdited = resultOrConfigError(() => {
      updateConfigSync(filepath, { [isEnv ? 'EXAMPLE_B' : 'b']: value });
      return true;
    });
    if (!wasEdited) expect(readFileSync(filepath, 'utf8')).toBe(text);
    if (changes.length === 0) expect(load().config).toEqual({ ...config, b: value });
    else if (result && wasEdited) expect(load().config.a).toEqual(result.config.a);
  });
  fc.assert(property, FUZZED);
  expect([...seen].sort()).toEqual(['damaged and read', 'refused']);
});
