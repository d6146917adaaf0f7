import { type } from 'arktype';
import { defineConfig, from, loadConfig, loadConfigSync, mergeDeep } from 'presetry';
import type { Plugin, Preset, Source } from 'presetry';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

const name = 'example';
const zod = await loadConfig({ name, schema: z.object({ port: z.string().transform(Number) }) });
expectTypeOf(zod.config).toEqualTypeOf<{ port: number }>();

const valibot = loadConfigSync({ name, schema: v.object({ port: v.optional(v.number(), 1) }) });
expectTypeOf(valibot.config).toEqualTypeOf<{ port: number }>();

const arktype = loadConfigSync({ name, schema: type({ port: 'string.numeric.parse' }) });
expectTypeOf(arktype.config).toEqualTypeOf<{ port: number }>();

const mine: Source = {
  name: 'mine',
  *read(context) {
    return yield* context.readFile('a.json');
  },
};
loadConfigSync({ name, processor: mergeDeep, sources: [mine, process.env.CI && from.env()] });

// @ts-expect-error The source has no such option.
from.env({ prefixes: [] });

export const preset: Preset<{ port: number }, { port: number }> = ({ options }) => options;
export const plugin: Plugin = { name };
expectTypeOf(defineConfig({ port: 1 })).toEqualTypeOf<{ port: number }>();
