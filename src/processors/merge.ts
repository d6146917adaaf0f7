import { onCycle } from '../core/copy';
import { mergeWith } from '../core/dependencies';
import { isArray, isListOfObjects, isPlainObject, ownSymbols, setOwn } from '../core/values';
import type { PlainObject } from '../core/values';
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

  // lodash shows its customizer inherited values and hides `__proto__`, so read both sides here.
  const mergeKey = (_current: unknown, _value: unknown, key: PropertyKey) =>
    Object.hasOwn(current, key) ? merge(current[key], value[key], appends, merged) : value[key];
  mergeWith()(current, value, mergeKey);
  const symbols = ownSymbols(value);
  if (symbols.length > 0) for (const symbol of symbols) current[symbol] = mergeKey(0, 0, symbol);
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
