import { ValueSet } from '../core/value-set';
import { toArray } from '../core/values';

function itemsOf(value: unknown): unknown[] {
  return value === undefined ? [] : toArray(value);
}

export function append(current: unknown, value: unknown): unknown {
  if (value === undefined) return current;
  const list = itemsOf(current);
  // The slice guards against a circular value, where both sides can be the same list.
  for (const item of toArray(value).slice()) list.push(item);
  return list;
}

export function prepend(current: unknown, value: unknown): unknown {
  return value === undefined ? current : toArray(value).concat(itemsOf(current));
}

/** What each list held when it was last added to, so that a layer costs only its own items. */
const indexes = new WeakMap<unknown[], { items: ValueSet; length: number }>();

export function appendUnique(current: unknown, value: unknown): unknown {
  if (value === undefined) return current;
  const list = itemsOf(current);
  const index = indexes.get(list);
  const items = index?.length === list.length ? index.items : new ValueSet(list);
  for (const item of toArray(value)) if (items.add(item)) list.push(item);
  indexes.set(list, { items, length: list.length });
  return list;
}
