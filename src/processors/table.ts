import { append, appendUnique, prepend } from './arrays';
import { automatic, mergeDeep, mergeShallow, overlay } from './merge';

/**
 * A built-in processor, as the engine runs it. It owns its arguments: it may change `current` and
 * keep parts of `value`, which is why a merge costs only the size of `value`.
 */
export type Combine = (current: unknown, value: unknown) => unknown;

export const PROCESSORS = {
  automatic,
  mergeDeep,
  mergeShallow,
  overlay,
  replace: (_current: unknown, value: unknown): unknown => value,
  arrayPush: append,
  arrayConcat: prepend,
  arrayUnique: appendUnique,
} satisfies Record<string, Combine>;

/** The name of a built-in processor. */
export type ProcessorName = keyof typeof PROCESSORS;
