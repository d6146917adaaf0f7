/**
 * A value that only the tool knows the shape of. ex-config types these as `any`, and its callers
 * read them without a cast, so `unknown` would break them.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

/** A config object. */
export type BasicConfig = Record<string, Untyped>;

/** The object that a tool shares with its hooks, presets and plugins. */
export type Api = Record<string, Untyped>;

export type Awaitable<T> = T | PromiseLike<T>;

/** The argument of a config, preset or plugin that is a function. */
export interface ConfigFunctionParameters<EntryOptions = Untyped, ToolApi = Api> {
  /** The second item of `[id, options]`, or `{}`. */
  options: EntryOptions;
  /** The folder of the config that listed it. */
  dirname: string;
  api: ToolApi & Api;
}

/** A config, or a function that makes one. */
export type Config =
  BasicConfig | ((parameters: ConfigFunctionParameters) => Promise<BasicConfig> | BasicConfig);

/** A config, or a function that makes one without waiting. */
export type ConfigSync = BasicConfig | ((parameters: ConfigFunctionParameters) => BasicConfig);

/** What a preset exports: a config, or a function of its options that makes one. */
export type Preset<T = BasicConfig, EntryOptions = Untyped, ToolApi = Api> =
  T | ((parameters: ConfigFunctionParameters<EntryOptions, ToolApi>) => Awaitable<T>);

/** What a plugin exports: an object, or a function of its options that makes one. */
export type Plugin<T = BasicConfig, EntryOptions = Untyped, ToolApi = Api> = Preset<
  T,
  EntryOptions,
  ToolApi
>;

/** The argument of every hook. */
export interface LifecycleParams {
  /** The layer, one key's value in it, or for the postProcessor the result. */
  value: Untyped;
  /** In a per-key hook, the key's value so far. */
  current?: Untyped;
  /** The result so far; but the layer itself in a processor and in the top config's base hooks. */
  config: BasicConfig;
  /** The layer's folder. */
  dirname: string;
  api: Api;
  /** In a per-key hook, the key. */
  key?: string;
  /** The layer's file, when it has one. */
  filepath?: string;
  /** The folder of the top config that led to the layer. Always given. */
  root?: string;
}

/** Throws when `value` is not acceptable. */
export type Validator = (parameters: LifecycleParams) => Promise<void> | void;
/** A `Validator` that does not wait. */
export type ValidatorSync = (parameters: LifecycleParams) => void;
/** Returns the value to use in place of `value`. */
export type Preprocessor = (parameters: LifecycleParams) => Promise<BasicConfig> | BasicConfig;
/** A `Preprocessor` that does not wait. */
export type PreprocessorSync = (parameters: LifecycleParams) => BasicConfig;
/** Returns a key's new value, made from `current` and `value`. */
export type Processor = (parameters: LifecycleParams) => unknown;
/** A `Processor` that does not wait. */
export type ProcessorSync = (parameters: LifecycleParams) => unknown;
/** Returns the final config. */
export type PostProcessor = Preprocessor;
/** A `PostProcessor` that does not wait. */
export type PostProcessorSync = PreprocessorSync;

/** How a short name becomes a package name. */
export interface ResolveOptions {
  /** `example-preset` turns `a` into `example-preset-a`. A list is tried in order; `false` is none. */
  prefix?: string | readonly string[] | false;
  /** The tool's own npm scope, with or without its `@`. */
  org?: string;
  /** The prefix inside `org`: `preset` turns `@example/a` into `@example/preset-a`. */
  orgPrefix?: string | readonly string[];
  /** `false` also tries the name as it is written. Default: `true`. */
  strict?: boolean;
  /** The extensions to try, in order. Default: Node's, then those of every format. */
  extensions?: readonly string[];
  /** Which file of a package that has one for each to take. Default: `'require'`. */
  prefer?: 'import' | 'require';
  /** More folders to find a package from, for a tool that is installed globally or run by npx. */
  fallback?: string | readonly string[];
}

/** Turns a file into a value. A `line` and `column` on its error give a code frame. */
export type Loader = (filepath: string, text: string) => unknown;
