// What each of the tool's hooks is given, and which lines its error gains.
import { formatPlace } from '../core/errors';
import { placeIn, type Layer } from '../core/layer';
import { formatPath, nest, type Path } from '../core/paths';
import { snapshot } from '../core/snapshot';
import type { Task } from '../core/task';
import type { BasicConfig, LifecycleParams } from '../core/types';
import type { Document } from '../formats/document';
import defer * as codeLines from '../lines';
import defer * as moves from '../lines/moves';
import type { Meeting } from '../processors/rules';
import { callIfFunction, callUser, foundIn, invalidKey } from './call-user';
import type { Run } from './run';
import type { Draft } from './stages';

/** Runs `call`, which makes a new value of the one at `at`, and keeps the layer's lines right. */
export function* preprocess(
  layer: Pick<Layer, 'locate'>,
  at: Path,
  value: unknown,
  call: Task<unknown>,
): Task<unknown> {
  if (!layer.locate) return yield* call;
  const before = snapshot(nest(at, value));
  const made = yield* call;
  try {
    layer.locate = moves.followMoves(layer.locate, before, snapshot(nest(at, made)));
  } catch {
    // A value that cannot be read is reported by the step that takes it in.
  }
  return made;
}

/** Runs `call`, which makes a config of what a file gives, and leaves `layer` with the lines of that. */
export function* configFrom(
  { observer, settings }: Run,
  layer: Layer,
  document: Document,
  call: Task<unknown>,
  isInvoked: boolean,
): Task<unknown> {
  if (!document.module || !observer)
    return yield* isInvoked ? preprocess(layer, [], document.value, call) : call;
  const made = yield* call;
  layer.locate = codeLocator(settings, document, made);
  return made;
}

/** The lines of `made`, which is a module's value, or was made of it. The source is not read until one is asked for. */
export function codeLocator(
  owner: { trace?: boolean },
  document: Document,
  made = document.value,
): Layer['locate'] {
  let locate: Layer['locate'];
  const lines = () => codeLines.linesOf(owner, document, made);
  return (path) => (path.length > 0 ? (locate ??= lines())?.(path) : undefined);
}

export function callLayerHook(
  { result, settings, abandonsValidators, observer }: Run,
  { layer, value }: Draft,
  name: 'preprocessor' | 'validator',
): Task<unknown> {
  const { dirname, filepath, root, parent } = layer;
  const { [name]: hook, api } = settings;
  const context = parent
    ? `\ninvalid nested config: ${filepath ?? layer.name}`
    : foundIn(filepath ?? (name === 'preprocessor' ? dirname : undefined));
  const isFireAndForget = name === 'validator' && abandonsValidators;
  return callUser<unknown>({ who: `The ${name}`, layer, context, isFireAndForget, observer }, () =>
    hook?.({ value, config: parent ? result : value, dirname, api, filepath, root }),
  );
}

export function callKeyHook(
  run: Run,
  { layer, value: own }: Draft,
  name: 'preprocessor' | 'validator' | 'processor',
  hook: (parameters: LifecycleParams) => unknown,
  { path, current, value, isInItem }: Meeting,
): Task<unknown> {
  const { dirname, filepath, root } = layer;
  const config = name === 'processor' ? own : run.result;
  const key = String(path.at(-1));
  const dotted = formatPath(path);
  // ex-config names no file for a preprocessor; the loader's users need one.
  const file = name !== 'preprocessor' || run.observer ? foundIn(filepath) : '';
  return callUser(
    {
      who: `The ${name} of "${dotted}"`,
      layer,
      path,
      context: isInItem
        ? () => invalidKey(dotted) + foundIn(formatPlace(placeIn(layer, path)) || undefined)
        : invalidKey(dotted) + file,
      isFireAndForget: name === 'validator' && run.abandonsValidators,
      observer: run.observer,
    },
    () => hook({ value, current, config, dirname, api: run.settings.api, key, filepath, root }),
  );
}

/** A top config that is a function is called like a preset without options. */
export function callConfig(
  run: Run,
  layer: Layer,
  config: unknown,
  options: unknown = {},
): Task<unknown> {
  const parameters = { options, dirname: layer.dirname, api: run.settings.api };
  return callUser(
    { who: 'The config', isOfConfig: true, layer, context: foundIn(layer.filepath) },
    () => callIfFunction(config, parameters),
  );
}

export function* postProcess(run: Run, top: Layer, config: BasicConfig): Task<BasicConfig> {
  const { postProcessor, api } = run.settings;
  if (!postProcessor) return config;
  const { dirname, filepath, root } = top;
  const call = {
    who: 'The postProcessor',
    layer: top,
    context: foundIn(dirname),
    observer: run.observer,
  };
  return yield* callUser(call, () =>
    postProcessor({ value: config, config, dirname, api, filepath, root }),
  );
}
