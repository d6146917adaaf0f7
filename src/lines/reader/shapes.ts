// What a piece of source may come to, as far as reading it can tell.
import type { Place } from '../../core/origin';

/** Every shape that an expression may have. It is worked out when first asked for. */
export type Value = () => readonly Shape[];

export type Shape =
  | { kind: 'unknown' }
  /** What `test && …` gives when the test fails. */
  | { kind: 'falsy' }
  | { kind: 'scalar'; value: unknown }
  | ObjectShape
  | ListShape
  | { kind: 'function'; call: (args?: readonly Value[]) => Value }
  /** It is in another file, which is parsed only if a key has to be found there. */
  | { kind: 'imported'; value: Value };

export interface ObjectShape {
  kind: 'object';
  /** Each member that may be the one with this key, and `ABSENT` if there may be none. */
  at: (key: string) => readonly Member[];
  /** The keys that are written out. */
  keys: () => readonly string[];
}

export interface ListShape {
  kind: 'list';
  items: readonly Item[];
  /** It went through a call that may flatten it, or add and drop items. */
  isLoose?: boolean;
}

/** A key and its value. One with no place was set by code that cannot be followed. */
export interface Member {
  place?: Place;
  value: Value;
}

export interface Item extends Member {
  isSpread?: boolean;
}

export const only =
  (shape: Shape): Value =>
  () => [shape];

export const UNKNOWN = only({ kind: 'unknown' });
export const FALSY = only({ kind: 'falsy' });
export const ABSENT: Member = { value: () => [] };
export const ANY_MEMBER: Member = { value: UNKNOWN };

const MOST_SHAPES = 64;

/** Works `make` out once. A value that depends on itself is unknown. */
export function lazy(make: () => Value): Value {
  let shapes: readonly Shape[] | undefined;
  return () => {
    if (shapes) return shapes;
    shapes = UNKNOWN();
    const made = [...new Set(make()())];
    return (shapes = made.length > MOST_SHAPES ? UNKNOWN() : made);
  };
}

export function either(...values: Value[]): Value {
  return lazy(() => () => values.flatMap((value) => value()));
}

/** The shapes of `value`, with the files that it imports read. */
export function opened(value: Value): Shape[] {
  return value().flatMap((shape) => (shape.kind === 'imported' ? opened(shape.value) : shape));
}

/** Turns each shape into a value. What is imported stays unread. */
export function mapShapes(value: Value, turn: (shape: Shape) => Value): Value {
  const turnOne = (shape: Shape) =>
    shape.kind === 'imported'
      ? only({ kind: 'imported', value: mapShapes(shape.value, turn) })
      : turn(shape);
  return lazy(() => either(...value().map(turnOne)));
}

export function object(find: ObjectShape['at'], keys: ObjectShape['keys']): Value {
  const found = new Map<string, readonly Member[]>();
  let names: readonly string[] | undefined;
  return only({
    kind: 'object',
    at(key) {
      // While a key is being looked up, it is unknown to whatever it is made from.
      if (!found.has(key)) found.set(key, [ANY_MEMBER]).set(key, [...new Set(find(key))]);
      return found.get(key) as readonly Member[];
    },
    keys() {
      if (names) return names;
      names = [];
      return (names = [...new Set(keys())]);
    },
  });
}

export function objectOf(members: ReadonlyMap<string, Member>): Value {
  return object(
    (key) => [members.get(key) ?? ABSENT],
    () => [...members.keys()],
  );
}

/** An object with one key, which is computed and so may be any. */
export function anyKey(value: Value): Value {
  const member = { value };
  return object(
    () => [member, ABSENT],
    () => [],
  );
}

export function membersOf(shapes: readonly Shape[], key: string): Member[] {
  return shapes.flatMap((shape) => {
    if (shape.kind === 'object') return shape.at(key);
    return shape.kind === 'scalar' || shape.kind === 'falsy' ? [ABSENT] : [ANY_MEMBER, ABSENT];
  });
}

export function keysOf(value: Value): string[] {
  return opened(value).flatMap((shape) => (shape.kind === 'object' ? shape.keys() : []));
}

/** `{ ...a, ...b }` */
export function spread(parts: readonly Value[]): Value {
  function find(key: string): Member[] {
    const members: Member[] = [];
    for (const part of parts.toReversed()) {
      const own = membersOf(opened(part), key);
      members.push(...own.filter((member) => member !== ABSENT));
      if (!own.includes(ABSENT)) return members;
    }
    return [...members, ABSENT];
  }
  return object(find, () => parts.flatMap(keysOf));
}

export function without(value: Value, keys: readonly (string | undefined)[]): Value {
  return object(
    (key) => (keys.includes(key) ? [ABSENT] : membersOf(opened(value), key)),
    () => keysOf(value),
  );
}

/** `value[key]`. A key that seems absent may have been set by code that we do not follow. */
export function memberOf(value: Value, key: string | undefined): Value {
  if (key === undefined) return UNKNOWN;
  return mapShapes(value, (shape) => {
    if (shape.kind === 'list') {
      const upTo = shape.items.slice(0, Number(key) + 1);
      const isCertain = !shape.isLoose && !upTo.some(({ isSpread }) => isSpread);
      return (isCertain && upTo[Number(key)]?.value) || UNKNOWN;
    }
    const members = membersOf([shape], key).filter((member) => member !== ABSENT);
    return members.length > 0 ? either(...members.map((member) => member.value)) : UNKNOWN;
  });
}
