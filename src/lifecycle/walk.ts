import type { Layer } from '../core/layer';
import type { Task } from '../core/task';
import { admit, revise } from './draft';
import { callLayerHook } from './hooks';
import { foldKeys, startMerge } from './keys';
import type { Run } from './run';

/** The lifecycle of one layer: preprocessor, validator, presets, keys, sections. */
export function* applyLayer(run: Run, layer: Layer, value: unknown): Task<void> {
  const { preprocessor, validator, presets } = run.settings;
  const draft = admit(run, layer, value);

  if (preprocessor) revise(run, draft, yield* callLayerHook(run, draft, 'preprocessor'));
  if (validator) yield* callLayerHook(run, draft, 'validator');
  run.observer?.prepared(draft);

  const merge = startMerge(run, draft);
  if (presets && Object.hasOwn(draft.value, presets.key)) {
    const { takeEntries, loadPreset } = require('./entries') as typeof import('./entries');
    for (const entry of takeEntries(draft, presets)) {
      const preset = yield* loadPreset(run, entry, draft.presets);
      if (preset) yield* applyLayer(run, preset.layer, preset.value);
    }
  }

  run.observer?.folding(draft);
  yield* foldKeys(run, draft, merge);

  for (const section of draft.sections) yield* applyLayer(run, section.layer, section.value);
}
