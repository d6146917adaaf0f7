import { ValueSet } from '../core/value-set';
import { toArray } from '../core/values';
import { asItIs } from './combine';

function itemsOf(value: unknown): unknown[] {
  return value === undefined ? [] : toArray(value);
}

export function append(current: unknown, value: unknown, take = asItIs): unknown {
  if (value === undefined) return current;
  const list = itemsOf(current);
  const items = toArray(value);
  // With a circular value, both sides can be the same list.
  for (let index = 0, { length } = items; index < length; index++) list.push(take(items[index]));
  return list;
}

export function prepend(current: unknown, value: unknown, take = asItIs): unknown {
  return value === undefined ? current : toArray(take(value)).concat(itemsOf(current));
}

/** What each list held when it was last added to, so that a layer costs only its own items. */
const indexes = new WeakMap<unknown[], { items: ValueSet; length: number }>();

export function appendUnique(current: unknown, value: unknown, take = asItIs): unknown {
  if (value === undefined) return current;
  const list = itemsOf(current);
  const index = indexes.get(list);
  const items = index?.length === list.length ? index.items : new ValueSet(list);
  for (const item of toArray(take(value))) if (items.add(item)) list.push(item);
  indexes.set(list, { items, length: list.length });
  return list;
}
