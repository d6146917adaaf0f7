import { fail } from '../../core/errors';
import { INLINE, placeIn, whereabouts, type EntryOptions, type Layer } from '../../core/layer';
import { formatPath, type Path } from '../../core/paths';
import { getOwn, isArray, isEqual, isObject, kindOf, toArray } from '../../core/values';
import { foundIn } from '../call-user';
import type { Run } from '../run';
import type { EntryKind } from '../settings';
import type { Draft, Entry } from '../stages';

export function entriesOf(run: Run, draft: Draft, kind: EntryKind): Entry[] {
  return (draft.entries ??= readEntries(run, draft, kind, getOwn(draft.value, kind.key)));
}

export function readEntries(run: Run, draft: Draft, kind: EntryKind, list: unknown): Entry[] {
  const { layer } = draft;
  const entries: Entry[] = [];
  toArray(list).forEach((item, index) => {
    if (item === false || item === null || item === undefined) return;
    const path = isArray(list) ? [kind.key, index] : [kind.key];
    const [target, options = {}, label] = toArray(item);
    const problem = findProblem(layer, kind, item, target, path);
    if (problem) {
      const context = run.observer
        ? undefined
        : `\nextends key must be a module expressed as a string${foundIn(layer.filepath ?? layer.dirname)}`;
      fail('INVALID_ENTRY', problem, { ...whereabouts(layer, path), context });
    }
    const name = typeof target === 'string' ? target : INLINE;
    entries.push({
      kind,
      draft,
      layer,
      path,
      target: target as Entry['target'],
      name,
      options,
      isTurnedOff: options === false && run.settings.dedupe.knowsEntries,
      label: label as Entry['label'],
    });
  });
  return entries;
}

export const isBare = ({ options }: Entry) =>
  options === null || options === false || isEqual(options, {});

/** Keeps what became of an entry's options, for the warnings. */
export function noteOptions(run: Run, entry: Entry, fate: EntryOptions['fate']): void {
  if (!run.observer || isBare(entry)) return;
  const { layer, path, kind, name, options } = entry.optionsFrom ?? entry;
  const noted = { subject: `the ${kind.noun} "${name}"`, layer, path, given: options, fate };
  // Whoever looks at either of the two layers should learn of it.
  for (const holder of fate.kind === 'dropped' ? [layer, fate.layer] : [layer])
    (holder.entryOptions ??= []).push(noted);
}

/** Notes that `winner` counts in place of `loser`, if it has no options of its own to put there. */
export function noteDropped(run: Run, loser: Entry, winner: Entry): void {
  const { layer, path } = winner.optionsFrom ?? winner;
  if (isBare(winner)) noteOptions(run, loser, { kind: 'dropped', layer, path });
}

function findProblem(layer: Layer, kind: EntryKind, item: unknown, target: unknown, path: Path) {
  if (layer.refusesEntries) {
    return `${placeIn(layer, path).name ?? layer.source} may not list ${kind.noun}s, which run code.`;
  }
  const isTooLong =
    isArray(item) && (item.length > 3 || !['string', 'undefined'].includes(typeof item[2]));
  const isInline = isObject(target) || typeof target === 'function';
  const isId = typeof target === 'string' && target !== '';
  if (!isTooLong && (isId || (isInline && kind.inline))) return undefined;

  const start = `"${formatPath(path)}" must be a ${kind.noun}'s name or [name, options], but`;
  if (isTooLong)
    return `${start} it has ${item.length} items. Only a label, as text, may follow the options.`;
  const problem = `${start} ${isArray(item) ? 'its first item' : 'it'} is ${kindOf(target)}.`;
  if (!isInline) return problem;
  return `${problem}\nOptions go in a list of their own: ${kind.key}: [["name", { … }]].`;
}
