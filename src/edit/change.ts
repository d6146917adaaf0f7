import { copy } from '../core/copy';
import { fail } from '../core/errors';
import { formatPath, INDEX, nest, type Path } from '../core/paths';
import { getOwn, isArray, isContainer, kindOf, setOwn, type PlainObject } from '../core/values';

/** `value` as plain data. Anything that a data file cannot hold is refused, not bent. */
export function asData(
  value: unknown,
  path: Path,
  hasDates: boolean,
  above: unknown[] = [],
): unknown {
  if (hasDates && value instanceof Date && !Number.isNaN(value.getTime())) return value;
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) {
    if (Number.isSafeInteger(value) || !/^-?\d+$/.test(String(value))) return value || 0;
  }
  if (!isContainer(value) || above.includes(value)) {
    const reason = `"${formatPath(path)}" is ${kindOf(value)} that a data file cannot hold.`;
    fail('UPDATE_REFUSED', reason, { path });
  }
  const inner = (item: unknown, key: string | number) =>
    asData(item, [...path, key], hasDates, [...above, value]);
  if (isArray(value)) return Array.from(value, inner);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, inner(item, key)]));
}

/** A copy of `document` with `value` at `path`; or, for `undefined`, without that key. */
export function withChange(
  document: PlainObject,
  path: Path,
  value: unknown,
  inserts = false,
): PlainObject {
  const result = copy(document);
  let parent: PlainObject = result;
  for (const [depth, key] of path.entries()) {
    const refuse = (problem: string, length: number) =>
      fail(
        'UPDATE_REFUSED',
        `Cannot set "${formatPath(path)}": ${length > 0 ? `"${formatPath(path.slice(0, length))}"` : 'the config'} ${problem}.`,
        { path },
      );
    if (isArray(parent) && !(INDEX.test(String(key)) && Number(key) <= parent.length)) {
      refuse(`is a list of ${parent.length} items`, depth);
    }
    const inner = getOwn(parent, key);
    if (depth < path.length - 1 && inner != null) {
      if (!isContainer(inner)) return refuse(`is ${kindOf(inner)}, not an object`, depth + 1);
      parent = inner;
      continue;
    }
    if (inserts && isArray(parent)) parent.splice(Number(key), 0, value);
    else if (value !== undefined) setOwn(parent, key, nest(path.slice(depth + 1), value));
    else if (isArray(parent)) parent.splice(Number(key), 1);
    else delete parent[key];
    break;
  }
  return result;
}
