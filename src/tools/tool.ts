// What the command needs to know of a tool that does not use presetry itself.
import type { Ignored, LoadOptions, LoadResult, Path } from '../index';

export type Options = LoadOptions<unknown>;
export type Result = LoadResult<unknown>;
export type Settings = Record<string, unknown>;
export type Overrides = NonNullable<Options['overrides']>;
export type Match = NonNullable<Exclude<Options['sections'], boolean | undefined>['match']>;

/** Whose config is asked for. Paths are absolute. */
export interface Question {
  cwd: string;
  file?: string;
  /** The config file that the user named. */
  config?: string;
  envName?: string;
  /** No code of the project may run, and that includes the tool. */
  dataOnly?: boolean;
}

export interface Tool {
  options: Options;
  /** The key that holds most settings. A user may leave it out. */
  prefix?: string;
  /** The keys beside `prefix`, which no config need have yet. */
  topKeys?: string[];
  /** What the user should know before reading the answer. */
  notes?(result: Result): string[];
  /** The pattern that leaves the file out, where the option `ignore` cannot tell. */
  ignored?(result: Result): Promise<Ignored | false> | Ignored | false;
  /** The settings under `prefix` as the installed tool has them, or `undefined` if it has none to give. */
  ask?(result: Result): Promise<Settings | undefined> | Settings | undefined;
  /** One spelling for all that the tool takes for the same value at `path`. */
  usualSpelling?(path: Path, value: unknown): unknown;
  /** Whether two values of one setting mean the same. Default: whether they are equal. */
  isSame?(ours: unknown, theirs: unknown, key: string): boolean;
}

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
