import { append, appendUnique, prepend } from './arrays';
import { asItIs, type Combine } from './combine';
import { automatic, mergeDeep, mergeShallow, overlay } from './merge';

export const PROCESSORS = {
  automatic,
  mergeDeep,
  mergeShallow,
  overlay,
  replace: (_current: unknown, value: unknown, take = asItIs) => take(value),
  arrayPush: append,
  arrayConcat: prepend,
  arrayUnique: appendUnique,
} satisfies Record<string, Combine>;

/** The name of a built-in processor. */
export type ProcessorName = keyof typeof PROCESSORS;
