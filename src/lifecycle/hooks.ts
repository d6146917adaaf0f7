// What each of the tool's hooks is given, and which lines its error gains.
import type { Layer } from '../core/layer';
import { formatPath } from '../core/paths';
import type { Task } from '../core/task';
import type { BasicConfig, LifecycleParams } from '../core/types';
import type { Meeting } from '../processors/layer-merge';
import { callIfFunction, callUser, foundIn, invalidKey } from './call-user';
import type { Draft } from './draft';
import type { Run } from './run';

export function callLayerHook(
  { result, settings }: Run,
  { layer, value }: Draft,
  name: 'preprocessor' | 'validator',
): Task<unknown> {
  const { dirname, filepath, parent } = layer;
  const { [name]: hook, api } = settings;
  const context = parent
    ? `\ninvalid nested config: ${filepath ?? layer.name}`
    : foundIn(filepath ?? (name === 'preprocessor' ? dirname : undefined));
  return callUser<unknown>({ who: `The ${name}`, layer, context }, () =>
    hook?.({ value, config: parent ? result : value, dirname, api, filepath }),
  );
}

export function callKeyHook(
  run: Run,
  { layer, value: own }: Draft,
  name: 'preprocessor' | 'validator' | 'processor',
  hook: (parameters: LifecycleParams) => unknown,
  { path, current, value }: Meeting,
): Task<unknown> {
  const { dirname, filepath } = layer;
  const config = name === 'processor' ? own : run.result;
  const key = String(path.at(-1));
  const dotted = formatPath(path);
  // ex-config names no file for a preprocessor; the loader's users need one.
  const file = name !== 'preprocessor' || run.observer ? foundIn(filepath) : '';
  return callUser(
    { who: `The ${name} of "${dotted}"`, layer, path, context: invalidKey(dotted) + file },
    () => hook({ value, current, config, dirname, api: run.settings.api, key, filepath }),
  );
}

/** A top config that is a function is called like a preset without options. */
export function callConfig(run: Run, layer: Layer, config: unknown): Task<unknown> {
  const parameters = { options: {}, dirname: layer.dirname, api: run.settings.api };
  return callUser({ who: 'The config', layer, context: foundIn(layer.filepath) }, () =>
    callIfFunction(config, parameters),
  );
}

export function* postProcess(run: Run, top: Layer, config: BasicConfig): Task<BasicConfig> {
  const { postProcessor, api } = run.settings;
  if (!postProcessor) return config;
  const { dirname, filepath } = top;
  return yield* callUser({ who: 'The postProcessor', layer: top, context: foundIn(dirname) }, () =>
    postProcessor({ value: config, config, dirname, api, filepath }),
  );
}
