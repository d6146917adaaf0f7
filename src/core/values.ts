export type PlainObject = Record<PropertyKey, unknown>;

/** The copies that are on a cycle, and those with symbol keys. A walk has to watch only these. */
export const onCycle = new WeakSet<object>();
export const withSymbols = new WeakSet<object>();

/** Whether `value` is an object literal, from this realm or another (Jest, `vm`). */
export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isBare =
    prototype === Object.prototype ||
    prototype === null ||
    Object.getPrototypeOf(prototype) === null;
  return isBare && !(Symbol.toStringTag in value) && !(Symbol.iterator in value);
}

/** Whether `value` is any object but a list. */
export function isObject(value: unknown): value is PlainObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Whether the keys of `value` are what it holds. Those of a Map or a Date are not. */
export function isConfigObject(value: unknown): value is PlainObject {
  return isObject(value) && ['Object', 'Module'].includes(tagOf(value));
}

/** `Array.isArray`, without its `any`. */
export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

/** Whether `value` is something that we copy and look inside; all else passes by reference. */
export function isContainer(value: unknown): value is PlainObject {
  return isArray(value) || isPlainObject(value);
}

export function isListOfObjects(value: unknown): value is PlainObject[] {
  return isArray(value) && value.every(isPlainObject);
}

export function toArray<T>(value: T | readonly T[]): T[] {
  return (isArray(value) ? value : [value]) as T[];
}

/** Reads a key without seeing `toString`, `constructor` or anything else inherited. */
export function getOwn(object: unknown, key: PropertyKey): unknown {
  return typeof object === 'object' && object !== null && Object.hasOwn(object, key)
    ? (object as PlainObject)[key]
    : undefined;
}

/** Writes a key. `__proto__` becomes a key like any other. */
export function setOwn(object: PlainObject, key: PropertyKey, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else {
    const descriptor = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, key, descriptor);
  }
}

export function ownSymbols(object: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(object);
  if (symbols.length === 0) return symbols;
  return symbols.filter((symbol) => Object.prototype.propertyIsEnumerable.call(object, symbol));
}

/** Deep equality. Instances of other classes may hold private state, so they equal only themselves. */
export function isEqual(a: unknown, b: unknown, compared?: Map<object, Set<object>>): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isContainer(a) || !isContainer(b)) {
    const isData = [Date, RegExp, Map, Set, URL].some((type) => a instanceof type);
    return isData && process.getBuiltinModule('node:util').isDeepStrictEqual(a, b);
  }
  if (isArray(a) !== isArray(b) || (isArray(a) && a.length !== b.length)) return false;
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;

  const pairs = compared ?? new Map<object, Set<object>>();
  const partners = pairs.get(a) ?? new Set();
  if (partners.has(b)) return true;
  pairs.set(a, partners.add(b));
  return keys.every((key) => Object.hasOwn(b, key) && isEqual(a[key], b[key], pairs));
}

/** The kind of a value in a config author's words. It never shows the value, which may be secret. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (isArray(value)) return 'a list';
  if (value === '') return 'an empty string';
  if (typeof value !== 'object') return `a ${typeof value}`;
  return isConfigObject(value) ? 'an object' : `a ${tagOf(value)}`;
}

/** `object` without the keys that are `undefined`. */
export function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** ex-config takes any falsy value for "not set", and callers write `validator: strict && check`. */
export function withoutFalsy<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value)) as T;
}

/** A compiled ES module is known by a hidden key, which its copy needs too. */
export function keepModuleMark(source: PlainObject, copy: PlainObject): void {
  if (getOwn(source, '__esModule') && !Object.hasOwn(copy, '__esModule'))
    Object.defineProperty(copy, '__esModule', { value: true });
}
