import type { ProcessorName } from '../core/types';
import { append, appendUnique, prepend } from './arrays';
import { automatic, mergeDeep, mergeShallow, overlay } from './merge';

/**
 * The built-in processors, as the engine runs them. Each owns its arguments: it may change
 * `current` and keep parts of `value`, which is why a merge costs only the size of `value`.
 */
export const PROCESSORS: Record<ProcessorName, (current: unknown, value: unknown) => unknown> = {
  automatic,
  mergeDeep,
  mergeShallow,
  overlay,
  replace: (_current, value) => value,
  arrayPush: append,
  arrayConcat: prepend,
  arrayUnique: appendUnique,
};
