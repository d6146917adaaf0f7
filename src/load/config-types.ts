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

/** The characters that an id is likely to have. */
// prettier-ignore
export type IdCharacter =
  | 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j' | 'k' | 'l' | 'm' | 'n' | 'o' | 'p' | 'q' | 'r' | 's'
  | 't' | 'u' | 'v' | 'w' | 'x' | 'y' | 'z' | '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9'
  | '-' | '_' | '.' | '/' | '@' | ':';

/**
 * Any id but `Ids`. TypeScript has no such type, so this spells it out: beside `ab`, it is `a`, or it
 * starts with another character than `a`, or with `a` and another than `b`, or goes on after `ab`.
 */
export type OtherId<Ids extends string> = [Ids] extends [never]
  ? string
  : | ('' extends Ids ? never : '')
    | {
        [
          First in IdCharacter
        ]: `${First}${OtherId<Ids extends `${First}${infer Rest}` ? Rest : never>}`;
      }[IdCharacter];

/** A plugin that a config has imported, in a tool that takes those. */
export type ImportedPlugin = object & { readonly [Symbol.iterator]?: never };

/** An item of `plugins`. `Options` has the type of the options for some ids. */
export type PluginEntry<Options> =
  | Exclude<UserEntry, readonly unknown[]>
  | ImportedPlugin
  | readonly [
      plugin: OtherId<keyof Options & string> | ImportedPlugin,
      options?: unknown,
      label?: string,
    ]
  | {
      [Id in keyof Options]: readonly [
        id: Id,
        options?: Partial<Options[Id]> | false | null,
        label?: string,
      ];
    }[keyof Options];

/** What may be written for `plugins`: a list, or its markers. */
export type UserPlugins<Options> =
  | string
  | readonly PluginEntry<Options>[]
  | {
      $replace?: UserPlugins<Options>;
      $remove?: readonly PluginEntry<Options>[];
      $add?: readonly PluginEntry<Options>[];
      $order?: readonly (string | ImportedPlugin)[];
    };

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

/** What a config author may write for the config `T`. Every key is optional. `Options` maps a plugin's id to the type of its options. */
export type UserConfig<T, Options = object> = UserKeys<Omit<T, 'presets' | 'plugins'>> & {
  presets?: string | readonly UserEntry[];
  plugins?: UserPlugins<Options>;
  /** Sections for some files, in a tool that has them. */
  overrides?: 'overrides' extends keyof T
    ? unknown
    : readonly (UserSection<T, Options> | false | undefined)[];
  /** Sections for some environments. */
  $env?: Record<string, UserConfig<T, Options>>;
  $remove?: readonly string[];
  $replace?: UserConfig<T, Options>;
};

/** A section for some files. */
export type UserSection<T, Options = object> = UserConfig<Omit<T, 'files' | 'ignores'>, Options> & {
  files?: string | readonly string[];
  ignores?: string | readonly string[];
};
