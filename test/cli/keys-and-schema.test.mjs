import { toStandardJsonSchema } from '@valibot/to-json-schema';
import Ajv from 'ajv/dist/2020.js';
import { type } from 'arktype';
import fc from 'fast-check';
import { from, loadConfigSync } from 'presetry';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { folder, SEEDED, write } from '../setup.mjs';
import { command } from './in-tool.mjs';

const described = {
  schema: z.object({
    server: z.object({
      port: z.number().describe('Where to listen'),
      token: z.string().default('hunter2'),
    }),
    mode: z.enum(['dev', 'prod']),
    db: z.object({ host: z.string(), password: z.string() }).optional(),
  }),
  defaults: { server: { port: 80 }, maxSize: [1], apiKey: 'hunter3' },
  sensitive: ['*.token', 'apiKey'],
  renamed: { port: 'server.port' },
  sources: [from.search(), from.env(), from.argv()],
};

test('keys', async () => {
  expect((await command(folder({ '.xrc': 'broken: [' }), described, 'keys')).stdout).toBe(
    [
      'Key           Type            Default     Variable        Flag            Description',
      'server.port   number          80          X_SERVER_PORT   --server.port   Where to listen (was port)',
      'server.token  string          "[masked]"  X_SERVER_TOKEN  --server.token',
      'mode          "dev" | "prod"  (required)  X_MODE          --mode',
      'db.host       string                      X_DB_HOST       --db.host',
      'db.password   string                      X_DB_PASSWORD   --db.password',
      'maxSize       number[]        [1]         X_MAX_SIZE      --max-size',
      'apiKey        string          "[masked]"  X_API_KEY       --api-key',
      'presets       list                                        --presets       The presets to use: each a name, or [name, options].',
      'plugins       list                                        --plugins       The plugins to use: each a name, or [name, options].',
      '',
    ].join('\n'),
  );
  const { stdout } = await command(
    folder(),
    { defaults: { a: { b: true } }, required: ['c'] },
    'keys',
    '--json',
  );
  expect(JSON.parse(stdout)).toEqual([
    { path: ['a', 'b'], type: 'boolean', default: true, required: false },
    { path: ['c'], type: 'unknown', required: true },
    ...['presets', 'plugins'].map((key) =>
      expect.objectContaining({ path: [key], required: false }),
    ),
  ]);
});

const schemaOf = async (options) => JSON.parse((await command(folder(), options, 'schema')).stdout);
const validatorOf = async (options) =>
  new Ajv({ strictTypes: false, strictTuples: false, validateFormats: false }).compile(
    await schemaOf(options),
  );

test('schema has descriptions and defaults, and no secret', async () => {
  const schema = await schemaOf(described);
  expect(schema.properties.server.anyOf[0].properties.port).toMatchObject({
    description: 'Where to listen',
    default: 80,
  });
  expect(schema.properties.port.deprecated).toBe(true);
  expect(JSON.stringify(schema)).not.toMatch(/hunter|"required"/);
});

const DEFAULTS = { port: 80, ignore: ['dist'], db: { host: 'h', pool: { max: 1 } }, rules: {} };
const level = z.enum(['on', 'off']).meta({ id: 'Level' });
const TOOLS = {
  zod: z.strictObject({
    port: z.number(),
    ignore: z.array(z.string()),
    db: z.strictObject({ host: z.string(), pool: z.strictObject({ max: z.number() }) }),
    rules: z.record(z.string().regex(/^\w+$/), level),
    plugins: z.array(z.any()).optional(),
  }),
  valibot: toStandardJsonSchema(
    v.strictObject({
      port: v.number(),
      ignore: v.array(v.string()),
      db: v.strictObject({ host: v.string(), pool: v.strictObject({ max: v.number() }) }),
      rules: v.record(v.string(), v.picklist(['on', 'off'])),
      plugins: v.optional(v.array(v.any())),
    }),
  ),
  arktype: type({
    '+': 'reject',
    port: 'number',
    ignore: 'string[]',
    db: { '+': 'reject', host: 'string', pool: { '+': 'reject', max: 'number' } },
    rules: { '[string]': '"on" | "off"' },
    'plugins?': 'unknown[]',
  }),
  'no schema': undefined,
};

const some = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const orReplace = (value) =>
  fc.oneof(
    value,
    value,
    value.map((it) => ({ $replace: it })),
  );
const words = fc.array(fc.constantFrom('a', 'b', 'dist'), { maxLength: 2 });
const entry = fc.constantFrom(
  './p',
  ['./p'],
  ['./p', { a: 1 }],
  ['./p', false],
  ['./p', {}, 'label'],
  false,
  null,
);
const entries = fc.oneof(fc.constant('./p'), fc.array(entry, { maxLength: 2 }));

function layer(depth) {
  return some({
    port: orReplace(fc.nat()),
    oldPort: fc.nat(),
    ignore: fc.oneof(
      orReplace(words),
      fc.record({ $add: words }),
      fc.record({ $remove: words, $add: words }),
    ),
    db: orReplace(some({ host: fc.constant('x'), pool: orReplace(some({ max: fc.nat() })) })),
    rules: orReplace(some({ semi: orReplace(fc.constantFrom('on', 'off')), $remove: words })),
    extends: entries,
    plugins: fc.oneof(orReplace(entries), fc.constant({ $remove: ['./p'] })),
    $remove: fc.constant(['gone']),
    ...(depth > 0 && {
      $env: some({ development: layer(depth - 1), ci: fc.constant(null) }),
      when: fc.array(section(depth - 1), { maxLength: 2 }),
    }),
  });
}

function section(depth) {
  const own = some({ test: fc.constantFrom('*.ts', ['*.js', '*.ts']), ignores: fc.constant('b') });
  return fc.tuple(own, layer(depth)).map(([condition, rest]) => ({ ...condition, ...rest }));
}

/** Each object of a config in which a strict schema refuses a key. */
function* strictPlaces(value, key) {
  if (typeof value !== 'object' || value === null || /^(?:rules|extends|plugins)$/.test(key))
    return;
  if (!Array.isArray(value) && key !== '$env') yield value;
  for (const [name, inner] of Object.entries(value)) yield* strictPlaces(inner, name);
}

test.each(Object.keys(TOOLS))(
  'with %s, Ajv takes what loads, and no misspelt key',
  async (name) => {
    const options = {
      name: 'x',
      envName: 'development',
      schema: TOOLS[name],
      defaults: DEFAULTS,
      presets: 'extends',
      sections: { key: 'when', files: 'test' },
      renamed: { oldPort: 'port' },
    };
    const isValid = await validatorOf(options);
    const cwd = folder({ 'p.json': { ignore: ['a'] } });
    const config = fc.oneof(
      { weight: 6, arbitrary: layer(2).map((it) => ({ $schema: './s.json', ...it })) },
      { weight: 1, arbitrary: fc.array(section(1), { maxLength: 2 }) },
      { weight: 1, arbitrary: layer(1).map((it) => ({ $replace: it })) },
    );
    const property = fc.property(config, fc.nat(), (generated, pick) => {
      const value = JSON.parse(JSON.stringify(generated));
      write(cwd, { '.xrc.json': value });
      try {
        loadConfigSync({ ...options, cwd, file: 'a.ts' });
      } catch (error) {
        // A marker has taken a needed default away, which no editor can know.
        expect(
          error.issues?.map(({ origin }) => origin.value),
          error.message,
        ).toEqual(error.issues.map(() => undefined));
      }
      expect(isValid(value), JSON.stringify(isValid.errors)).toBe(true);

      const objects = [...strictPlaces(value)];
      if (!options.schema || objects.length === 0) return;
      objects[pick % objects.length].prot = 1;
      expect(isValid(value), JSON.stringify(value)).toBe(false);
    });
    fc.assert(property, SEEDED);
    for (const bad of [
      { port: 'a' },
      { ignore: [1] },
      { db: { pool: { max: { $replace: 'a' } } } },
      { extends: 1 },
      { $env: { ci: { port: 'a' } } },
    ])
      expect(isValid(bad), JSON.stringify(bad)).toBe(false);
  },
);

const node = z.strictObject({
  name: z.string(),
  get children() {
    return z.array(node).optional();
  },
});
const kinds = [
  z.strictObject({ kind: z.literal('a'), a: z.number() }),
  z.strictObject({ kind: z.literal('b'), b: z.string() }),
];

test.each([
  [
    'a schema that refers to itself',
    { schema: node },
    { children: [{ children: [{ name: 'a' }] }] },
    { children: [{ nme: 'a' }] },
  ],
  [
    'a union at the top',
    { schema: z.discriminatedUnion('kind', kinds) },
    { b: 'x', presets: ['a'] },
    { c: 1 },
  ],
  [
    'a union at a key',
    { schema: z.object({ it: z.discriminatedUnion('kind', kinds) }) },
    { it: {} },
    { it: { a: 'x' } },
  ],
  [
    'a tuple',
    { schema: z.object({ it: z.tuple([z.string(), z.number()]) }) },
    { it: ['a', 1] },
    { it: [1] },
  ],
  [
    'a preprocessor',
    { defaults: { a: 1, b: 1 }, overrides: { a: { preprocessor: () => 1 } } },
    { a: '1s' },
    { b: '1s' },
  ],
  [
    'a processor for lists',
    { defaults: { a: ['x'] }, processor: 'arrayPush' },
    { a: 'y' },
    { a: 1 },
  ],
  ['no markers', { defaults: { a: 1 }, markers: false }, { a: 2 }, { a: { $replace: 2 } }],
  [
    'a cascade',
    { schema: node, sources: [from.search({ cascade: true })] },
    { root: true },
    { root: 1 },
  ],
  [
    'keys that need escaping',
    { defaults: { 'a/b c': 1 }, sections: true },
    [{ 'a/b c': { $replace: 2 } }],
    [{ 'a/b c': 'x' }],
  ],
])('schema, with %s', async (_, options, good, bad) => {
  const isValid = await validatorOf(options);
  expect([isValid(good), isValid(bad)]).toEqual([true, false]);
});
