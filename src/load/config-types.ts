// Types that follow the type of a tool's config.
import type { Untyped } from '../core/types';

/** The keys of a dotted path. */
export type KeysOf<P> = P extends `${infer Key}.${infer Rest}`
  ? [Key, ...KeysOf<Rest>]
  : P extends string
    ? [P]
    : P;

/** What `T` holds at `Key`. It is `any` for a key that `T` does not declare. */
export type ValueOf<T, Key> = T extends null | undefined
  ? undefined
  : Key extends keyof T
    ? T[Key]
    : T extends readonly (infer Item)[]
      ? Key extends `${number}`
        ? Item
        : Untyped
      : Untyped;

export type ValueAlong<T, Keys> = unknown extends T
  ? Untyped
  : Keys extends readonly []
    ? T
    : Keys extends readonly [infer Key, ...infer Rest]
      ? string extends Key
        ? Untyped
        : ValueAlong<ValueOf<T, Key>, Rest>
      : Untyped;

/** The type of the value at the path `P` in the config `T`, or `any` if the path cannot be followed. */
export type ValueAt<T, P> = ValueAlong<T, KeysOf<P>>;

/** An item of `presets` or `plugins`: an id, alone or with its options and a label. `false` and `null` are skipped. */
export type UserEntry =
  string | readonly [id: string, options?: unknown, label?: string] | false | null | undefined;

/** What may be written for a value of type `T`: a part of it, or a marker. */
export type UserValue<T> = unknown extends T ? T : UserPart<T> | { $replace: UserPart<T> };

export type UserPart<T> = T extends readonly (infer Item)[]
  ? Readonly<T> | { $remove: readonly Item[]; $add?: readonly Item[] } | { $add: readonly Item[] }
  : T extends
        | ((...args: never[]) => unknown)
        | Date
        | RegExp
        | ReadonlyMap<unknown, unknown>
        | ReadonlySet<unknown>
    ? T
    : T extends object
      ? | UserKeys<T>
        | ({ $remove: readonly string[] } & (string extends keyof T
            ? Record<string, UserValue<T[keyof T]> | readonly string[]>
            : UserKeys<T>))
      : T;

export type UserKeys<T> = { [Key in keyof T]?: UserValue<T[Key]> };

/** What a config author may write for the config `T`. Every key is optional. */
export type UserConfig<T> = UserKeys<Omit<T, 'presets' | 'plugins'>> & {
  presets?: string | readonly UserEntry[];
  plugins?: string | UserValue<UserEntry[]>;
  /** Sections for some files, in a tool that has them. */
  overrides?: 'overrides' extends keyof T
    ? unknown
    : readonly (UserSection<T> | false | undefined)[];
  /** Sections for some environments. */
  $env?: Record<string, UserConfig<T>>;
  $remove?: readonly string[];
  $replace?: UserConfig<T>;
};

/** A section for some files. */
export type UserSection<T> = UserConfig<Omit<T, 'files' | 'ignores'>> & {
  files?: string | readonly string[];
  ignores?: string | readonly string[];
};
