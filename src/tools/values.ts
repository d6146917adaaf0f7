// Small parts that the tools share.
import type { Path } from '../index';
import type { Settings } from './tool';

/** The keys that make presetry's own conventions ordinary keys, as they are to any other tool. */
export const NO_CONVENTIONS = { plugins: false, markers: false, envName: false } as const;

/** Gives what `make` gave before for the same key. */
export function remembering<K, V>(make: (key: K) => V): (key: K) => V {
  const made = new Map<K, V>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as V;
  };
}

/** Tells the keys that stand beside `rules`: these words, and any in camel case, which no rule is. */
export const besideRules = (words: string) => (key: string) =>
  words.split(' ').includes(key) || /^[a-z]+[A-Z]\w*$/.test(key);

/** The path of a rule, in a tool that keeps them under `rules`. */
export const isRulePath = (path: Path) => path.length === 2 && path[0] === 'rules';

/** Holds a plugin or a parser, which presetry would otherwise copy and print key by key. */
export class Named<T = unknown> {
  readonly #value: T;

  constructor(
    value: T,
    readonly description: unknown,
  ) {
    this.#value = value;
  }

  get value(): T {
    return this.#value;
  }

  toJSON(): unknown {
    return this.description;
  }
}

export const isObject = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const listOf = <T>(value: T | T[] | undefined): T[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];

/** Adds an item to the list that a map has for a key. */
export function addTo<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export const without = (settings: Settings, keys: string[]): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => !keys.includes(key)));
