// The options of `loadConfig`, with the keys that they name checked against the schema.
import type { Api, BasicConfig } from '../core/types';
import type { StandardSchema } from '../schema/standard-schema';
import type { KeysOf } from './config-types';
import type { Computed, LoadOptions } from './options';
import type { HookName, TypedHooks } from './typed-hooks';

export type SchemaTypes<S extends StandardSchema> = NonNullable<S['~standard']['types']>;

/** What a schema takes in. */
export type InputOf<S extends StandardSchema> =
  SchemaTypes<S> extends { readonly input: infer Input } ? Input : SchemaTypes<S>['output'];

/** The dotted paths of `T`. Past six levels, or where `T` says nothing, any path will do. */
export type PathIn<T, Depth extends unknown[] = []> = unknown extends T
  ? string
  : Depth['length'] extends 6
    ? string
    : T extends readonly (infer Item)[]
      ? `${number}` | `${number}.${PathIn<Item, [...Depth, 0]>}` | PathIn<Item, [...Depth, 0]>
      : T extends Date | RegExp | ((...args: never[]) => unknown)
        ? never
        : T extends object
          ? {
              [Key in keyof T & string]-?: Key | `${Key}.${PathIn<T[Key], [...Depth, 0]>}`;
            }[keyof T & string]
          : never;

/** A path of `T`, as text or as a list of keys. */
export type KeyIn<T> =
  string extends PathIn<T>
    ? string | readonly (string | number)[]
    : PathIn<T> | Readonly<KeysOf<PathIn<T>>>;

/** `T` with any of its keys left out, at any depth. */
export type PartOf<T> = T extends
  readonly unknown[] | Date | RegExp | ((...args: never[]) => unknown)
  ? T
  : T extends object
    ? { [Key in keyof T]?: PartOf<T[Key]> }
    : T;

export type StrictOptions<S extends StandardSchema, A = Api> = Omit<
  LoadOptions<SchemaTypes<S>['output']>,
  | 'schema'
  | 'defaults'
  | 'sensitive'
  | 'required'
  | 'prompt'
  | 'renamed'
  | 'api'
  | 'overrides'
  | HookName
> &
  TypedHooks<A> & {
    schema?: S;
    defaults?: PartOf<InputOf<S>>;
    sensitive?: readonly (KeyIn<InputOf<S>> | `${string}*${string}`)[];
    required?: Computed<readonly KeyIn<InputOf<S>>[]>;
    prompt?: Computed<readonly KeyIn<InputOf<S>>[]>;
    renamed?: Readonly<Record<string, KeyIn<InputOf<S>>>>;
  };

/** Returns `options` as they are. With a schema, TypeScript then checks each key that they name against it, and the hooks know the members of `api`. */
export function defineOptions<
  S extends StandardSchema = StandardSchema<BasicConfig>,
  A extends Api = Api,
>(options: StrictOptions<S, A>): LoadOptions<SchemaTypes<S>['output']> {
  return options as LoadOptions<SchemaTypes<S>['output']>;
}
