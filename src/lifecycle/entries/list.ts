import { fail } from '../../core/errors';
import { holdsCode } from '../../core/holds-code';
import { INLINE, placeIn, whereabouts, type EntryOptions, type Layer } from '../../core/layer';
import { formatPath, type Path } from '../../core/paths';
import {
  getOwn,
  isArray,
  isEqual,
  isObject,
  isPlainObject,
  kindOf,
  toArray,
} from '../../core/values';
import { readerOf } from '../../formats/table';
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
    const [target, given = {}, label] = toArray(item);
    // ex-config hands `null` on, and so does `exConfig`.
    const options = given === null && run.observer ? {} : given;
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
      isTurnedOff:
        options === false && (run.settings.dedupe.knowsEntries || kind.callLast === true),
      label: label as Entry['label'],
    });
  });
  return entries;
}

export const isBare = ({ options }: Entry) =>
  options === null || options === false || isEqual(options, {});

function note(run: Run, entry: Entry, fate: EntryOptions['fate']): void {
  if (!run.observer) return;
  const { layer, path, kind, name, options } = entry.optionsFrom ?? entry;
  const noted = { subject: `the ${kind.noun} "${name}"`, layer, path, given: options, fate };
  // Whoever looks at either of the two layers should learn of it.
  for (const holder of fate.kind === 'dropped' ? [layer, fate.layer] : [layer])
    (holder.entryOptions ??= []).push(noted);
}

/** Keeps what became of an entry's options, for the warnings. */
export function noteOptions(run: Run, entry: Entry, fate: EntryOptions['fate']): void {
  for (const it of entry.mergedFrom ?? [entry]) if (!isBare(it)) note(run, it, fate);
}

/** Notes that `winner` counts in place of `loser`. Of a preset, that is news only if it has no options of its own. */
export function noteDropped(run: Run, loser: Entry, winner: Entry): void {
  const { layer, path, options: kept, kind } = winner.optionsFrom ?? winner;
  const isPlugin = kind.noun === 'plugin';
  if (isPlugin && loser.draft === winner.draft) note(run, loser, { kind: 'repeated', layer, path });
  else if (isPlugin || isBare(winner))
    noteOptions(run, loser, { kind: 'dropped', layer, path, kept });
}

/** In a data file, a plugin without a name is more likely options, or a map of names to options. */
function isMapInData({ filepath }: Layer, { noun }: EntryKind, target: unknown): boolean {
  const isData = filepath !== undefined && typeof readerOf(filepath, {}) !== 'string';
  return (
    noun === 'plugin' &&
    isData &&
    isPlainObject(target) &&
    !('name' in target) &&
    !holdsCode(target)
  );
}

function findProblem(layer: Layer, kind: EntryKind, item: unknown, target: unknown, path: Path) {
  if (layer.refusesEntries) {
    return `${placeIn(layer, path).name ?? layer.source} may not list ${kind.noun}s, which run code.`;
  }
  const isTooLong =
    isArray(item) && (item.length > 3 || !['string', 'undefined'].includes(typeof item[2]));
  const isInline = isObject(target) || typeof target === 'function';
  const isId = typeof target === 'string' && target !== '';
  if (!isTooLong && (isId || (isInline && kind.inline && !isMapInData(layer, kind, target))))
    return undefined;

  const start = `"${formatPath(path)}" must be a ${kind.noun}'s name or [name, options], but`;
  if (isTooLong)
    return `${start} it has ${item.length} items. Only a label, as text, may follow the options.`;
  const problem = `${start} ${isArray(item) ? 'its first item' : 'it'} is ${kindOf(target)}.`;
  if (!isInline) return problem;
  if (getOwn(target, '$order'))
    return `${problem}\nThis tool does not take $order: its plugins run as they are listed.`;
  return `${problem}\nOptions go in a list of their own: ${kind.key}: [["name", { … }]].`;
}
