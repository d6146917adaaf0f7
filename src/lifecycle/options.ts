import type {
  Api,
  Awaitable,
  ConfigFunctionParameters,
  LifecycleParams,
  Loader,
  PostProcessor,
  PostProcessorSync,
  Preprocessor,
  PreprocessorSync,
  Processor,
  ResolveOptions,
  Untyped,
  Validator,
  ValidatorSync,
} from '../core/types';
import type { ProcessorName } from '../processors/table';

/** What `lookup` answers: nothing, another id, or the export itself. */
export type LookupResult = undefined | string | { value: unknown; filepath?: string };

/** The settings for one key. */
export interface Override {
  /** Runs in addition to the base preprocessor, and returns the key's value. */
  preprocessor?: (parameters: LifecycleParams) => unknown;
  /** Runs in addition to the base validator. */
  validator?: Validator | ValidatorSync;
  /** Runs in place of the base processor. */
  processor?: Processor | ProcessorName;
  /** Settings for the keys inside this one; `*` stands for any key. */
  overrides?: Record<string, Override>;
  /** For the presets and plugins keys: how names become packages. */
  resolve?: ResolveOptions;
  /** For the presets and plugins keys: answers names such as `eslint:recommended`. */
  lookup?: (parameters: { id: string; dirname: string; api: Api }) => Awaitable<LookupResult>;
  /** For the presets and plugins keys: turns an export into the preset or plugin. */
  invoke?: (exported: Untyped, parameters: ConfigFunctionParameters) => unknown;
  /** For the presets and plugins keys: accepts an object or function where an id goes. */
  inline?: boolean;
}

/** The options of `exConfig`. */
export interface Options {
  /** The folder that the config's presets and plugins resolve from. Default: the working folder. */
  baseDirectory?: string;
  /** Handed, by reference, to every hook, preset and plugin. Default: `{}`. */
  api?: Api;
  /** The key that lists presets, or `false` for none. Default: `'presets'`. */
  presets?: string | false;
  /** The key that lists plugins, or `false` for none. Default: `'plugins'`. */
  plugins?: string | false;
  /** Runs first on each layer, and returns the layer to use. */
  preprocessor?: Preprocessor;
  /** Runs on each layer after the preprocessor. */
  validator?: Validator;
  /** Combines each key of each layer with the result so far. Default: `'automatic'`. */
  processor?: Processor | ProcessorName;
  /** Runs once, last, and returns the final config. */
  postProcessor?: PostProcessor;
  /** Settings by key; `*` stands for any key. */
  overrides?: Record<string, Override>;
  /** Readers by extension (`'.xml'`, or `noExt`), added to or replacing the built-in ones. */
  loaders?: Record<string, Loader>;
  /** The `$env` section to apply. Without it, `$env` is an ordinary key. */
  envName?: string | false;
  /** Applies a repeated preset once, and lets a plugin be re-configured or removed. */
  dedupe?: boolean;
  /** Refuses to run any JavaScript or TypeScript file. */
  dataOnly?: boolean;
}

/** The options of `exConfigSync`. */
export interface OptionsSync extends Options {
  preprocessor?: PreprocessorSync;
  validator?: ValidatorSync;
  postProcessor?: PostProcessorSync;
}
