import { fail } from '../../core/errors';
import { lineage, whereabouts, type Layer } from '../../core/layer';
import { exceeded, MAX_PRESET_DEPTH } from '../../core/limits';
import type { Task } from '../../core/task';
import { isEqual } from '../../core/values';
import type { Run } from '../run';
import type { Entry, Located, Pending } from '../stages';
import { lastListing, type Choices } from './choices';
import { noteDropped } from './list';
import { identify, instantiate, layerOf, readExport } from './load';

function isSame({ identity: a }: Layer, { identity: b }: Layer): boolean {
  return (
    a !== undefined && a.key === b?.key && a.label === b?.label && isEqual(a.options, b?.options)
  );
}

/** With other options a preset may list itself and still end; the depth limit catches the rest. */
function refuseEndlessChain(entry: Entry, layer: Layer): void {
  if (lineage(entry.layer).some((other) => isSame(layer, other))) {
    const { chain, trail } = whereabouts(layer);
    const parts = { ...whereabouts(entry.layer, entry.path), chain, trail };
    fail('PRESET_CYCLE', `The preset "${entry.name}" leads back to itself in a cycle.`, parts);
  }
  if (layer.depth > MAX_PRESET_DEPTH) exceeded('presetDepth', whereabouts(entry.layer, entry.path));
}

function isRepeat(run: Run, entry: Entry, layer: Layer, located: Located): boolean {
  const applied = run.appliedPresets.get(located.key) ?? [];
  const isSkipped = run.settings.dedupe.skips({
    isFromTop: entry.layer.parent === undefined,
    wasApplied: applied.some((other) => other.layer.identity?.label === entry.label),
    hadSameOptions: applied.some((other) => isSame(layer, other.layer)),
  });
  if (!isSkipped) run.appliedPresets.set(located.key, [...applied, { entry, layer, located }]);
  const first = applied.find((other) => other.entry.label === entry.label);
  if (isSkipped && first && run.settings.dedupe.reconfigures) noteDropped(run, entry, first.entry);
  return isSkipped;
}

/** Finds and loads one preset. Gives nothing for one that is skipped. */
export function* loadPreset(
  run: Run,
  listed: Entry,
  choices: Choices | undefined,
): Task<Pending | undefined> {
  const { knowsEntries, reconfigures } = run.settings.dedupe;
  const uses = listed.draft.presets;
  const identity = yield* identify(run, listed);
  let located = identity.found;
  if (!located && reconfigures) {
    const applied = [...run.appliedPresets.values()].flat();
    located = applied.find((other) => identity.mayName(other.located))?.located;
  }

  const last = (located && lastListing(choices, located, listed.label)) ?? listed;
  const entry = reconfigures ? { ...listed, options: last.options, optionsFrom: last } : listed;
  const use = { name: entry.name, filepath: located?.filepath };
  if (last.isTurnedOff || (listed.isTurnedOff && !reconfigures)) {
    uses.push({ ...use, turnedOff: true });
    return undefined;
  }

  if (reconfigures) noteDropped(run, listed, last);
  located ??= identity.notFound();
  const layer = layerOf(entry, located);
  refuseEndlessChain(entry, layer);
  if (knowsEntries && isRepeat(run, entry, layer, located)) {
    uses.push(use);
    return undefined;
  }

  let document;
  try {
    document = yield* readExport(run, entry, layer, located);
  } catch (error) {
    if (run.observer?.skips(error)) return undefined;
    throw error;
  }
  uses.push({ ...use, layer });
  return { layer, value: yield* instantiate(run, entry, layer, document) };
}
