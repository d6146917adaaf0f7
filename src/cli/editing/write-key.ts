// Writes one key of the config into the project's own file, wherever it stands there.
import { formatPath, getAt, INDEX, startsWith, type Path } from '../../core/paths';
import { editFile, type Editing } from '../../edit';
import { isDotenv } from '../../formats/table';
import { from } from '../../index';
import type { Load } from '../../load/plan';
import { withOldPaths } from '../../load/renamed';
import { namesFor } from '../../load/warnings';
import { checkedSources } from '../../sources/read-source';
import { plainKeysIn } from '../loading/plain-env-file';
import { placesIn, type OwnFile } from './own-file';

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

/** Gives whether the file had the key. */
export function writeKey(own: OwnFile, path: Path, value: unknown, load: Load): boolean {
  let hadKey = false;
  editFile(own.filepath, (file) => {
    const { now, old } = spellings(file, own, path, load);
    const isThere = (at: Path) => getAt(file.document, at) !== undefined;
    hadKey = [...now, ...old].some(isThere);
    if (value !== undefined) file.set(now.at(-1) as Path, value);
    for (const at of value === undefined ? [...now, ...old] : old)
      if (isThere(at)) file.set(at, undefined);
  });
  return hadKey;
}
