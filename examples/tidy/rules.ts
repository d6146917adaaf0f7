import { z } from 'zod';
import { defineRule, type Rule, type TidyPlugin } from './rule.js';

const BUILT_IN: Record<string, Rule> = {
  'line-length': defineRule(
    z.strictObject({ max: z.number().default(80) }),
    (line, { max }) => line.length > max && `The line is longer than ${max} characters.`,
  ),
  'no-tabs': defineRule(z.strictObject({}), (line) => line.includes('\t') && 'The line has a tab.'),
};

/** Every rule by its id. That of a plugin's rule starts with the plugin's name. */
export function rulesOf(plugins: TidyPlugin[]): Map<string, Rule> {
  const all = new Map(Object.entries(BUILT_IN));
  for (const { name, rules } of plugins)
    for (const [id, rule] of Object.entries(rules)) all.set(`${name}/${id}`, rule);
  return all;
}
