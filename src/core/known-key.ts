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
  /** Its value so far. */
  value?(): unknown;
  /** The only texts that it may be, where a schema lists them. */
  texts?(): readonly string[] | undefined;
  /** The same, less the branches of a union that an object with these values cannot be. */
  narrow?(valueOf: (key: string) => unknown): KnownKey;
  /** Whether a schema has the last word, so that text which fits no type is left for it. */
  hasSchema?: boolean;
}
