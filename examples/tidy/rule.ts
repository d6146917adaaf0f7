import type { z } from 'zod';

export interface Rule {
  /** The rule's options, which follow its severity: `[error, { max: 80 }]`. */
  schema: z.ZodType;
  /** What is wrong with one line, if anything is. */
  check(line: string, options: unknown): string | false;
}

export interface TidyPlugin {
  name: string;
  rules: Record<string, Rule>;
}

export function defineRule<Options>(
  schema: z.ZodType<Options>,
  check: (line: string, options: Options) => string | false,
): Rule {
  return { schema, check: (line, options) => check(line, schema.parse(options ?? {})) };
}
