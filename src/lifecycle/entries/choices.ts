// Under `dedupe`, the last listing of a preset decides what becomes of the first.
import type { Task } from '../../core/task';
import { getOwn, isArray, isPlainObject, toArray } from '../../core/values';
import type { Run } from '../run';
import type { Settings } from '../settings';
import type { Draft, Entry, Located, Pending } from '../stages';
import { entriesOf } from './list';
import { identify, type Identity } from './load';

type Prepare = (run: Run, pending: Pending) => Task<Draft>;

/** The presets that a layer and its sections list, and those of the layers that led to it. */
export interface Choices {
  listings: Identity[];
  /** The last listing of each file that was found, under each label. */
  byFile: Map<unknown, Map<Entry['label'], number>>;
  /** The listings that do not resolve from where they stand. */
  unresolved: number[];
  outer?: Choices;
}

/** The listing that has the last word on a preset: the outermost layer's last. */
export function lastListing(
  choices: Choices | undefined,
  located: Located,
  label: Entry['label'],
): Entry | undefined {
  if (!choices) return undefined;
  const { listings, byFile, unresolved, outer } = choices;
  const byName = unresolved.findLast(
    (at) => listings[at]?.entry.label === label && listings[at]?.mayName(located),
  );
  const last = Math.max(byFile.get(located.key)?.get(label) ?? -1, byName ?? -1);
  return lastListing(outer, located, label) ?? listings[last]?.entry;
}

/** Whether a layer, as far as it has been prepared, holds an `[id, false]`. */
function turnsOff({ presets, sections }: Settings, root: Pending): boolean {
  const seen = new Set<unknown>();
  const inValue = (value: unknown): boolean => {
    if (seen.has(value)) return false;
    seen.add(value);
    if (isArray(value)) return value.some(inValue);
    if (!presets || !isPlainObject(value)) return false;
    const isOff = toArray(getOwn(value, presets.key)).some(
      (item) => isArray(item) && item[1] === false,
    );
    return (
      isOff ||
      inValue([value.$replace, sections && value[sections.key], Object.values(value.$env ?? {})])
    );
  };
  const inLayer = ({ value, draft }: Pending): boolean =>
    draft ? inValue(draft.value) || draft.sections.some(inLayer) : inValue(value);
  return inLayer(root);
}

/** Finds all that `layers` and their sections list, which runs their preprocessors before their turn. */
export function* lookAhead(
  run: Run,
  layers: Pending[],
  prepare: Prepare,
  outer?: Choices,
): Task<Choices | undefined> {
  const { settings } = run;
  const [first] = layers;
  if (!first || !settings.presets) return outer;
  first.draft = yield* prepare(run, first);
  if (!settings.dedupe.reconfigures && !layers.some((layer) => turnsOff(settings, layer)))
    return outer;

  const choices: Choices = { listings: [], byFile: new Map(), unresolved: [], outer };
  const waiting = layers.toReversed();
  for (let pending; (pending = waiting.pop());) {
    const draft = (pending.draft ??= yield* prepare(run, pending));
    waiting.push(...draft.sections.toReversed());
    for (const entry of entriesOf(run, draft, settings.presets)) {
      const identity = yield* identify(run, entry);
      const at = choices.listings.push(identity) - 1;
      if (!identity.found) choices.unresolved.push(at);
      else {
        const byLabel = choices.byFile.get(identity.found.key) ?? new Map<Entry['label'], number>();
        choices.byFile.set(identity.found.key, byLabel.set(entry.label, at));
      }
    }
  }
  return choices;
}
