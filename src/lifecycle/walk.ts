import type { Task } from '../core/task';
import { admit, revise } from './draft';
import defer * as entries from './entries';
import type { Choices } from './entries/choices';
import { callLayerHook, preprocess } from './hooks';
import { foldKeys, resolvePaths, startMerge } from './keys';
import defer * as marking from './markers';
import type { Run } from './run';
import type { Draft, Pending } from './stages';

/** Applies top configs in order, or one preset. */
export function* applyLayers(run: Run, layers: Pending[], outer?: Choices): Task<void> {
  // Under `dedupe`, a later listing may re-configure a preset or turn it off.
  const choices = run.settings.dedupe.knowsEntries
    ? yield* entries.lookAhead(run, layers, prepare, outer)
    : undefined;
  for (const layer of layers) yield* applyLayer(run, layer, choices);
}

/** The lifecycle of one layer: preprocessor, validator, presets, keys, sections. */
function* applyLayer(run: Run, pending: Pending, choices: Choices | undefined): Task<void> {
  const draft = pending.draft ?? (yield* prepare(run, pending));
  const merge = startMerge(run, draft);

  const { presets } = run.settings;
  if (presets && Object.hasOwn(draft.value, presets.key)) {
    for (const entry of entries.entriesOf(run, draft, presets)) {
      const preset = yield* entries.loadPreset(run, entry, choices);
      if (preset) yield* applyLayers(run, [preset], choices);
    }
    delete draft.value[presets.key];
  }

  if (draft.markers.length > 0) marking.settleAdditions(run, draft);
  run.observer?.folding(draft);
  yield* foldKeys(run, draft, merge);

  for (const section of draft.sections) yield* applyLayer(run, section, choices);
}

function* prepare(run: Run, { layer, value }: Pending): Task<Draft> {
  const { preprocessor, validator, hasPaths } = run.settings;
  const draft = admit(run, layer, value);
  if (preprocessor) {
    const call = callLayerHook(run, draft, 'preprocessor');
    revise(run, draft, yield* preprocess(layer, [], draft.value, call));
  }
  if (hasPaths) resolvePaths(run, draft);
  if (validator) yield* callLayerHook(run, draft, 'validator');
  run.observer?.prepared(draft);
  return draft;
}
