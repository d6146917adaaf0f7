import type {
  Api,
  Awaitable,
  BasicConfig,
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

/** The second argument of a preset's or plugin's `invoke`. */
export interface InvokeParameters extends ConfigFunctionParameters {
  /** The entry's id as written; none for an inline one. */
  id?: string;
  /** The third item of `[id, options, label]`. */
  label?: string;
  filepath?: string;
  /** The layer that lists the entry. */
  config: BasicConfig;
}

/** How a tool spells its settings for some files. */
export interface SectionOptions {
  /** The key that lists sections. Default: `'overrides'`. */
  key?: string;
  /** A section's key for the patterns that it applies to. Default: `'files'`. */
  files?: string;
  /** A section's key for the patterns that it does not apply to. Default: `'ignores'`. */
  ignores?: string;
  /** A section's key for its own name, which then shows in origins and layers. Default: none. */
  label?: string;
  /** Whether a pattern with no slash matches a file's name at any depth. Default: `true`. */
  matchBase?: boolean;
  /** Decides in place of the patterns, unless it returns `undefined`. `file` is absolute. */
  match?: (parameters: {
    section: BasicConfig;
    file: string;
    dirname: string;
    root: string;
  }) => boolean | undefined;
}

/** The settings for one key. */
export interface Override {
  /** Runs in addition to the base preprocessor, and returns the key's value. */
  preprocessor?: (parameters: LifecycleParams) => unknown;
  /** Runs in addition to the base validator. */
  validator?: Validator | ValidatorSync;
  /** Runs in place of the base processor. */
  processor?: Processor | ProcessorName;
  /**
   * Makes its text, or each item of its list, an absolute path: from its file's folder, from root, or
   * as the name of a module, by `resolve`.
   */
  path?: 'file' | 'root' | 'module';
  /** Settings for the keys inside this one; `*` stands for any key. */
  overrides?: Record<string, Override>;
  /** Settings for each item of its list. */
  items?: Pick<Override, 'preprocessor' | 'validator' | 'path' | 'overrides' | 'resolve' | 'items'>;
  /** For the presets and plugins keys, and with `path: 'module'`: how names become packages. */
  resolve?: ResolveOptions;
  /** For the presets and plugins keys: answers names such as `eslint:recommended`. */
  lookup?: (parameters: { id: string; dirname: string; api: Api }) => Awaitable<LookupResult>;
  /** For the presets and plugins keys: turns an export into the preset or plugin. */
  invoke?: (exported: Untyped, parameters: InvokeParameters) => unknown;
  /** For the presets and plugins keys: accepts an object or function where an id goes. */
  inline?: boolean;
  /** For the plugins key: keeps entries as data until all layers have merged, then orders and calls them. */
  callLast?: boolean;
  /** Under `callLast`: joins a later entry's options to the earlier. `true` does so as `overlay` does. */
  mergeOptions?: boolean | ((earlier: Untyped, later: Untyped) => unknown);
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
  /** Turns on settings for some files, as in `overrides: [{ files: '*.ts', … }]`. */
  sections?: boolean | SectionOptions;
  /** The file that the config is for, which decides the sections that apply. It need not exist. */
  file?: string;
  /**
   * Applies a repeated preset once, and lets an entry be turned off. With `'replace'`, a preset that
   * is listed again is re-configured, as a plugin is.
   */
  dedupe?: boolean | 'replace';
  /** `false` makes `$replace`, `$remove` and `$add` ordinary keys. */
  markers?: boolean;
  /** Checks the options of a preset or plugin against the `optionsSchema` that it exports. */
  checkOptions?: boolean;
  /** Refuses to run any JavaScript or TypeScript file. */
  dataOnly?: boolean;
}

/** The options of `exConfigSync`. */
export interface OptionsSync extends Options {
  preprocessor?: PreprocessorSync;
  validator?: ValidatorSync;
  postProcessor?: PostProcessorSync;
}

export type SectionSettings = Required<Omit<SectionOptions, 'match' | 'label'>> &
  Pick<SectionOptions, 'match' | 'label'>;
