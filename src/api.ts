import { onDemand } from './core/lazy';
import type { Config } from './core/types';
import defer * as edit from './edit';
import defer * as showing from './explain/for-terminal';
import defer * as loading from './load';
import defer * as loaders from './loader';
import defer * as description from './schema/describe';
import defer * as finding from './sources/find-config';

export { ConfigError, type ErrorCode, type Issue } from './core/errors';
export type {
  Config,
  ConfigFunctionParameters,
  ConfigSync,
  LifecycleParams,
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
export type { Options, OptionsSync } from './lifecycle/options';
export {
  arrayConcat,
  arrayPush,
  arrayUnique,
  automatic,
  mergeDeep,
  mergeShallow,
  mergeWith,
  overlay,
  replace,
} from './processors';
export type { Path } from './core/paths';
export type { Origin } from './core/origin';
export type { Warning, WarningCode } from './explain/warnings/check';
export type { UserConfig } from './load/config-types';
export type { ConfigLoader } from './loader';
export type { Ignored } from './load/ignored/options';
export type { LoadOptions } from './load/options';
export { defineOptions } from './load/strict-options';
export type { Watcher, WatchEvent, WatchOptions } from './loader/watch';
export type { LoadResult } from './load/result';
export type { AppliedLayer, Change, Explanation } from './explain/types';
export { from } from './sources';
export type { Source, SourceContext, SourceLayer } from './sources/source';

/** Returns `config` as it is. It is there to give a config file its types. */
export function defineConfig<T extends Config>(config: T): T {
  return config;
}

/** Finds, reads, merges and validates a tool's config, and remembers who set each value. */
export const loadConfig = onDemand(() => loading.loadConfig);

/** `loadConfig` without waiting. Anything that needs waiting for is an error that says so. */
export const loadConfigSync = onDemand(() => loading.loadConfigSync);

/** A loader that remembers, for a tool that asks for the config of many files. */
export const createLoader = onDemand(() => loaders.createLoader);

/** A plain-text table of a schema's keys, types and defaults, for a tool's help or docs. */
export const describeSchema = onDemand(() => description.describeSchema);

/** A warning as one line, as the command prints it: `warning .examplerc:2:1: … (UNKNOWN_KEY)`. */
export const formatWarning = onDemand(() => showing.formatWarning);

/** The path of the nearest `filename` from `cwd` upwards, or `null`, like the `find-config` package. */
export const findConfig = onDemand(() => finding.findConfig);

/**
 * Sets keys in a config file of any format, or a .env file, and changes only the bytes that it must.
 * `undefined` deletes a key. A missing file is created.
 */
export const updateConfig = onDemand(() => edit.updateConfig);

/** `updateConfig` without a promise. */
export const updateConfigSync = onDemand(() => edit.updateConfigSync);
