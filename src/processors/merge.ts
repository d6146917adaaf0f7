import {
  isArray,
  isListOfObjects,
  isPlainObject,
  onCycle,
  ownSymbols,
  setOwn,
  withSymbols,
  type PlainObject,
} from '../core/values';
import { append } from './arrays';
import { asItIs, type Take } from './combine';

interface Merging {
  appends: boolean;
  take: Take;
  /** Each incoming object on a cycle, and the object that it merged into, so that the cycle ends. */
  merged?: Map<PlainObject, PlainObject>;
}

function merge(current: unknown, value: unknown, how: Merging): unknown {
  if (value === undefined) return current;
  if (typeof current !== 'object' || value === null) return how.take(value);
  if (how.appends && isArray(current)) return append(current, value, how.take);
  if (!isPlainObject(current) || !isPlainObject(value)) return how.take(value);

  if (onCycle.has(value)) {
    const earlier = how.merged?.get(value);
    if (earlier) return earlier;
    (how.merged ??= new Map()).set(value, current);
  }
  const keys: PropertyKey[] = Object.keys(value);
  if (withSymbols.has(value)) keys.push(...ownSymbols(value));
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as PropertyKey;
    if (Object.hasOwn(current, key)) current[key] = merge(current[key], value[key], how);
    else setOwn(current, key, how.take(value[key]));
  }
  return current;
}

export function mergeDeep(current: unknown, value: unknown, take = asItIs): unknown {
  const add = (sum: unknown, item: unknown) => merge(sum, item, { appends: true, take });
  const inTurn = (current === undefined || isPlainObject(current)) && isListOfObjects(value);
  return inTurn ? value.reduce(add, current ?? {}) : add(current, value);
}

export function automatic(current: unknown, value: unknown, take = asItIs): unknown {
  return current === undefined ? take(value) : mergeDeep(current, value, take);
}

export function overlay(current: unknown, value: unknown, take = asItIs): unknown {
  return merge(current, value, { appends: false, take });
}

export function mergeShallow(current: unknown, value: unknown, take = asItIs): unknown {
  if (value === undefined) return current;
  if (!isPlainObject(current) || !isPlainObject(value)) return take(value);
  for (const key of [...Object.keys(value), ...ownSymbols(value)]) {
    if (value[key] !== undefined) setOwn(current, key, take(value[key]));
  }
  return current;
}
