// Presets inside plugins, checked options, and the line behind whatever goes wrong.
import { basename, join } from 'node:path';
import { ConfigError, exConfig, formatWarning } from 'presetry';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, folder, inBothModes, link, ROOT } from '../setup.mjs';

const ZOD = { 'node_modules/zod': link(join(ROOT, 'node_modules/zod')) };
const TAKES = 'module.exports = ({ options }) => ({ name: "p", options });';
const withSchema = (shape) =>
  `${TAKES}\nconst { z } = require('zod');\nmodule.exports.optionsSchema = ${shape};`;
const at = ({ filepath, line }) => `${basename(filepath)}:${line}`;
const warned = ({ warnings }) => warnings.map((it) => `${it.code} ${at(it)} ${it.message}`);
const RULE = { overrides: { rules: { overrides: { '*': { processor: 'rule' } } } } };

inBothModes('a preset inside a plugin', ({ loadFrom, expand }) => {
  test.each([
    ['foo', 'example-plugin-foo', 'index.js', 'exports.configs = { "flat/all": {\na: 1 } };'],
    [
      '@s/foo',
      '@s/example-plugin-foo',
      'index.mjs',
      'export const configs = { "flat/all": {\na: 1 } }; export default () => { throw 1; };',
    ],
    [
      '@s',
      '@s/example-plugin',
      'index.mjs',
      'export default { configs: { "flat/all": {\na: 1 } } };',
    ],
    ['foo', 'example-plugin-foo', 'index.json', '{ "configs": { "flat/all": {\n"a": 1 } } }'],
  ])('plugin:%s/flat/all is in %s/%s', async (id, name, main, text) => {
    const result = await loadFrom({
      '.examplerc': { presets: [`plugin:${id}/flat/all`] },
      [`node_modules/${name}/package.json`]: { main },
      [`node_modules/${name}/${main}`]: text,
    });
    expect(result.config).toEqual({ a: 1 });
    expect(result.explain('a').origins.map(at)).toEqual([`${main}:2`]);
  });

  test('it may list its plugin, which need not find itself', async () => {
    const own = folder({
      'index.js': 'exports.name = "foo"; exports.configs = { all: { plugins: ["foo"] } };',
    });
    const baseDirectory = folder({ 'node_modules/foo': link(own) });
    const { plugins } = await expand({ presets: ['plugin:foo/all'] }, { baseDirectory });
    expect(plugins.map(({ name }) => name)).toEqual(['foo']);
  });

  test.each([
    ['plugin:foo/al', {}, 'MODULE_NOT_FOUND', 'It has "all". Did you mean "plugin:foo/all"?'],
    ['plugin:fo/all', {}, 'MODULE_NOT_FOUND', 'Cannot find the plugin "fo"'],
    ['plugin:foo', {}, 'MODULE_NOT_FOUND', '"plugin:foo/recommended"'],
    ['foo', {}, 'MODULE_NOT_FOUND', 'example-plugin-foo is a plugin: list it under "plugins".'],
    ['plugin:foo/all', { dataOnly: true }, 'CODE_REFUSED', 'This file is code'],
  ])('%s %j is refused', async (id, options, code, words) => {
    const files = {
      '.examplerc': { presets: [id] },
      'node_modules/example-plugin-foo/index.js': 'exports.configs = { all: {} };',
    };
    const error = await failure(loadFrom(files, options));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
  });

  test('lookup is asked first', async () => {
    const lookup = () => ({ value: { a: 2 } });
    expect(
      await expand({ presets: ['plugin:a/b'] }, { overrides: { presets: { lookup } } }),
    ).toEqual({ a: 2 });
  });
});

inBothModes('the options of an entry', ({ loadFrom }) => {
  const files = (entry) => ({
    ...ZOD,
    '.examplerc.yaml': `plugins:\n  - - ./p.cjs\n    - ${entry}`,
    'p.cjs': withSchema('z.object({ timeout: z.number().default(5) })'),
  });

  test('are checked only under checkOptions', async () => {
    const optionsWith = async (options) =>
      (await loadFrom(files('{}'), options)).config.plugins[0].options;
    expect([await optionsWith({}), await optionsWith({ checkOptions: true })]).toEqual([
      {},
      { timeout: 5 },
    ]);
  });

  test('a bad one fails at its line, and a secret stays one', async () => {
    const options = { checkOptions: true, sensitive: ['*.timeout'] };
    const error = await failure(loadFrom(files('timeout: hunter2'), options));
    expect([error.code, at(error), error.issues[0].path]).toEqual([
      'VALIDATION_FAILED',
      '.examplerc.yaml:3',
      ['plugins', 0, 1, 'timeout'],
    ]);
    expect(JSON.stringify([error, error.message])).not.toContain('hunter2');
  });

  test('a dropped one is warned of', async () => {
    const result = await loadFrom(files('timout: 1'), { checkOptions: true });
    expect(warned(result)).toEqual([
      expect.stringMatching(/^UNKNOWN_KEY .examplerc.yaml:3 "timout" .* mean "timeout"/),
    ]);
    expect(formatWarning(result.warnings[0])).toMatch(
      /^warning .*\.examplerc\.yaml:3:7: "timout" .* \(UNKNOWN_KEY\)$/,
    );
  });

  test.each([
    ['plugins: [[./object.json, { a: 1 }]]', {}, '1 These options are ignored'],
    ['presets: [[./object.json, { a: 1 }]]', {}, '1 These options are ignored'],
    ['plugins:\n- [./p.cjs, { a: 1 }]\n- ./p.cjs', { dedupe: true }, '2 This entry has no effect'],
    [
      'presets:\n- [./p.cjs, { a: 1 }]\n- ./p.cjs',
      { dedupe: 'replace' },
      '2 These options are dropped',
    ],
    [
      'presets: [team]\nplugins: [./p.cjs]',
      { dedupe: true },
      '2 This lists the plugin "../../p.cjs" without options',
    ],
  ])('have no effect in %j', async (text, options, words) => {
    const team = {
      'node_modules/example-preset-team/index.json': { plugins: [['../../p.cjs', { a: 1 }]] },
    };
    const result = await loadFrom(
      { '.examplerc.yaml': text, 'p.cjs': TAKES, 'object.json': {}, ...team },
      options,
    );
    expect(warned(result)).toEqual([expect.stringContaining(`NO_EFFECT .examplerc.yaml:${words}`)]);
  });

  test('that stand beside the entry, in code, are told of', async () => {
    const files = {
      'example.config.cjs': 'exports.plugins = ["./p.cjs", { a: 1 }]',
      'p.cjs': TAKES,
    };
    const result = await loadFrom(files, { overrides: { plugins: { inline: true } } });
    expect(warned(result)).toEqual([expect.stringContaining('This object is taken for a plugin')]);
  });
});

inBothModes('what user code throws', ({ loadFrom }) => {
  const FILES = {
    '.examplerc.yaml': 'presets: [./team]\nrules:\n  own: 1\nplugins:\n  - ./p.cjs',
    'team.yaml': '\n\n\n\n\nrules: { shared: 1 }',
    'p.cjs': 'module.exports = ({ api }) => api.inPlugin?.() ?? {};',
  };
  const plain = () => {
    throw new Error('No.');
  };
  const about =
    (...path) =>
    () => {
      throw new ConfigError('INVALID_CONFIG', 'No.', { path });
    };
  test.each([
    ['a plugin', { api: { inPlugin: plain } }, '.examplerc.yaml:5'],
    [
      'the hook of a key',
      { overrides: { rules: { overrides: { own: { validator: plain } } } } },
      '.examplerc.yaml:3',
    ],
    [
      'the hook of a preset',
      { validator: ({ value }) => value.rules.shared && plain() },
      '.examplerc.yaml:1',
    ],
    ['a validator that names a key', { validator: about('rules', 'own') }, '.examplerc.yaml:3'],
    [
      'the postProcessor, for a key of a preset',
      { postProcessor: about('rules', 'shared') },
      'team.yaml:6',
    ],
  ])('has a line in %s', async (_, options, place) => {
    const error = await failure(loadFrom(FILES, options));
    expect([at(error), error.message]).toEqual([place, expect.stringContaining(`${place}:`)]);
  });
});

test('exConfig adds only the lines of ex-config to an error', async () => {
  const validator = () => {
    throw new Error('No.');
  };
  const error = await failure(exConfig({ a: 1 }, { overrides: { a: { validator } } }));
  expect(error.message).toBe('No.\ninvalid key: a');
});

inBothModes('rules', ({ loadFrom }) => {
  test('a severity alone keeps the options, and their line', async () => {
    const result = await loadFrom(
      {
        '.examplerc.yaml': 'presets: [./team]\nrules: { a: warn, b: [warn, 2], c: [off], d: off }',
        'team.yaml': 'rules: { a: [error, { max: 1 }], b: [error, 1, 1], c: [error, 3] }',
      },
      RULE,
    );
    expect(result.config.rules).toEqual({
      a: ['warn', { max: 1 }],
      b: ['warn', 2],
      c: ['off', 3],
      d: 'off',
    });
    const places = (key) =>
      result
        .explain(key)
        .origins.filter((it) => !it.overridden)
        .map(at);
    expect(['rules.a.0', 'rules.a.1.max', 'rules.b'].map(places)).toEqual([
      ['.examplerc.yaml:2'],
      ['team.yaml:1'],
      ['.examplerc.yaml:2'],
    ]);
  });

  const level = z.enum(['off', 'error']);
  const ofZod = z.object({ a: z.union([level, z.tuple([level, z.object({ max: z.number() })])]) });
  const variants = z.object({
    a: z.union([
      z.object({ type: z.literal('x'), n: z.number() }),
      z.object({ type: z.literal('y'), s: z.string() }),
    ]),
  });
  const ofValibot = v.object({ a: v.union([v.string(), v.object({ max: v.number() })]) });
  test.each([
    ['eror', ofZod, /a: Expected "off", "error" or a list\n.*\n +Did you mean "error"\?/],
    [5, ofZod, /a: Expected "off", "error" or a list, but it is a number/],
    [['error', { max: 'x' }], ofZod, /a\.1\.max: .*expected number/],
    [{ type: 'y', s: 1 }, variants, /a\.s: .*expected string/],
    [{ max: 'x' }, ofValibot, /a\.max: .*Expected number/],
  ])('a union says what is wrong with %j', async (a, schema, words) => {
    expect((await failure(loadFrom({ '.examplerc': { a } }, { schema }))).message).toMatch(words);
  });
});
