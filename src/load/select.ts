// A tool's `select` takes its config out of a file that it shares with others, such as pyproject.toml.
import { copy } from '../core/copy';
import { codeOf } from '../core/errors';
import type { Layer } from '../core/layer';
import type { Path } from '../core/paths';
import { runSync, type Task } from '../core/task';
import { getOwn, isContainer, isEqual } from '../core/values';
import { partOf, type Document } from '../formats/document';
import { callUser, foundIn } from '../lifecycle/call-user';
import { readDocument, type ReadSettings } from '../lifecycle/read-file';
import { followMoves, placesOf } from '../lines/moves';
import type { Select } from '../sources/source';

/** Where `part` stood in `whole`: the very same value, or else the object that it has most in common with. */
function startOf(part: unknown, whole: unknown): Path {
  const places: [Path, unknown][] = [[[], whole], ...placesOf(whole)];
  const same = places.filter(([, value]) => value === part);
  if (same[0] && (isContainer(part) || same.length === 1)) return same[0][0];
  const entries = isContainer(part) ? Object.entries(part) : [];
  const shared = places.map(
    ([, value]) => entries.filter(([key, it]) => isEqual(getOwn(value, key), it)).length,
  );
  const most = shared.reduce((a, b) => Math.max(a, b));
  return shared.indexOf(most) === shared.lastIndexOf(most)
    ? (places[shared.indexOf(most)]?.[0] ?? [])
    : [];
}

function ask(select: Select, value: unknown, layer: Layer): Task<unknown> {
  const filepath = layer.filepath as string;
  return callUser({ who: 'The select option', layer, context: foundIn(filepath) }, () =>
    select({ value, filepath }),
  );
}

export function* selectFrom(
  whole: Document,
  layer: Layer,
  select: Select,
): Task<Document | undefined> {
  const given = whole.isEmpty ? undefined : copy(whole.value);
  const value = yield* ask(select, given, layer);
  if (value === undefined) return undefined;
  const part = partOf(whole, startOf(value, given));
  if (isEqual(part.value, value)) return part;
  return {
    ...part,
    value,
    locate: followMoves(
      part.locate,
      () => part.value,
      () => value,
    ),
  };
}

/** Whether a file that lost a search would have given a config. */
export function isSelected(layer: Layer, settings: ReadSettings, select: Select): boolean {
  try {
    const document = runSync(
      readDocument(layer.filepath as string, { ...settings, dataOnly: true }),
      'loadConfig',
    );
    return runSync(selectFrom(document, layer, select), 'loadConfig') !== undefined;
  } catch (error) {
    return codeOf(error) === 'CODE_REFUSED';
  }
}

const selects = new WeakMap<Select, number>();
let count = 0;

/** Tells one `select` from another in a loader's memory. */
export const numberOf = (select: Select) =>
  selects.get(select) ?? selects.set(select, ++count).get(select);
