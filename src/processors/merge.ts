import { isArray, isListOfObjects, isPlainObject, onCycle, ownSymbols, setOwn, withSymbols, type PlainObject } from '../core/values';
import { append } from './arrays';

/** Each incoming object and the object that it merged into, so that a cycle ends. */
type Merged = Map<PlainObject, PlainObject>;

function merge(current: unknown, value: unknown, appends: boolean, merged: Merged): unknown {
  if (value === undefined) return current;
  if (appends && isArray(current) && value !== null) return append(current, value);
  if (!isPlainObject(current) || !isPlainObject(value)) return value;

  if (onCycle.has(value)) {
    const earlier = merged.get(value);
    if (earlier) return earlier;
    merged.set(value, current);
  }

  const keys: PropertyKey[] = Object.keys(value);
  if (withSymbols.has(value)) keys.push(...ownSymbols(value));
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as PropertyKey;
    if (Object.hasOwn(current, key)) current[key] = merge(current[key], value[key], appends, merged);
    else setOwn(current, key, value[key]);
  }
  return current;
}

export function mergeDeep(current: unknown, value: unknown): unknown {
  const inTurn = (current === undefined || isPlainObject(current)) && isListOfObjects(value);
  if (!inTurn) return merge(current, value, true, new Map());
  return value.reduce<unknown>((sum, item) => merge(sum, item, true, new Map()), current ?? {});
}

export function automatic(current: unknown, value: unknown): unknown {
  return current === undefined ? value : mergeDeep(current, value);
}

export function overlay(current: unknown, value: unknown): unknown {
  return merge(current, value, false, new Map());
}

export function mergeShallow(current: unknown, value: unknown): unknown {
  if (value === undefined) return current;
  if (!isPlainObject(current) || !isPlainObject(value)) return value;
  for (const key of [...Object.keys(value), ...ownSymbols(value)]) {
    if (value[key] !== undefined) setOwn(current, key, value[key]);
  }
  return current;
}
