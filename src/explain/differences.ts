import { inspect } from 'node:util';
import type { Path } from '../core/paths';
import { getOwn, isArray, isContainer, isEqual, isPlainObject } from '../core/values';

/** Code that was loaded again makes new functions and instances. Those that read alike are the same. */
export function isSame(a: unknown, b: unknown, seen = new Map<unknown, Set<unknown>>()): boolean {
  if (isEqual(a, b)) return true;
  if (typeof a !== typeof b || a === null || b === null) return false;
  if (typeof a === 'function' && typeof b === 'function') return String(a) === String(b);
  if (typeof a !== 'object') return false;
  if (!isContainer(a) || !isContainer(b)) return inspect(a, WHOLE) === inspect(b, WHOLE);
  if (seen.get(a)?.has(b)) return true;
  seen.set(a, (seen.get(a) ?? new Set()).add(b));
  const keys = Object.keys(a);
  return (
    isArray(a) === isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => isSame(a[key], getOwn(b, key), seen))
  );
}

const WHOLE = { depth: 6, maxArrayLength: null, maxStringLength: null };

/** The path of each value that differs. A list is one value, and so is an object with no keys. */
export function* differences(
  before: unknown,
  after: unknown,
  path: Path = [],
  above: unknown[] = [],
): Generator<Path> {
  const sides = [before, after].filter((side) => side !== undefined);
  const keys = sides.every(isPlainObject)
    ? Object.keys({ ...(after as object), ...(before as object) })
    : [];
  if (keys.length === 0) {
    if (!isSame(before, after)) yield path;
  } else if (!above.includes(after ?? before) && !isEqual(before, after)) {
    for (const key of keys)
      yield* differences(
        getOwn(before, key),
        getOwn(after, key),
        [...path, key],
        [...above, after ?? before],
      );
  }
}
