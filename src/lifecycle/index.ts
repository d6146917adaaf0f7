import { fail } from '../core/errors';
import { runAsync, runSync, type Task } from '../core/task';
import type { BasicConfig, Config, ConfigSync } from '../core/types';
import type { Options, OptionsSync } from './options';
import { callConfig, postProcess } from './hooks';
import { Run } from './run';
import { readSettings } from './settings';
import { applyLayer } from './walk';

function* expand(config: unknown, options: Options): Task<BasicConfig> {
  if (config === undefined) fail('INVALID_CONFIG', 'config is required');
  const run = new Run(readSettings(options));
  const top = { source: 'config', dirname: options.baseDirectory || process.cwd() };
  yield* applyLayer(run, top, yield* callConfig(run, top, config));
  return yield* postProcess(run, top, run.result);
}

/** Expands a config's presets, loads its plugins, and folds it all into one object. */
export function exConfig<T = BasicConfig>(config: Config, options: Options = {}): Promise<T> {
  return runAsync(expand(config, options)) as Promise<T>;
}

/** `exConfig` without waiting. A promise from user code, or top-level await, is an error. */
export function exConfigSync<T = BasicConfig>(config: ConfigSync, options: OptionsSync = {}): T {
  return runSync(expand(config, options), 'exConfig') as T;
}
