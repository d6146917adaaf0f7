// Plugins that a user can change, order and remove.
import { basename } from 'node:path';
import babel from '@babel/core';
import fc from 'fast-check';
import { createLoader, exConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, SEEDED } from '../setup.mjs';

const last = (more) => ({ overrides: { plugins: { callLast: true, ...more } } });
const plugin = (name, more = '') => ({
  [`node_modules/example-plugin-${name}/index.js`]: `module.exports = ({ options }) => ({ name: '${name}', options });\n${more}`,
});
const ordering = (value) => `module.exports.ordering = ${JSON.stringify(value)};`;
const NEEDS_TEXT = `module.exports.optionsSchema = { '~standard': { version: 1, vendor: 'x', validate: (value) =>
  typeof value.text === 'string' ? { value } : { issues: [{ message: 'Give a text.', path: ['text'] }] } } };`;
const FILES = {
  ...plugin('parse'),
  ...plugin('minify'),
  ...plugin('gzip'),
  ...plugin('banner', ordering({ after: ['minify'], requires: ['parse'] })),
  'team.json': { plugins: ['parse', ['minify', { level: 2, comments: true }], 'gzip'] },
};
const mine = (plugins, more) => ({
  ...FILES,
  ...more,
  '.examplerc.json': { presets: ['./team.json'], plugins },
});
const names = ({ config }) => config.plugins.map(({ name }) => name);
const optionsOf = ({ config }, name) => config.plugins.find((it) => it.name === name).options;
const messages = ({ warnings }) => warnings.map(({ code, message }) => `${code} ${message}`);

inBothModes('callLast', ({ loadFrom, expand }) => {
  test('changes an option, adds a plugin and puts it before an inherited one', async () => {
    const plugins = { $add: ['banner', ['minify', { level: 0 }]], $order: ['banner', 'gzip'] };
    const result = await loadFrom(mine(plugins), last({ mergeOptions: true }));
    expect(names(result)).toEqual(['parse', 'minify', 'banner', 'gzip']);
    expect(optionsOf(result, 'minify')).toEqual({ level: 0, comments: true });
    expect(result.warnings).toEqual([]);
  });

  test('checks only the final options, and never calls a plugin that is turned off', async () => {
    const more = {
      ...plugin('parse', NEEDS_TEXT),
      'node_modules/example-plugin-gzip/index.js': 'module.exports = () => { throw 1; };',
    };
    const options = { ...last(), checkOptions: true };
    const plugins = [
      ['parse', { text: 'a' }],
      ['gzip', false],
    ];
    expect(names(await loadFrom(mine(plugins, more), options))).toEqual(['parse', 'minify']);
    const error = await failure(loadFrom(mine([['gzip', false]], more), options));
    expect([error.code, basename(error.filepath)]).toEqual(['VALIDATION_FAILED', 'team.json']);
  });

  test.each([
    ['callLast', last()],
    ['dedupe', { dedupe: true }],
  ])('under %s, the later options win, and a warning names what is lost', async (_, options) => {
    const result = await loadFrom(mine([['minify', { level: 0 }]]), options);
    expect(optionsOf(result, 'minify')).toEqual({ level: 0 });
    expect(messages(result)).toEqual([expect.stringMatching(/^NO_EFFECT .*comments/)]);
  });

  test('mergeOptions may be a function, and a bare entry keeps the options', async () => {
    const mergeOptions = (earlier, later) => ({ level: earlier.level + later.level });
    const result = await loadFrom(
      mine([['minify', { level: 1 }], 'minify']),
      last({ mergeOptions }),
    );
    expect(optionsOf(result, 'minify')).toEqual({ level: 3 });
  });

  test.each([
    ['callLast', last({ inline: true })],
    ['dedupe', { dedupe: true, overrides: { plugins: { inline: true } } }],
  ])('under %s, a name, a path and an import are one plugin', async (_, options) => {
    const ways = [
      `'gzip'`,
      `'./node_modules/example-plugin-gzip/index.js'`,
      `require('example-plugin-gzip')`,
    ];
    for (const first of ways)
      for (const second of ways) {
        const files = (given) => ({
          ...plugin('gzip'),
          'team.cjs': `module.exports = { plugins: [${first}] };`,
          'example.config.cjs': `module.exports = { presets: ['./team.cjs'], plugins: [[${second}, ${given}]] };`,
        });
        const { config } = await loadFrom(files('{ a: 1 }'), options);
        expect(config.plugins).toEqual([{ name: 'gzip', options: { a: 1 } }]);
        expect((await loadFrom(files('false'), options)).config.plugins).toEqual([]);
      }
  });

  test.each([
    [['gzip', '...'], 'gzip parse minify'],
    [['...', 'parse'], 'minify gzip parse'],
    [['gzip', 'minify'], 'parse gzip minify'],
  ])('$order %j gives %s', async ($order, expected) => {
    expect(names(await loadFrom(mine({ $order }), last())).join(' ')).toBe(expected);
  });

  test('a name in $order that is not in the list is told of', async () => {
    const result = await loadFrom(mine({ $order: ['gzp', '...'] }), last());
    expect(messages(result)).toEqual([expect.stringMatching(/^NO_EFFECT .*gzp/)]);
  });

  test('a circle and a missing plugin are errors at a line, which say who asked', async () => {
    const circle = await failure(
      loadFrom(mine({ $add: ['banner'], $order: ['banner', 'minify'] }), last()),
    );
    expect([circle.code, circle.line]).toEqual(['INVALID_ENTRY', 9]);
    expect(circle.message).toContain('"minify" before "banner", as the plugin "banner" asks');
    expect(circle.message).toContain('"banner" before "minify", as $order asks');
    const missing = await failure(loadFrom(mine(['banner', ['parse', false]]), last()));
    expect([missing.code, missing.line]).toEqual(['INVALID_ENTRY', 6]);
    expect(missing.message).toContain('"banner" requires the plugin "parse"');
  });

  test('only the postProcessor sees called plugins', async () => {
    const seen = [];
    const config = await expand(
      { presets: ['./team.json'], plugins: [['./a.cjs', { a: 1 }]] },
      {
        ...last(),
        baseDirectory: folder({
          'team.json': { plugins: ['./a.cjs'] },
          'a.cjs': 'module.exports = ({ options, api }) => (api.calls.push(options), options);',
        }),
        api: { calls: seen },
        validator: () => void seen.push('validator'),
        postProcessor: ({ value }) => (seen.push(value.plugins), value),
      },
    );
    expect(seen).toEqual(['validator', 'validator', { a: 1 }, [{ a: 1 }]]);
    expect(config.plugins).toEqual([{ a: 1 }]);
  });

  test('null stands for no options, except in exConfig', async () => {
    const files = { 'a.cjs': 'module.exports = ({ options }) => ({ options });' };
    const config = { plugins: [['./a.cjs', null]] };
    const loaded = await loadFrom({ ...files, '.examplerc.json': config });
    expect(loaded.config.plugins).toEqual([{ options: {} }]);
    const expanded = await expand(config, { baseDirectory: folder(files) });
    expect(expanded.plugins).toEqual([{ options: null }]);
  });

  test('an inline module is unwrapped, and a map in a data file is no plugin', async () => {
    const options = { overrides: { plugins: { inline: true } } };
    const files = {
      'a.mjs': 'export default () => ({ name: "a" });',
      'b.cjs': `Object.defineProperty(exports, '__esModule', { value: true }); exports.default = () => ({ name: 'b' });`,
      'example.config.mjs': `import * as a from './a.mjs'; import b from './b.cjs'; export default { plugins: [a, b] };`,
    };
    expect(names(await loadFrom(files, options))).toEqual(['a', 'b']);
    const map = { '.examplerc.json': { plugins: { minify: { level: 1 } } } };
    expect((await failure(loadFrom(map, options))).code).toBe('INVALID_ENTRY');
  });

  test('a preset that is read as the config gets the defaults of its options', async () => {
    const files = {
      'example.config.mjs': `export default ({ options }) => ({ indent: options.indent });
        export const optionsSchema = { '~standard': { version: 1, vendor: 'x', validate: () => ({ value: { indent: 2 } }) } };`,
    };
    expect((await loadFrom(files)).config).toEqual({ indent: 2 });
  });
});

test('a loader calls a plugin once for each list, and not for each file', () => {
  const cwd = folder({
    'a.cjs': 'module.exports = ({ options, api }) => (api.calls.push(options), { options });',
    '.examplerc.json': {
      plugins: ['./a.cjs'],
      overrides: [
        { files: '*.md', plugins: [['./a.cjs', { md: true }]] },
        { files: '*.ts', other: 1 },
      ],
    },
  });
  const api = { calls: [] };
  const loader = createLoader({ name: 'example', cwd, api, sections: true, ...last() });
  for (const file of ['a.js', 'b.ts', 'c.md', 'd/e.js', 'd/f.md']) loader.loadSync(file);
  expect(api.calls).toEqual([{}, { md: true }]);
});

test('the order meets every constraint and moves nothing else, or else there is a circle', () => {
  const IDS = ['a', 'b', 'c', 'd', 'e', 'f'];
  const some = fc.shuffledSubarray(IDS, { maxLength: 1 });
  const wishes = fc.record({ before: some, after: some });
  const each = fc.tuple(...IDS.map(() => fc.oneof(fc.constant({}), fc.constant({}), wishes)));
  const listed = fc.shuffledSubarray(IDS, { minLength: 1 });
  const outcomes = new Set();
  const property = (ids, orderings, wanted) => {
    const $order = wanted.filter((id) => ids.includes(id));
    const orderingOf = (id) => orderings[IDS.indexOf(id)];
    const pairs = [
      ...ids.flatMap((id) => (orderingOf(id).before ?? []).map((other) => [id, other])),
      ...ids.flatMap((id) => (orderingOf(id).after ?? []).map((other) => [other, id])),
      ...$order.slice(1).map((id, index) => [$order[index], id]),
    ].filter(([first, then]) => first !== then && ids.includes(first) && ids.includes(then));
    const meets = (order) => pairs.every(([a, b]) => order.indexOf(a) < order.indexOf(b));
    // Taking away what nothing must precede, again and again, leaves only circles.
    const left = ids.reduce(
      (rest) => rest.filter((id) => pairs.some(([a, b]) => b === id && rest.includes(a))),
      ids,
    );
    const lookup = ({ id }) => ({
      value: Object.assign(() => ({ id }), { ordering: orderingOf(id) }),
    });
    const run = () => exConfigSync({ plugins: { $add: ids, $order } }, last({ lookup }));

    outcomes.add(left.length > 0 ? 'circle' : meets(ids) ? 'same' : 'moved');
    if (left.length > 0) return void expect(run).toThrow('go in a circle');
    const order = run().plugins.map(({ id }) => id);
    expect(order.toSorted()).toEqual(ids.toSorted());
    expect(meets(order)).toBe(true);
    const isFree = (id) => !pairs.some(([first]) => first === id);
    expect(order.filter(isFree)).toEqual(ids.filter(isFree));
    if (meets(ids)) expect(order).toEqual(ids);
  };
  fc.assert(
    fc.property(listed, each, fc.shuffledSubarray(IDS, { maxLength: 3 }), property),
    SEEDED,
  );
  expect(outcomes.size).toBe(3);
});

test('the entries and options that are chosen are those that Babel chooses', () => {
  const entry = fc.record({
    index: fc.nat(3),
    options: fc.oneof(
      fc.constant(false),
      fc.record({ a: fc.nat(2), b: fc.nat(2) }, { requiredKeys: [], noNullPrototype: true }),
    ),
    label: fc.constantFrom(undefined, undefined, 'second'),
  });
  const layer = fc.uniqueArray(entry, {
    selector: (it) => `${it.index} ${it.label}`,
    maxLength: 4,
  });
  const property = (layers) => {
    const configsFor = (plugins) =>
      layers.map((entries) => ({
        plugins: entries.map(({ index, options, label }) => [
          plugins[index],
          options,
          ...(label ? [label] : []),
        ]),
      }));
    const calls = [];
    const ofBabel = [0, 1, 2, 3].map(
      (index) => (_api, options) => (calls.push({ index, options }), {}),
    );
    babel.loadOptionsSync({ configFile: false, babelrc: false, overrides: configsFor(ofBabel) });

    const ours = [0, 1, 2, 3].map((index) => ({ options }) => ({ index, options }));
    const { plugins } = exConfigSync(
      { presets: configsFor(ours) },
      { overrides: { presets: { inline: true }, plugins: { inline: true, callLast: true } } },
    );
    expect(plugins).toEqual(calls);
  };
  fc.assert(fc.property(fc.array(layer, { minLength: 1, maxLength: 4 }), property), SEEDED);
});
