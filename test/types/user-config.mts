import { from, loadConfig, type LoadOptions, type LoadResult, type UserConfig } from 'presetry';
import { runCommand } from 'presetry/cli';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const schema = z.object({
  db: z.object({ port: z.number(), tls: z.object({ ca: z.string() }).optional() }),
  tags: z.array(z.string()),
  rules: z.record(z.string(), z.enum(['on', 'off'])),
});
type Config = z.infer<typeof schema>;

export const written: UserConfig<Config>[] = [
  {},
  { presets: ['a', ['b', { c: 1 }], ['d', false]], plugins: { $remove: ['a'] }, db: { port: 1 } },
  { tags: { $remove: ['a'], $add: ['b'] }, db: { $replace: { port: 1 } } },
  { rules: { $remove: ['a'], b: 'on' }, db: { $remove: ['tls'], port: 1 } },
  {
    $env: { test: { tags: ['a'] } },
    overrides: [{ files: '*.ts', presets: 'a', rules: { a: 'off' } }],
  },
  // @ts-expect-error A port is a number.
  { db: { port: '1' } },
  // @ts-expect-error There is no such key.
  { overrides: [{ prot: 1 }] },
  // @ts-expect-error A rule is on or off.
  { $env: { test: { rules: { a: 'loud' } } } },
];

const result = await loadConfig({ name: 'example', schema });
expectTypeOf(result.get('db.port')).toEqualTypeOf<number>();
expectTypeOf(result.get(['db', 'port'])).toEqualTypeOf<number>();
expectTypeOf(result.get('db.tls.ca')).toEqualTypeOf<string | undefined>();
expectTypeOf(result.get('tags.0')).toEqualTypeOf<string>();
expectTypeOf(result.get('rules.semi')).toEqualTypeOf<'on' | 'off'>();
expectTypeOf(result.get('db.other')).toBeAny();
expectTypeOf(result.get('rules.with.dots')).toBeAny();
expectTypeOf(result.get(String(Date.now()))).toBeAny();
expectTypeOf(result.get(String(Date.now()).split('.'))).toBeAny();
expectTypeOf((await loadConfig({ name: 'example' })).get('a.b')).toBeAny();

// What compiled when `get` gave `any` for every path.
export const widened: [LoadResult, LoadResult<unknown>, LoadResult<{ tags: string[] }>] = [
  result,
  result,
  result,
];
export const got = ['db.port'].map(result.get);
export const generic = <T,>(it: LoadResult<T>): number => it.get('a.b').length;

// A declaration file has to be able to name the types of these.
const options: LoadOptions<Config> = { name: 'example', schema, sources: [from.env()] };
export const spread = { ...options, cwd: '.' };
export const { get, explain, warnings, layers } = result;
export const sources = { ...from };
export const code: number = await runCommand(options, ['print'], { command: 'example config' });
