export { ConfigError, type ErrorCode, type Issue } from './core/errors';
export type {
  Config,
  ConfigFunctionParameters,
  ConfigSync,
  LifecycleParams,
  Options,
  OptionsSync,
  Plugin,
  PostProcessor,
  PostProcessorSync,
  Preprocessor,
  PreprocessorSync,
  Preset,
  Processor,
  ProcessorSync,
  Validator,
  ValidatorSync,
} from './core/types';
export { exConfig, exConfigSync } from './lifecycle';
export {
  arrayConcat,
  arrayPush,
  arrayUnique,
  automatic,
  mergeDeep,
  mergeShallow,
  overlay,
  replace,
} from './processors';
export type { Origin } from './core/origin';
export {
  defineConfig,
  describeSchema,
  findConfig,
  updateConfig,
  updateConfigSync,
} from './helpers';
export { loadConfig, loadConfigSync } from './load';
export type { LoadOptions } from './load/options';
export type { AppliedLayer, Explanation, LoadResult } from './load/result';
export { from } from './sources';
export type { Source, SourceContext, SourceLayer } from './sources/source';
