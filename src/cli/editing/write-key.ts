// Puts one key of the config into the text of the project's own file, wherever it stands there.
import { fail } from '../../core/errors';
import { formatPath, getAt, INDEX, startsWith } from '../../core/paths';
import { normalize } from '../../core/scan';
import { isEqual } from '../../core/values';
import { type Editing, revised } from '../../edit';
import { isDotenv, readerOf } from '../../formats/table';
import { from, type Path } from '../../index';
import type { Load } from '../../load/plan';
import { withOldPaths } from '../../load/renamed';
import { namesFor } from '../../load/warnings';
import { checkedSources } from '../../sources/read-source';
import { plainKeysIn } from '../loading/plain-env-file';
import { type Edit, type OwnFile, placesIn } from './own-file';

/** The places of `path` in the file, and those of its old names. */
function spellings(file: Editing, own: OwnFile, path: Path, load: Load) {
  const placesOf = (at: Path): Path[] => {
    if (!isDotenv(own.filepath)) return placesIn(file.document, own, at, load);
    const sources = load.sources.filter(({ name }) => name === 'dotenv');
    const [variable] = namesFor(
      { ...load, sources: sources.length > 0 ? sources : checkedSources([from.dotenv()]) },
      at,
    );
    // Beside one variable of the tool's, the file's plain keys would count no more.
    const names = Object.keys(file.document as object);
    const isPlain = names.some((name) => /^[a-z]/.test(name));
    if (isPlain && plainKeysIn(own.filepath, load.options.name, sources.at(-1)?.options?.given))
      return [[formatPath(at)]];
    if (!variable) throw new Error(`No variable sets "${formatPath(at)}".`);
    return [[variable]];
  };
  const [way, inner] = splitAtSection(path, load);
  const olds = withOldPaths(inner, load.renames)
    .filter((it) => !startsWith(inner, it))
    .map((it) => [...way, ...it]);
  return { now: placesOf(path), old: olds.flatMap(placesOf) };
}

/** The keys that lead into a section, and the key of the config that `path` stands for there. */
export function splitAtSection(path: Path, { settings }: Load): [way: Path, inner: Path] {
  const { sections, envName } = settings;
  let depth = sections && INDEX.test(String(path[0])) ? 1 : 0;
  while (
    path[depth] !== undefined &&
    [sections?.key, envName && '$env'].includes(path[depth] as string)
  )
    depth += 2;
  return [path.slice(0, depth), path.slice(depth)];
}

/** An index counts the items of a list, which this file has to have itself. */
function refuseItemOfOthers({ document }: Editing, at: Path, { filepath }: OwnFile): void {
  const depth = at.findIndex(
    (key, end) => typeof key === 'number' && getAt(document, at.slice(0, end)) == null,
  );
  if (depth === -1) return;
  const reason = `This file has no list "${formatPath(at.slice(0, depth))}", so it has no item to change. Set the whole list.`;
  fail('UPDATE_REFUSED', reason, { filepath, path: at });
}

/** A file that one of the tool's own loaders reads need not be in the format that it looks like. */
async function confirmWithLoader(
  { filepath, format }: OwnFile,
  text: string,
  at: Path,
  value: unknown,
  { settings }: Load,
): Promise<void> {
  const reader = readerOf(format ? `file.${format}` : filepath, settings.loaders);
  if (typeof reader !== 'function' || readerOf(filepath, {}) === 'module') return;
  const read = await new Promise((done) => done(reader(filepath, text))).catch(() => undefined);
  // A format without types gives every value as text.
  const found = getAt(read, at);
  if (read !== undefined && (isEqual(found, value) || found === JSON.stringify(value))) return;
  fail(
    'UPDATE_REFUSED',
    'The tool reads this file in its own way, and would not get the new value. Edit it by hand.',
    { filepath, path: at },
  );
}

/** `more` may make further changes. It is given the place of the key in the file. */
export async function withKey(
  own: OwnFile,
  path: Path,
  value: unknown,
  load: Load,
  more?: (file: Editing, at: Path) => void,
): Promise<Edit> {
  let hadKey = false;
  let written: Path = [];
  const { raw, encoding, isChanged } = revised(own, (file) => {
    const { now, old } = spellings(file, own, path, load);
    const isThere = (at: Path) => getAt(file.document, at) !== undefined;
    hadKey = [...now, ...old].some(isThere);
    written = now.at(-1) as Path;
    const last = (value === undefined && now.findLast(isThere)) || written;
    if (value !== undefined) {
      refuseItemOfOthers(file, written, own);
      file.set(written, value);
    }
    for (const at of value === undefined ? [...now, ...old] : old)
      if (isThere(at)) file.set(at, undefined);
    more?.(file, last);
  });
  if (isChanged) await confirmWithLoader(own, normalize(raw), written, value, load);
  return { raw, encoding, isChanged, hadKey, value };
}
