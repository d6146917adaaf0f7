// The source is held against the value that running it gave. That tells which branch was taken, and
// shows up whatever was changed by code that we cannot follow.
import { getOwn, isArray, isObject } from '../../core/values';
import {
  ABSENT,
  opened,
  type Item,
  type ListShape,
  type Member,
  type ObjectShape,
  type Shape,
  type Value,
} from './shapes';

/** Deeper than this, a value may be on a cycle. */
const DEPTH = 12;

export function fits(value: Value, actual: unknown, depth = 0): boolean {
  return depth > DEPTH || value().some((shape) => shapeFits(shape, actual, depth));
}

export function shapeFits(shape: Shape, actual: unknown, depth = 0): boolean {
  switch (shape.kind) {
    case 'scalar':
      return shape.value === actual;
    case 'falsy':
      return !actual;
    case 'function':
      return typeof actual === 'function';
    case 'list':
      if (!isArray(actual)) return false;
      if (shape.isLoose || shape.items.some(({ isSpread }) => isSpread)) return true;
      return (
        shape.items.length === actual.length &&
        shape.items.every(({ value }, index) => fits(value, actual[index], depth + 1))
      );
    case 'object':
      if (!isObject(actual)) return false;
      return (
        shape.keys().every((key) => key in actual || shape.at(key).includes(ABSENT)) &&
        Object.keys(actual).every((key) => keyFits(shape, key, actual, depth))
      );
    default:
      return true;
  }
}

function keyFits(shape: ObjectShape, key: string, actual: unknown, depth = 0): boolean {
  // A getter may load more code, or print a warning.
  if (Object.getOwnPropertyDescriptor(actual, key)?.get) return true;
  return shape.at(key).some(({ value }) => fits(value, getOwn(actual, key), depth + 1));
}

/** The items, with each spread of one plain list written out. A loose list may flatten any list. */
function itemsOf({ items, isLoose }: ListShape, depth = 0): Item[] {
  return items.flatMap((item) => {
    const [inner, other] = item.isSpread || isLoose ? opened(item.value) : [];
    const isPlain = inner?.kind === 'list' && !other && (isLoose || !inner.isLoose);
    return isPlain && depth < DEPTH ? itemsOf({ ...inner, isLoose }, depth + 1) : item;
  });
}

/** How many keys vouch that `actual` is this item, of which a call may have added or dropped some. */
function likeness({ value, isSpread }: Item, actual: unknown): number {
  const scores = (isSpread ? [] : opened(value)).map((shape) => {
    if (shape.kind !== 'object')
      return shape.kind !== 'unknown' && shapeFits(shape, actual) ? 1 : 0;
    const shared = shape.keys().filter((key) => getOwn(actual, key) !== undefined);
    return shared.every((key) => keyFits(shape, key, actual)) ? shared.length : 0;
  });
  return Math.max(0, ...scores);
}

/** The item that is more like `actual[index]` than any other is, and than it is like any other. */
function likest(
  items: readonly Item[],
  actual: readonly unknown[],
  index: number,
): Item | undefined {
  const scores = items.map((item) => likeness(item, actual[index]));
  const best = Math.max(0, ...scores);
  const item = items[scores.indexOf(best)];
  if (!item || best === 0 || scores.indexOf(best) !== scores.lastIndexOf(best)) return undefined;
  return actual.some((other, at) => at !== index && likeness(item, other) >= best)
    ? undefined
    : item;
}

/** The item that counting gives for `actual[index]`. */
function itemByCount(
  items: readonly Item[],
  actual: readonly unknown[],
  index: number,
): Member | undefined {
  const first = items.findIndex(({ isSpread }) => isSpread);
  if (first === -1) return items.length === actual.length ? items[index] : undefined;

  // Items before the first spread count from the start, and those after the last from the end.
  const last = items.findLastIndex(({ isSpread }) => isSpread);
  const end = actual.length - (items.length - 1 - last);
  if (index < first) return items[index];
  if (index >= end) return items[last + 1 + index - end];
  const between = actual.slice(first, end);
  if (first !== last) return undefined;
  const [shape, other] = opened((items[first] as Item).value).filter((it) =>
    shapeFits(it, between),
  );
  return shape?.kind === 'list' && !other ? itemFor(shape, between, index - first) : undefined;
}

/** What was written for `actual[index]`, unless that is in doubt. */
export function itemFor(
  list: ListShape,
  actual: readonly unknown[],
  index: number,
): Member | undefined {
  const items = itemsOf(list);
  // A tool's `invoke` may have shifted the items too, so one that is counted to has to look right.
  const counted = itemByCount(items, actual, index);
  const looksRight = list.isLoose
    ? items.every(({ value, isSpread }, at) => !isSpread && fits(value, actual[at]))
    : counted && (fits(counted.value, actual[index]) || likeness(counted, actual[index]) > 0);
  return counted && looksRight ? counted : likest(items, actual, index);
}
