// `set` and `unset` for a config that is data, or an object in code: at its top, or in one of its sections.
import { dirname, isAbsolute } from 'node:path';
import { fail } from '../../core/errors';
import { formatPath, getAt, nest, startsWith } from '../../core/paths';
import { getOwn, isArray, isEqual, isPlainObject, type PlainObject } from '../../core/values';
import { pathFrom } from '../../disk/inside';
import { type Editing, revised } from '../../edit';
import { differences } from '../../explain/differences';
import { recordOf } from '../../explain/steps';
import type { Path } from '../../index';
import type { Load } from '../../load/plan';
import type { Result } from '../../tools/tool';
import { listOf } from '../../tools/values';
import { isRuleOff } from '../project/settings';
import { mapTexts } from '../showing/show-value';
import { maskedValue } from './new-value';
import { type Edit, placesIn } from './own-file';
import { differOnlyAt, Samples, type Seen } from './samples';
import { gives, hasOptions, isOwnLine, layersAt, severityIn, type Wish } from './wish';
import { withKey } from './write-key';

/** The path of each section of the file, as a user would give it, with what the section holds. */
function sectionsIn({ own, load }: Wish): [way: Path, section: PlainObject][] {
  const { sections } = load.settings;
  const found: [Path, PlainObject][] = [];
  function visit(holder: unknown, way: Path): void {
    const [list, start] = isArray(holder)
      ? [holder, way]
      : [getOwn(holder, sections?.key ?? ''), [...way, sections?.key ?? '']];
    for (const [index, section] of isArray(list) ? list.entries() : []) {
      if (!isPlainObject(section)) continue;
      found.push([[...start, index], section]);
      visit(section, [...start, index]);
    }
  }
  if (sections) revised(own, ({ document }) => visit(getAt(document, own.keysAbove ?? []), []));
  return found;
}

/** The key as it stands in a section. */
const inSection = ({ reader, path }: Wish): Path => [...listOf(reader.tool.sectionKey), ...path];

/** The last section with these patterns, and of several the last that has the key. */
function sectionWith(wish: Wish, files: unknown, isWithoutIgnores: boolean): Path | undefined {
  const keys = wish.load.settings.sections;
  const alike = sectionsIn(wish).filter(
    ([, it]) =>
      keys &&
      isEqual(listOf(it[keys.files]), listOf(files)) &&
      !(isWithoutIgnores && keys.ignores in it),
  );
  return (alike.findLast(([, it]) => getAt(it, inSection(wish)) !== undefined) ??
    alike.at(-1))?.[0];
}

/** The section that decides for `--file`: by its own line, or for `set`, by a preset that it lists. */
function decidingSection(wish: Wish, [asked]: Seen[]) {
  const origins = wish.reader.file ? layersAt(asked?.result, wish.path) : [];
  const line =
    wish.value === undefined ? origins.findLast((it) => isOwnLine(wish, it)) : origins.at(-1);
  const way = line?.files === undefined ? undefined : sectionWith(wish, line.files, false);
  return way && { way, files: line?.files as unknown };
}

function withNewSection(wish: Wish, value: unknown): Edit {
  const { own, load, pattern } = wish;
  const keys = load.settings.sections as NonNullable<Load['settings']['sections']>;
  const hasLists = sectionsIn(wish).some(([, it]) => isArray(it[keys.files]));
  const section = {
    [keys.files]: hasLists ? [pattern] : pattern,
    ...(nest(inSection(wish), value) as object),
  };
  const edit = revised(own, (file) => {
    const top = own.keysAbove ?? [];
    const at = isArray(getAt(file.document, top)) ? top : [...top, keys.key];
    const list = getAt(file.document, at);
    if (isArray(list)) file.set([...at, list.length], section);
    else file.set(at, [section]);
  });
  return { ...edit, value, files: pattern };
}

/** Takes away up to `most` of what the removal of the key at `at` has left empty: `rules`, `options`, a section, their list. */
function tidy({ reader, load }: Wish, file: Editing, at: Path, most: number): void {
  const { key, files, ignores, label } = load.settings.sections ?? {};
  for (let path = at.slice(0, -1); path.length > 0 && most-- > 0; path = path.slice(0, -1)) {
    const [name, above] = [path.at(-1), path.at(-2)];
    const isSection =
      above === '$env' || (typeof name === 'number' && [key, undefined].includes(above as string));
    const mayGo =
      isSection || ['rules', '$env', key, reader.tool.sectionKey].includes(name as string);
    const left = Object.keys(getAt(file.document, path) ?? {}).filter(
      (it) => !isSection || ![files, ignores, label].includes(it),
    );
    if (!mayGo || left.length > 0) return;
    file.set(path, undefined);
  }
}

/** The inherited keys that the edit would hide, as its object takes the place of theirs whole. */
function lostBy({ path }: Wish, before: Result | undefined, after: Result | undefined): Path[] {
  if (!before || !after) return [];
  const isBeside = (it: Path) =>
    it.length > 1 && it[0] === path[0] && !startsWith(it, path) && !startsWith(path, it);
  return [...differences(before.config, after.config)].filter(
    (it) => isBeside(it) && after.get(it) === undefined && layersAt(before, it).length > 0,
  );
}

/** An inherited value as this file has to write it. */
async function inherited(
  { reader, own, load }: Wish,
  result: Result,
  path: Path,
): Promise<unknown> {
  const open = await reader.toolFor(reader.file);
  const value: unknown = open.reader.carriedOver?.(path, result) ?? result.get(path);
  if (!isEqual(maskedValue(value, path, load), value))
    fail(
      'UPDATE_REFUSED',
      `Nothing was written, as that would hide the inherited secret "${formatPath(path)}". Set the whole object.`,
      { filepath: own.filepath, path },
    );
  const written = JSON.stringify(
    layersAt(result, path).map((it) => getAt(recordOf(it)?.written, path)),
  );
  const isResolved = (text: string) => isAbsolute(text) && !written.includes(JSON.stringify(text));
  const relativeTo = (text: string) =>
    pathFrom(dirname(own.filepath), text).replace(/^(?!\.\.\/)/, './');
  return mapTexts(
    value,
    (text) => (isResolved(text) ? relativeTo(text) : text),
    (key) => key,
  );
}

/** Where and what to write, so that a severity alone keeps the rule's options. */
function keepingOptions(wish: Wish, at: Path, before: Result | undefined): [Path, unknown] {
  const { reader, own, load, path, value } = wish;
  const severity = severityIn(wish);
  if (severity === undefined) return [at, value];
  let written: unknown;
  revised(
    own,
    ({ document }) => (written = getAt(document, placesIn(document, own, at, load).at(-1) ?? [])),
  );
  const inForce: unknown = before?.get(path);
  // What code computes may have options too.
  const isComputed = typeof written === 'symbol' && hasOptions(inForce);
  if (hasOptions(written) || isComputed) return [[...at, 0], severity];
  if (!reader.tool.rules?.repeatsOptions) return [at, value];
  const options =
    isRuleOff(reader.tool, path, [severity]) || !isArray(inForce) ? [] : inForce.slice(1);
  return [at, [severity, ...options]];
}

async function setAt(
  wish: Wish,
  given: Path,
  samples: Samples,
  before: Seen[],
  index: number,
): Promise<Edit> {
  const { own, load, path } = wish;
  const old = before[index]?.result;
  const [at, value] = keepingOptions(wish, given, old);
  const plain = {
    ...(await withKey(own, at, value, load)),
    value: at === given ? value : wish.value,
  };
  const carried =
    path.length > 1 ? lostBy(wish, old, (await samples.seenWith(plain.raw))[index]?.result) : [];
  if (!old || carried.length === 0) return plain;

  const values: [Path, unknown][] = [];
  for (const lost of carried)
    values.push([[...given.slice(0, -path.length), ...lost], await inherited(wish, old, lost)]);
  const edit = await withKey(own, at, value, load, (file) => {
    for (const [key, it] of values)
      file.set(placesIn(file.document, own, key, load).at(-1) as Path, it);
  });
  return { ...edit, carried };
}

/** The edits that our own reading finds right, the best first. The tool may still refuse one. */
export async function* editsInData(
  wish: Wish,
  samples: Samples,
  before: Seen[],
): AsyncGenerator<Edit, void, void> {
  const { reader, own, load, path, value, pattern } = wish;
  const chosen = pattern
    ? { way: sectionWith(wish, pattern, true), files: pattern }
    : (wish.way.length === 0 && decidingSection(wish, before)) || {
        way: wish.way,
        files: undefined,
      };
  const { way, files } = chosen;
  const at = way && [...way, ...(way.length > 0 && way[0] !== '$env' ? inSection(wish) : path)];
  const index = Math.max(
    samples.all.findIndex(({ isOfPattern }) => isOfPattern),
    0,
  );

  if (value !== undefined) {
    const edit = at && { ...(await setAt(wish, at, samples, before, index)), files };
    // A later section may have the last word for the files of the pattern.
    const winner = async (raw: string) =>
      layersAt((await samples.seenWith(raw))[index]?.result, path).at(-1);
    const isEnough =
      edit &&
      (!pattern || index === 0 || isPlainObject(value) || gives(wish, await winner(edit.raw)));
    return yield isEnough ? edit : withNewSection(wish, value);
  }

  if (!at) return yield { ...revised(own, () => {}), value };
  const plain = { ...(await withKey(own, at, value, load)), files };
  const tried = new Set([plain.raw]);
  const seen = plain.hadKey ? await samples.seenWith(plain.raw) : [];
  for (const most of plain.hadKey ? [Infinity, 2, 1] : []) {
    const edit = await withKey(own, at, value, load, (file, place) =>
      tidy(wish, file, place, most),
    ).catch(() => plain);
    if (
      !tried.has(edit.raw) &&
      differOnlyAt(reader.tool, path, seen, await samples.seenWith(edit.raw))
    )
      yield { ...edit, files };
    tried.add(edit.raw);
  }
  yield plain;
}
