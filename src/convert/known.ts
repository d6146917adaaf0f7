import type { Path } from '../core/paths';
import { getOwn, isArray, isPlainObject } from '../core/values';

/** A type that text can convert to. */
export type ValueType = 'string' | 'number' | 'boolean' | 'array' | 'object' | 'null';

/** What is known of one place in the config, from the schema, the defaults and lower layers. */
export interface KnownKey {
  /** The types that it may have; none when nothing is known. */
  types(): readonly ValueType[];
  /** The known keys inside it. */
  keys(): readonly string[];
  /** What is known of a key inside it, or with a number, of its items. */
  at(key: string | number): KnownKey;
}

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
    at(key) {
      if (!isArray(value)) return knownFromValue(getOwn(value, key));
      const isUniform = value.every((item) => typeOf(item) === typeOf(value[0]));
      return isUniform ? knownFromValue(value[0]) : UNKNOWN;
    },
  };
}

/** The keys of all `sources`. For a type, the first that knows one decides. */
export function knownFromAll(sources: readonly KnownKey[]): KnownKey {
  return {
    types: () => sources.map((known) => known.types()).find((types) => types.length > 0) ?? [],
    keys: () => [...new Set(sources.flatMap((known) => known.keys()))],
    at: (key) => knownFromAll(sources.map((known) => known.at(key))),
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
