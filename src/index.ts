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
export { updateConfig, updateConfigSync } from './formats/edit';
export { loadConfig, loadConfigSync } from './load';
export { defineConfig } from './load/define-config';
export { describeSchema } from './load/describe-schema';
export type { LoadOptions } from './load/options';
export type { AppliedLayer, Explanation, LoadResult } from './load/result';
export { from } from './sources';
export { findConfig } from './sources/find-config';
export type { Source, SourceContext, SourceLayer } from './sources/source';
