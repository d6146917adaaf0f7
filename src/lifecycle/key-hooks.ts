import type { Layer, LayerRecord, Marker } from '../core/layer';
import { formatPath, type Path } from '../core/paths';
import type { Task } from '../core/task';
import type { LifecycleParams } from '../core/types';
import type { PlainObject } from '../core/values';
import { callUser, foundIn, invalidKey } from './hooks';
import type { Run } from './run';

/** A layer whose keys are being folded into the result. */
export interface Fold {
  run: Run;
  layer: Layer;
  /** The layer's value. */
  config: PlainObject;
  /** The markers that have acted, under the JSON of their own path and of each path above it. */
  acted: Map<string, Marker[]>;
  record: LayerRecord | undefined;
}

/** One key, at any depth, with what it inherits and what the layer gives it. */
export interface Meeting {
  path: Path;
  current: unknown;
  value: unknown;
}

export function callKeyHook(
  { run, layer, config: own }: Fold,
  name: 'preprocessor' | 'validator' | 'processor',
  hook: (parameters: LifecycleParams) => unknown,
  { path, current, value }: Meeting,
): Task<unknown> {
  const { dirname, filepath } = layer;
  const config = name === 'processor' ? own : run.result;
  const key = String(path.at(-1));
  const dotted = formatPath(path);
  // ex-config names no file for a preprocessor; the loader's users need one.
  const file = name !== 'preprocessor' || run.journal ? foundIn(filepath) : '';
  return callUser(
    { who: `The ${name} of "${dotted}"`, layer, path, context: invalidKey(dotted) + file },
    () => hook({ value, current, config, dirname, api: run.settings.api, key, filepath }),
  );
}
