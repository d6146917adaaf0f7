import { defineOptions } from 'presetry';
import { z } from 'zod';
import type { TidyPlugin } from './rule.js';
import { rulesOf } from './rules.js';

const severity = z.enum(['off', 'warn', 'error']);

const keys = z.object({
  plugins: z.array(z.custom<TidyPlugin>()).default([]),
  rules: z
    .record(z.string(), z.union([severity, z.tuple([severity, z.unknown().optional()])]))
    .default({}),
  ignore: z.array(z.string()).default([]),
});

// Which rules there are is known only once the plugins are loaded, and the schema runs last.
const schema = keys.superRefine(({ plugins, rules }, context) => {
  const known = rulesOf(plugins);
  for (const [id, setting] of Object.entries(rules)) {
    const rule = known.get(id);
    const message = `There is no such rule. There are: ${[...known.keys()].join(', ')}.`;
    if (!rule) context.addIssue({ code: 'custom', path: ['rules', id], message });
    const options = typeof setting === 'string' ? {} : (setting[1] ?? {});
    for (const { path, message } of rule?.schema.safeParse(options).error?.issues ?? [])
      context.addIssue({ code: 'custom', path: ['rules', id, 1, ...path], message });
  }
});

export default defineOptions({
  name: 'tidy',
  schema,
  checkOptions: true,
  sections: true,
  ignore: { key: 'ignore' },
  overrides: {
    plugins: { callLast: true, mergeOptions: true },
    rules: { overrides: { '*': { processor: 'rule' } } },
  },
});
