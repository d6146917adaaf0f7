import { join, relative } from 'node:path';
import { type } from 'arktype';
import { createLoader, from, loadConfig, loadConfigSync } from 'presetry';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { folder, inBothModes, link } from '../setup.mjs';

/** Each warning as `CODE file:line:column message`. */
function inShort({ warnings }, cwd) {
  return warnings.map(({ code, filepath, line, column, message }) =>
    [code, [filepath && relative(cwd, filepath), line, column].filter(Boolean).join(':'), message]
      .filter(Boolean)
      .join(' '),
  );
}

const rc = (text, more) => ({ '.examplerc': text, ...more });
const defaults = { port: 1, db: { maxPool: 1 } };
const port = z.object({ port: z.number().default(1) });
const typed = [
  from.env({ env: { EXAMPLE_PROT: '1', EXAMPLE_DB_MAX_POL: '1' } }),
  from.argv(['--db.max-pol=1']),
];

inBothModes('warnings', ({ load }) => {
  const warningsFor = async (files, options) => {
    const cwd = folder(files);
    return inShort(await load({ cwd, ...options }), cwd);
  };

  test.each([
    [
      'a near miss',
      rc('prot: 2'),
      { defaults },
      ['UNKNOWN_KEY .examplerc:1:1 "prot" is not a known setting. Did you mean "port"?'],
    ],
    [
      'variables and flags',
      {},
      { defaults, sources: typed },
      [
        'UNKNOWN_KEY EXAMPLE_PROT is not a known setting. Did you mean EXAMPLE_PORT?',
        'UNKNOWN_KEY EXAMPLE_DB_MAX_POL is not a known setting. Did you mean EXAMPLE_DB_MAX_POOL?',
        'UNKNOWN_KEY --db.max-pol is not a known setting. Did you mean --db.max-pool?',
      ],
    ],
    [
      'keys that the schema dropped',
      rc('prot: 2\ncolour: red\nlist:\n  - { a: 1, b: 1 }'),
      { schema: port.extend({ list: z.array(z.object({ a: z.number() })) }) },
      [
        'UNKNOWN_KEY .examplerc:1:1 "prot" is not a known setting, and is ignored. Did you mean "port"?',
        'UNKNOWN_KEY .examplerc:2:1 "colour" is not a known setting, and is ignored.',
        'UNKNOWN_KEY .examplerc:4:13 "list.0.b" is not a known setting, and is ignored.',
      ],
    ],
    [
      'a schema that does not list its keys',
      rc('prot: 2'),
      { schema: v.object({ port: v.optional(v.number(), 1) }) },
      [
        'UNKNOWN_KEY .examplerc:1:1 "prot" is not a known setting, and is ignored. Did you mean "port"?',
      ],
    ],
    [
      'a schema that keeps unknown keys',
      rc('prot: 2\nother: 1'),
      { schema: type({ 'port?': 'number' }) },
      ['UNKNOWN_KEY .examplerc:1:1 "prot" is not a known setting. Did you mean "port"?'],
    ],
    [
      'extends',
      rc('extends: [./a]\nplugin: x'),
      {},
      [
        'UNKNOWN_KEY .examplerc:1:1 "extends" is not a known setting. Did you mean "presets"?',
        'UNKNOWN_KEY .examplerc:2:1 "plugin" is not a known setting. Did you mean "plugins"?',
      ],
    ],
    [
      'a shadowed config',
      { '.examplerc.json': {}, 'example.config.ts': 'throw 1' },
      {},
      [
        'SHADOWED_CONFIG example.config.ts This config is not read, because .examplerc.json comes first. Keep only one of them.',
      ],
    ],
    [
      'the same under cosmiconfig',
      { 'package.json': { example: { a: 1 } }, '.examplerc': 'a: 1' },
      { sources: [from.cosmiconfig()] },
      [
        'SHADOWED_CONFIG .examplerc This config is not read, because package.json comes first. Keep only one of them.',
      ],
    ],
    [
      'keys written twice',
      rc('{ "presets": ["./a.json5", "./b.ini", "./b.ini"],\n"a": { "b": 1,\n"b": 2 } }', {
        'a.json5': `{ c: 1, 'c': 1 }`,
        'b.ini': '[d]\ne = 1\ne = 2',
      }),
      {},
      [
        'DUPLICATE_KEY a.json5:1:9 "c" is set twice, so its value on line 1 is lost. Keep only one.',
        'DUPLICATE_KEY b.ini:3:1 "d.e" is set twice, so its value on line 2 is lost. Keep only one.',
        'DUPLICATE_KEY .examplerc:3:1 "a.b" is set twice, so its value on line 2 is lost. Keep only one.',
      ],
    ],
    [
      'removals of nothing',
      rc(
        'presets: [./a]\nlist: { $remove: [one, tow] }\nrules: { $remove: [b] }\nplugins: { $remove: [./a] }',
        { 'a.json': { list: ['one', 'two'] } },
      ),
      {},
      [
        'NO_EFFECT .examplerc:2:1 $remove finds no "tow" at "list". Did you mean "two"?',
        'NO_EFFECT .examplerc:3:1 $remove finds no "b" at "rules". No earlier layer has it.',
        'NO_EFFECT .examplerc:4:1 There is no plugin "./a" to remove. No earlier layer lists it.',
      ],
    ],
    [
      'a default of a schema that does not list its keys',
      rc('list: { $remove: [a] }'),
      { schema: v.object({ list: v.optional(v.array(v.string()), ['a']) }) },
      [
        'NO_EFFECT .examplerc:1:1 $remove finds no "a" at "list". It is a default of the schema, which is filled in later. Write the whole value instead.',
      ],
    ],
    [
      'false without dedupe',
      rc('presets: [[./a, false]]', { 'a.json': {} }),
      {},
      [
        'NO_EFFECT .examplerc:1:11 In this tool, false does not turn "./a" off: it is applied, with false as its options. Take it off the list.',
      ],
    ],
    [
      'empty headings',
      rc('presets: [./a]\nrules:\n  # a: 2\n$env:\n  test:\n    db:', {
        'a.json': { rules: { a: 1 } },
      }),
      { defaults, envName: 'test' },
      [
        'EMPTY_VALUE .examplerc:2:1 "rules" has nothing under it, which wipes what it inherits. Remove the line, or write null if you mean that.',
        'EMPTY_VALUE .examplerc:6:5 "db" has nothing under it, which wipes what it inherits. Remove the line, or write null if you mean that.',
      ],
    ],
    [
      'misspelt options',
      {},
      {
        default: {},
        mine: 1,
        sections: { matchbase: false },
        overrides: { a: { procesor: 'replace' } },
      },
      [
        'UNKNOWN_OPTION The tool passed "default", which is no option. Did it mean "defaults"?',
        'UNKNOWN_OPTION The tool passed "sections.matchbase", which is no option. Did it mean "matchBase"?',
        'UNKNOWN_OPTION The tool passed "overrides.a.procesor", which is no option. Did it mean "processor"?',
      ],
    ],
  ])('%s', async (_, files, options, expected) => {
    expect(await warningsFor(files, options)).toEqual(expected);
  });

  test.each([
    [
      'keys of its own',
      rc('host: a\ndb1: a\nexclude: [a]'),
      { defaults: { port: 1, db2: '', include: [] } },
    ],
    ['a key beside its near miss', rc('port: 1\nports: [1]'), { defaults }],
    [
      'a key that an option names',
      rc('sort: 1\npost: 1'),
      { defaults, overrides: { sort: {} }, required: ['post'] },
    ],
    ['extends as the tool’s own key', rc('extends: a'), { defaults: { extends: '' } }],
    [
      'keys for editors and anchors',
      rc('$schema: a\nx-base: &base { port: 2 }\n<<: *base'),
      { schema: port },
    ],
    [
      'keys that the schema renames',
      rc('old: 2'),
      { schema: z.preprocess(({ old }) => ({ port: old }), port) },
    ],
    [
      'keys that the schema turns into others',
      rc('fast: true'),
      {
        schema: v.pipe(
          v.object({ fast: v.boolean() }),
          v.transform(() => ({ mode: 1 })),
        ),
      },
    ],
    [
      'keys that a hook takes or adds',
      rc('prot: 2'),
      { schema: port, postProcessor: ({ value }) => ({ port: value.prot, mine: 1 }) },
    ],
    ['a record', rc('rules: { semi: 1, seni: 1 }'), { defaults: { rules: { semi: 0 } } }],
    [
      'a package.json without the key',
      rc('a: 1', { 'package.json': {} }),
      { sources: [from.search({ places: ['.examplerc', 'package.json'] })] },
    ],
    [
      'a second config that the first uses',
      {
        '.examplerc.js': `module.exports = require('./example.config.json')`,
        'example.config.json': {},
      },
      {},
    ],
    [
      'keys twice in another part of package.json',
      { 'package.json': '{ "a": 1, "a": 2, "example": {} }' },
      {},
    ],
    [
      'comments in JSON, and lists in INI',
      rc('{ "//": "a", "//": "b", "presets": "./a" }', {
        'a.ini': 'a = 1\na = 2\nb[] = 1\nb[] = 2',
      }),
      { defaults: { a: [] } },
    ],
    [
      'removals that work',
      rc('presets: [./a]\nlist: { $remove: [a] }\ndb: { $remove: [maxPool] }', {
        'a.json': { list: ['a'] },
      }),
      { defaults },
    ],
    ['false with dedupe', rc('presets: [[./a, false]]', { 'a.json': {} }), { dedupe: true }],
    [
      'null, and a heading that wipes nothing',
      rc('db: null\nport: ~\nother:\nplugins:'),
      { defaults },
    ],
    [
      'what a published preset does',
      rc('presets: [a]', {
        'node_modules/example-preset-a/index.json': { sort: 1, list: { $remove: [1] } },
      }),
      { defaults },
    ],
  ])('none for %s', async (_, files, options) => {
    expect(await warningsFor(files, options)).toEqual([]);
  });

  test('none for a config that is a link to the other', async () => {
    expect(
      await warningsFor({ '.examplerc.json': {}, '.examplerc': link('.examplerc.json') }),
    ).toEqual([]);
  });

  test('they show no secret', async () => {
    const files = rc(
      'keys: { $remove: [hunter2] }\nother: { $remove: [swordfish] }\ntoken: swordfish',
    );
    const warnings = await warningsFor(files, { sensitive: ['keys', 'token'] });
    expect(warnings).toHaveLength(2);
    expect(warnings.join()).not.toMatch(/hunter2|swordfish/);
  });
});

test('with an async schema, only a near miss is known to be dropped', async () => {
  const cwd = folder(rc('prot: 2'));
  const { warnings } = await loadConfig({
    name: 'example',
    cwd,
    schema: port.refine(async () => true),
  });
  expect(warnings).toEqual([expect.objectContaining({ code: 'UNKNOWN_KEY', path: ['prot'] })]);
});

test('each file’s result from a loader has its own', () => {
  const cwd = folder({ ...rc('overrides: [{ files: "*.ts", prot: 1 }]'), '.examplerc.json': {} });
  const loader = createLoader({ name: 'example', cwd, defaults, sections: true });
  const codesFor = (file) => loader.loadSync(file).warnings.map(({ code }) => code);
  expect([codesFor('a.js'), codesFor(join('b', 'a.ts'))]).toEqual([
    ['SHADOWED_CONFIG'],
    ['SHADOWED_CONFIG', 'UNKNOWN_KEY'],
  ]);
});

describe('a missing value names the variable and the flag that would set it', () => {
  const schema = z.object({
    db: z.object({ maxPool: z.coerce.string().pipe(z.literal('7')) }).prefault({}),
  });
  test.each([
    [{ required: ['db.maxPool'] }, {}, 'EXAMPLE_DB__MAX_POOL', '--db.maxPool'],
    [{ schema }, {}, 'EXAMPLE_DB_MAX_POOL'],
    [{ schema }, { prefix: 'my_' }, 'MY_DB_MAX_POOL'],
    [{ schema }, { map: { POOL: 'db.maxPool' } }, 'POOL'],
  ])('%#', (options, naming, variable, flag = '--db.max-pool') => {
    const load = (env, args) =>
      loadConfigSync({
        name: 'example',
        ...options,
        sources: [from.env({ ...naming, env }), from.argv(args)],
      });
    expect(() => load({}, [])).toThrow(`set it in a config file, or with ${variable} or ${flag}`);
    for (const { config } of [load({ [variable]: '7' }, []), load({}, [`${flag}=7`])])
      expect(String(config.db.maxPool)).toBe('7');
  });
});
