import { isArray, isContainer, toArray } from '../core/values';
import { append, appendUnique, prepend } from './arrays';
import { asItIs, type Combine } from './combine';
import { automatic, mergeDeep, mergeShallow, overlay } from './merge';

/** ESLint's way: the later value wins, but a severity alone keeps the inherited options. */
const rule: Combine = (current, value, take = asItIs) => {
  const [severity, ...options] = toArray(value);
  const isSeverityAlone = options.length === 0 && severity != null && !isContainer(severity);
  const inherited = isArray(current) ? current.slice(1) : [];
  return isSeverityAlone && inherited.length > 0 ? [severity, ...inherited] : take(value);
};

export const PROCESSORS = {
  automatic,
  mergeDeep,
  mergeShallow,
  overlay,
  replace: (_current: unknown, value: unknown, take = asItIs) => take(value),
  arrayPush: append,
  arrayConcat: prepend,
  arrayUnique: appendUnique,
  rule,
} satisfies Record<string, Combine>;

/** The name of a built-in processor. */
export type ProcessorName = keyof typeof PROCESSORS;
