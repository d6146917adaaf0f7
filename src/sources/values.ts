import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import { isArray } from '../core/values';
import type { OwnContext, OwnSource, Source } from './source';

export interface ValuesOptions {
  /** What `explain` calls it. */
  name?: string;
  /** Treats the value as if this file had given it. The file need not exist. */
  filepath?: string;
}

/** The object itself. With `filepath`, it may also be a list or a function, as in a config file. */
export function values(value: object, options: ValuesOptions = {}): Source {
  const checked = checkOptions('from.values', options, {
    name: 'a string',
    filepath: 'a string that is not empty',
  });
  const { name, filepath } = options;
  if (!filepath || !(isArray(value) || typeof value === 'function'))
    checkArgument('from.values(object)', value, 'an object');
  const source: OwnSource = {
    name: 'values',
    options: checked,
    *read(context: OwnContext) {
      if (!filepath) return { value, name };
      return { ...(yield* context.interpret(resolve(context.cwd, filepath), { value })), name };
    },
  };
  return source;
}
