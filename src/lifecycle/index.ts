import { resolve } from 'node:path';
import { fail } from '../core/errors';
import { topLayer } from '../core/layer';
import { targetPath } from '../core/target';
import { runAsync, runSync, type Task } from '../core/task';
import type { BasicConfig, Config, ConfigSync } from '../core/types';
import { callConfig, postProcess } from './hooks';
import type { Options, OptionsSync } from './options';
import { Run } from './run';
import { readSettings } from './settings';
import { applyLayers } from './walk';

function* expand(config: unknown, options: Options, isSync = false): Task<BasicConfig> {
  if (config === undefined) fail('INVALID_CONFIG', 'config is required');
  const settings = readSettings(options);
  const dirname = options.baseDirectory || process.cwd();
  const run = new Run(settings, targetPath(dirname, options.file));
  run.abandonsValidators = isSync;
  const top = topLayer('config', dirname, resolve(dirname));
  yield* applyLayers(run, [{ layer: top, value: yield* callConfig(run, top, config) }]);
  if (run.waitingPlugins) yield* run.waitingPlugins.call();
  return yield* postProcess(run, top, run.result);
}

/** Expands a config's presets, loads its plugins, and folds it all into one object. */
export function exConfig<T = BasicConfig>(config: Config, options: Options = {}): Promise<T> {
  return runAsync(expand(config, options)) as Promise<T>;
}

/** `exConfig` without waiting. Top-level await, or a promise from any code but a validator, is an error. */
export function exConfigSync<T = BasicConfig>(config: ConfigSync, options: OptionsSync = {}): T {
  return runSync(expand(config, options, true), 'exConfig') as T;
}
