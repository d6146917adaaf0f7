// `set` for a path inside the list of presets or plugins, such as `plugins.0.1.timeout`.
import { fail, messageOf, partsOf, rewrite } from '../../core/errors';
import { formatPath, getAt, INDEX, nest } from '../../core/paths';
import { normalize } from '../../core/scan';
import { isArray, isPlainObject } from '../../core/values';
import { type Editing, revised } from '../../edit';
import { loadConfig, type Path } from '../../index';
import type { Load } from '../../load/plan';
import { withDraft } from '../../modules/with-draft';
import { knownFromValue } from '../../schema/known';
import { convertText } from '../../sources/convert';
import { everySection } from '../loading/sections';
import { jsonOrText } from './new-value';
import { type Edit, placesIn } from './own-file';
import type { Wish } from './wish';

/** The numbers in such a path count the entries of the project's own file, and not those of the result. */
export function isInEntries([key, index]: Path, { settings: { presets, plugins } }: Load): boolean {
  return INDEX.test(String(index)) && [presets, plugins].some((kind) => kind && kind.key === key);
}

/** What the text may stand for, likeliest first. It keeps the type of the value that it replaces. */
export function readingsOf(text: string, old: unknown, inEntry: Path): unknown[] {
  if (inEntry.length === 0) return [/^[[{]|^false$/.test(text) ? jsonOrText(text) : text];
  if (String(inEntry[0]) !== '1') return [text];
  const readings = new Set([jsonOrText(text), text]);
  try {
    return old == null
      ? [...readings]
      : [convertText(text, knownFromValue(old), [], () => ({})), ...readings];
  } catch {
    return [...readings];
  }
}

/** A lone name becomes a list, and a bare entry a pair, as the path needs. */
function setInList(file: Editing, list: Path, [index = 0, ...inEntry]: Path, value: unknown): void {
  const written = getAt(file.document, list);
  if (!isArray(written)) file.set(list, written == null ? [] : [written]);
  const at = [...list, Number(index)];
  const entry = getAt(file.document, at);
  const [part, ...inPart] = inEntry;
  if (part === undefined) return file.set(at, value);
  if (entry === undefined)
    fail('UPDATE_REFUSED', `This file has no entry "${formatPath(at)}". Set that to a name first.`);
  if (isArray(entry) || isPlainObject(entry))
    return file.set([...at, Number(part), ...inPart], value);
  if (String(part) === '0') return file.set(at, value);
  if (String(part) !== '1')
    fail(
      'UPDATE_REFUSED',
      `The options of an entry are its item 1. Did you mean "${formatPath([...at, 1, ...inEntry])}"?`,
    );
  file.set(at, [entry, nest(inPart, value)]);
}

export async function setInEntries(wish: Wish, text: string): Promise<Edit> {
  const {
    own,
    way,
    load,
    path: [key = '', ...rest],
  } = wish;
  const listIn = ({ document }: Editing) =>
    placesIn(document, own, [...way, key], load).at(-1) as Path;
  let old: unknown;
  revised(own, (file) => (old = getAt(file.document, [...listIn(file), ...rest])));
  const readings = readingsOf(text, old, rest.slice(1));
  return await firstThatLoads(wish, readings, (file, value) =>
    setInList(file, listIn(file), rest, value),
  );
}

/** The edit for the first of `readings` with which the config loads. */
export async function firstThatLoads(
  { own, way, load, path: [key] }: Wish,
  readings: unknown[],
  change: (file: Editing, value: unknown) => void,
): Promise<Edit> {
  const { filepath } = own;
  const errorWith = (texts: [string, string][]) =>
    withDraft(new Map(texts), () =>
      loadConfig(way.length > 0 ? everySection(load.options) : load.options),
    ).then(
      () => undefined,
      (error: unknown) => error,
    );

  const known = await errorWith([]);
  let refusal: unknown;
  for (const value of readings) {
    const edit = revised(own, (file) => change(file, value));
    const error = await errorWith([[filepath, normalize(edit.raw)]]);
    // A config with several faults is mended one at a time.
    const isElsewhere =
      known !== undefined &&
      (messageOf(error) === messageOf(known) || partsOf(error)?.path?.[0] !== key);
    if (error === undefined || isElsewhere) return { ...edit, value };
    refusal ??= error;
  }
  const parts = partsOf(refusal);
  if (!parts) throw new Error(`Nothing was written. ${messageOf(refusal)}`, { cause: refusal });
  rewrite(refusal as Error, { ...parts, reason: `Nothing was written. ${parts.reason}` });
  throw refusal as Error;
}
