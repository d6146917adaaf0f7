import type { KnownKey, ValueType } from '../core/known-key';
import type { Path } from '../core/paths';
import { getOwn, isArray, isContainer, isPlainObject } from '../core/values';

export const UNKNOWN: KnownKey = { types: () => [], keys: () => [], at: () => UNKNOWN };

function typeOf(value: unknown): ValueType | undefined {
  if (isArray(value)) return 'array';
  if (isPlainObject(value)) return 'object';
  const type = typeof value;
  return type === 'string' || type === 'number' || type === 'boolean' ? type : undefined;
}

export function knownFromValue(value: unknown): KnownKey {
  if (value === undefined) return UNKNOWN;
  const type = typeOf(value);
  return {
    types: () => (type ? [type] : []),
    keys: () => (isPlainObject(value) ? Object.keys(value) : []),
    value: () => value,
    at(key) {
      if (!isArray(value)) return knownFromValue(getOwn(value, key));
      const isUniform = value.every((item) => typeOf(item) === typeOf(value[0]));
      const item = value[Number(key)];
      const types = isUniform ? knownFromValue(value[0]) : UNKNOWN;
      return {
        ...knownFromAll([types, isContainer(item) ? knownFromValue(item) : UNKNOWN]),
        types: () => types.types(),
        value: () => item,
      };
    },
  };
}

/** The keys of all `sources`. For a type, the first that knows one decides. */
export function knownFromAll(sources: readonly KnownKey[]): KnownKey {
  return {
    types: () => sources.map((known) => known.types()).find((types) => types.length > 0) ?? [],
    keys: () => [...new Set(sources.flatMap((known) => known.keys()))],
    at: (key) => knownFromAll(sources.map((known) => known.at(key))),
    value: () => sources.map((known) => known.value?.()).findLast((value) => value !== undefined),
    texts: () => sources.find((known) => known.types().length > 0)?.texts?.(),
    narrow: (valueOf) => knownFromAll(sources.map((known) => known.narrow?.(valueOf) ?? known)),
    hasSchema: sources.some((known) => known.hasSchema),
  };
}

export function knownAt(known: KnownKey, path: Path): KnownKey {
  return path.reduce((inner, key) => inner.at(key), known);
}

function simplify(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** The known key that `name` spells, whatever its letter case and word separators. */
export function matchKey(known: KnownKey, name: string): string | undefined {
  const keys = known.keys();
  const simple = simplify(name);
  if (keys.includes(name)) return name;
  return simple === '' ? undefined : keys.find((key) => simplify(key) === simple);
}

/** `known`, for a caller that wants text refused at once if it does not fit. */
export function withoutSchema(known: KnownKey): KnownKey {
  return {
    types: () => known.types(),
    keys: () => known.keys(),
    at: (key) => withoutSchema(known.at(key)),
    texts: () => known.texts?.(),
  };
}

/** An empty variable means "not set", unless empty text or an empty list is a value that it could have. */
export function isUnset(text: unknown, known: KnownKey): boolean {
  if (typeof text !== 'string' || text.trim() !== '') return false;
  const types = known.types();
  return types.length > 0 && !types.includes('string') && !types.includes('array');
}
