import { copy } from '../core/copy';
import type { ProcessorName, Untyped } from '../core/types';
import { PROCESSORS } from './table';

/** A built-in processor. It changes neither argument, and its result shares nothing with them. */
type BuiltInProcessor = (parameters: { value: unknown; current?: unknown }) => Untyped;

function pure(name: ProcessorName): BuiltInProcessor {
  return ({ value, current }) => PROCESSORS[name](copy(current), copy(value));
}

/** Onto a list, appends; an object onto an object, `mergeDeep`; otherwise replaces. */
export const automatic = pure('automatic');
/** Merges objects at every depth, and appends to lists. */
export const mergeDeep = pure('mergeDeep');
/** Merges one level of keys; each value replaces. */
export const mergeShallow = pure('mergeShallow');
/** Merges objects at every depth; all else, lists too, replaces. */
export const overlay = pure('overlay');
/** Gives the later value. */
export const replace = pure('replace');
/** Appends. Anything but a list is one item. */
export const arrayPush = pure('arrayPush');
/** Prepends. Anything but a list is one item. */
export const arrayConcat = pure('arrayConcat');
/** Appends the items that are not deeply equal to one already there. */
export const arrayUnique = pure('arrayUnique');
