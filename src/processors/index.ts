import { checkArgument } from '../core/check-option';
import { copy } from '../core/copy';
import type { Untyped } from '../core/types';
import defer * as packages from '../packages';
import { PROCESSORS, type ProcessorName } from './table';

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

/** lodash's callback: it returns the merged value of one key, or `undefined` to let lodash decide. */
export type Customizer = (
  current: Untyped,
  value: Untyped,
  key: string,
  currentParent: Untyped,
  valueParent: Untyped,
) => unknown;

/** Makes a processor that merges as lodash's `mergeWith(result, layer, customizer)` would. */
export function mergeWith(
  customizer?: Customizer,
): (parameters: { value: unknown; current?: unknown; key?: string }) => Untyped {
  if (customizer !== undefined) checkArgument('mergeWith(customizer)', customizer, 'a function');
  return ({ value, current, key = 'value' }) => {
    // Each side is wrapped in its key, so that the customizer is asked about that key too.
    const into = { [key]: copy(current) };
    return packages.lodashMergeWith()(
      into,
      { [key]: copy(value) },
      customizer ?? (() => undefined),
    )[key];
  };
}
