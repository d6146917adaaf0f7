import type { PathLike } from '../core/paths';
import type { Api, BasicConfig, Untyped } from '../core/types';
import type { Options } from '../lifecycle/options';
import type { StandardSchema } from '../schema/standard-schema';
import type { Source } from '../sources/source';
import type { IgnoreOptions } from './ignored/options';
import type { Prompt } from './prompts';

/** A value, or a function of the config so far that gives it. */
export type Computed<T> = T | ((config: BasicConfig) => T);

/** The options of `loadConfig` and `loadConfigSync`. */
export interface LoadOptions<T = BasicConfig> extends Omit<Options, 'baseDirectory'> {
  /** The tool's name. It sets the file names, the variable prefix and the package prefixes. */
  name: string;
  /** Where searches and relative paths start. Default: the working folder. */
  cwd?: string;
  /** Lowest first. Falsy items are skipped. Default: `[from.search()]`. */
  sources?: readonly (Source | false | null | undefined | '' | 0)[];
  /** Turns whatever a config file gives into the config, in place of our calling convention. */
  invoke?: (
    exported: Untyped,
    parameters: { dirname: string; filepath: string; api: Api },
  ) => unknown;
  /** Fills what no layer set. */
  defaults?: BasicConfig;
  /** Any Standard Schema. `result.config` is its output. */
  schema?: StandardSchema<T>;
  /** Paths whose values are masked wherever they would be shown. `*` stands for any keys. */
  sensitive?: readonly PathLike[];
  /** Old paths, and the new ones to read them as: `{ port: 'server.port' }`. */
  renamed?: Readonly<Record<string, PathLike>>;
  /** Paths that must have a value. */
  required?: Computed<readonly PathLike[]>;
  /** How to ask, on a terminal, for the values that are missing. */
  prompts?: Computed<readonly Prompt[]>;
  /** Paths to ask for even when they have a value. */
  prompt?: Computed<readonly PathLike[]>;
  /** Says in `result.ignored` whether the file is one to leave out, and by which line. */
  ignore?: IgnoreOptions;
  /** Has the code that this load runs note where each key is set. It is slow: use it for commands. */
  trace?: boolean;
  /** Skips a file that cannot be read or parsed, and lists its error in `result.errors`. */
  lenient?: boolean;
  /** The `$env` section to apply; `false` for none. Default: `NODE_ENV`, then `'development'`. */
  envName?: string | false;
}
