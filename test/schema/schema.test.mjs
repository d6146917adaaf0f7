import { join } from 'node:path';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { describeSchema, from } from 'presetry';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, folder, inBothModes } from '../setup.mjs';

const valibot = v.object({
  db: v.object({ maxPool: v.number(), host: v.optional(v.string(), 'localhost') }),
  mode: v.picklist(['dev', 'prod']),
  ports: v.optional(v.array(v.number())),
  since: v.optional(v.date()),
});
const SCHEMAS = Object.entries({
  Zod: z.object({
    db: z.object({ maxPool: z.number(), host: z.string().default('localhost') }),
    mode: z.enum(['dev', 'prod']),
    ports: z.array(z.number()).optional(),
    since: z.date().optional(),
  }),
  Valibot: toStandardJsonSchema(valibot),
  ArkType: type({
    db: { maxPool: 'number', host: 'string = "localhost"' },
    mode: '"dev" | "prod"',
    'ports?': 'number[]',
    'since?': 'Date',
  }),
});

inBothModes('schema', ({ load, loadFrom, isSync }) => {
  test.each(SCHEMAS)('%s gives text its keys and types', async (_, schema) => {
    const env = { EXAMPLE_DB_MAX_POOL: '5', EXAMPLE_MODE: 'dev', EXAMPLE_PORTS: '1,2' };
    expect((await load({ schema, sources: [from.env({ env })] })).config).toEqual({
      db: { maxPool: 5, host: 'localhost' },
      mode: 'dev',
      ports: [1, 2],
    });
  });

  test.each([...SCHEMAS, ['Valibot without its adapter', valibot]])(
    '%s: one error lists every issue with its origin',
    async (_, schema) => {
      const cwd = folder({ '.examplerc': 'db: {}\nports:\n  - 1\n  - two' });
      const { code, issues, message } = await failure(
        load({ cwd, schema, sources: [from.search(), from.argv(['--mode=x'])] }),
      );
      expect(code).toBe('VALIDATION_FAILED');
      const origins = Object.fromEntries(
        issues.map(({ path, origin }) => [path.join('.'), origin?.line ?? origin?.name]),
      );
      expect(origins).toStrictEqual({ 'db.maxPool': undefined, mode: '--mode', 'ports.1': 4 });
      expect(message).toContain(`from ${join(cwd, '.examplerc')}:4:5`);
    },
  );

  test('unions, references and records', async () => {
    const tree = z.object({
      n: z.int().optional(),
      get child() {
        return tree.optional();
      },
    });
    const either = z.union([z.number(), z.string()]);
    const schema = z.object({
      tree,
      a: either,
      b: either,
      c: z.number().nullable(),
      flags: z.record(z.string(), z.boolean()),
    });
    const sources = [from.argv('--tree.child.n=1 --a=007 --b=7 --c=null --flags.x=off'.split(' '))];
    expect((await load({ schema, sources })).config).toEqual({
      tree: { child: { n: 1 } },
      a: '007',
      b: 7,
      c: null,
      flags: { x: false },
    });
  });

  test('an unknown key is reported at its own line', async () => {
    const { issues } = await failure(
      loadFrom({ '.examplerc': 'a: 1\nb: 2' }, { schema: z.strictObject({ a: z.number() }) }),
    );
    expect(issues).toMatchObject([{ path: ['b'], origin: { line: 2 } }]);
  });

  test('an async schema', async () => {
    const result = load({ sources: [], schema: z.object({}).transform(async () => ({ a: 1 })) });
    if (isSync) expect((await failure(result)).code).toBe('ASYNC_REQUIRED');
    else expect((await result).config).toEqual({ a: 1 });
  });

  test('with no terminal, one error lists all that is required and missing', async () => {
    const required = (config) => ['a', 'b.c', 'off', ...(config.remote ? [['token']] : [])];
    const options = {
      sources: [from.values({ remote: true, off: false, a: null })],
      required,
      prompts: [{ name: 'a' }],
    };
    const { code, issues } = await failure(load(options));
    expect([code, issues.map(({ path }) => path)]).toEqual([
      'MISSING_REQUIRED',
      [['a'], ['b', 'c'], ['token']],
    ]);
  });
});

test.each(SCHEMAS)('describeSchema of %s', (_, schema) => {
  const rows = describeSchema(schema)
    .split('\n')
    .map((row) => row.split(/ {2,}/));
  expect(rows.sort()).toEqual([
    ['Key', 'Type', 'Default'],
    ['db.host', 'string', '"localhost"'],
    ['db.maxPool', 'number', '(required)'],
    ['mode', '"dev" | "prod"', '(required)'],
    ['ports', 'number[]'],
    ['since', 'unknown'],
  ]);
});

test('describeSchema says what is missing', () => {
  expect(describeSchema(valibot)).toMatch(/no JSON Schema.*toStandardJsonSchema/);
});
