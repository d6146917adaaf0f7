// What a processor does is found out by running it on stand-ins, so its rules stand in one place.
import { getAt, nest, type Path } from '../core/paths';
import { isArray, isPlainObject, toArray } from '../core/values';
import type { Combine } from './combine';

const INHERITED = Symbol('inherited');

/** Whether what is inherited at `path`, below the processor's key, is still there after `value`. */
export function keepsAt(combine: Combine, path: Path, value: unknown): boolean {
  return getAt(combine(nest(path, INHERITED), value), path) === INHERITED;
}

/** Whether the items of a list inherited at `path` are still there after `value`. */
export function keepsItems(combine: Combine, path: Path, value: unknown = []): boolean {
  const merged = combine(nest(path, [INHERITED]), nest(path, value));
  return toArray(getAt(merged, path)).includes(INHERITED);
}

/** Whether a list of objects merges into `current` one after another, and is no list afterwards. */
export function mergesInTurn(combine: Combine, current: unknown): boolean {
  if (current !== undefined && !isPlainObject(current)) return false;
  return isPlainObject(combine(current && {}, [{}]));
}

/** Whether an object that meets `current` becomes an item of a list. */
export function makesItem(combine: Combine, current: unknown): boolean {
  return isArray(combine(isArray(current) ? [] : {}, {}));
}

/** Whether `value` takes the place of a list's first item, and keeps the others. */
export function replacesOnlyFirst(combine: Combine, value: unknown): boolean {
  const merged = toArray(combine([null, INHERITED], value));
  return merged.length === 2 && merged[0] !== null && merged[1] === INHERITED;
}
