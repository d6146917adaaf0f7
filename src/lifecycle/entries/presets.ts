import { fail } from '../../core/errors';
import { lineage, whereabouts, type Layer, type PresetUse } from '../../core/layer';
import { exceeded, MAX_PRESET_DEPTH } from '../../core/limits';
import type { Task } from '../../core/task';
import { isEqual } from '../../core/values';
import type { Draft } from '../draft';
import { readEntries, type Entry } from './list';
import { findFile, instantiate, layerOf, lookUp, notFound, readExport } from './load';
import type { Run } from '../run';
import type { EntryKind } from '../settings';

/** Takes the list of entries out of a draft. */
export function takeEntries({ layer, value }: Draft, kind: EntryKind): Entry[] {
  const entries = readEntries(layer, kind, value[kind.key]);
  delete value[kind.key];
  return entries;
}

function isSame({ identity: a }: Layer, { identity: b }: Layer): boolean {
  return a !== undefined && a.key === b?.key && isEqual(a.options, b?.options);
}

/** With other options a preset may list itself and still end; the depth limit catches the rest. */
function refuseEndlessChain(entry: Entry, layer: Layer): void {
  const above = lineage(entry.layer);
  if (above.some((other) => isSame(layer, other))) {
    const { chain, trail } = whereabouts(layer);
    const parts = { ...whereabouts(entry.layer, entry.path), chain, trail };
    fail('PRESET_CYCLE', `The preset "${entry.name}" leads back to itself in a cycle.`, parts);
  }
  if (above.length > MAX_PRESET_DEPTH)
    exceeded('presetDepth', whereabouts(entry.layer, entry.path));
}

function isRepeat(run: Run, entry: Entry, layer: Layer): boolean {
  const key = layer.identity?.key;
  const applied = run.appliedPresets.get(key) ?? [];
  if (applied.some((other) => isSame(layer, other))) return entry.layer.parent !== undefined;
  run.appliedPresets.set(key, [...applied, layer]);
  return false;
}

/** Finds and loads one preset. Gives nothing for one that is skipped. */
export function* loadPreset(
  run: Run,
  entry: Entry,
  uses: PresetUse[],
): Task<{ layer: Layer; value: unknown } | undefined> {
  const answer = yield* lookUp(run, entry);
  const located =
    'key' in answer ? answer : (findFile(run, answer) ?? notFound(run, entry, answer));
  const layer = layerOf(entry, located);
  const use = { name: entry.name, filepath: located.filepath };

  refuseEndlessChain(entry, layer);
  if (run.settings.dedupe && isRepeat(run, entry, layer)) {
    uses.push(use);
    return undefined;
  }

  let exported: unknown;
  try {
    exported = yield* readExport(run, layer, located);
  } catch (error) {
    if (run.observer?.skips(error)) return undefined;
    throw error;
  }
  uses.push({ ...use, layer });
  return { layer, value: yield* instantiate(run, entry, exported) };
}
