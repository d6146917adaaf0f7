// The file that `set` and `unset` edit, and where a key stands in it.
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { isInPackage } from '../../core/layer';
import { getAt, INDEX, startsWith } from '../../core/paths';
import { getOwn, isArray, isPlainObject } from '../../core/values';
import type { Decoded } from '../../disk/decode';
import { homeFolder, isFile } from '../../disk/files';
import { leadsOut } from '../../disk/inside';
import type { FileToEdit } from '../../edit';
import { shortPath } from '../../explain/for-terminal';
import { isDotenv, readerOf } from '../../formats/table';
import type { Path } from '../../index';
import { fileLayer } from '../../load/config-file';
import type { Load } from '../../load/plan';
import { withParts } from '../../sources/read-source';
import type { OwnLayer } from '../../sources/source';
import { configFiles, isFinder } from '../loading/config-files';

export type OwnFile = Pick<OwnLayer, 'keysAbove' | 'mount'> & FileToEdit;

/** The new text of a file, which has not been written yet. */
export interface Edit extends Pick<Decoded, 'raw' | 'encoding'> {
  isChanged: boolean;
  /** Whether the file had the key. */
  hadKey?: boolean;
  value: unknown;
  /** The patterns of the section that it is in, if it is for some files. */
  files?: unknown;
  /** The inherited keys that were written too, as they would have been lost. */
  carried?: Path[];
}

/** A config in the home folder, or in /etc, is for all of the user's projects. */
function isOfProject(filepath: string, { cwd }: Load): boolean {
  if (isInPackage(relative(cwd, filepath).replace(/^/, '/'))) return false;
  const { root } = fileLayer('file', filepath);
  return (
    !leadsOut(relative(cwd, filepath)) ||
    (!leadsOut(relative(root, cwd)) && root !== homeFolder() && root !== dirname(root))
  );
}

/** The place for a first config: JSON if the tool looks for that, or else any data file. */
function newFile(tried: string[], load: Load): OwnFile {
  const { cwd, options, sources } = load;
  const own = tried.filter((it) => isOfProject(it, load) && readerOf(it, {}) !== undefined);
  const near = own.filter((it) => fileLayer('file', it).root === cwd);
  const places = near.length > 0 ? near : own;
  const absent = places.filter(
    (it) => basename(it) !== 'package.json' && !isFile(it) && readerOf(it, {}) !== 'module',
  );
  const hasSelect = sources
    .flatMap(withParts)
    .some(({ options }) => getOwn(options?.given, 'select'));
  const filepath =
    absent.find((it) => extname(it) === '.json') ?? (hasSelect ? undefined : absent[0]);
  if (filepath) return { filepath };
  const manifest = !hasSelect && places.find((it) => basename(it) === 'package.json' && isFile(it));
  if (manifest) return inFile(manifest, load);
  if (!sources.some(isFinder) && sources.some(({ name }) => name === 'dotenv'))
    return { filepath: join(cwd, '.env') };
  const why =
    places.length > 0 && places.every((it) => readerOf(it, {}) === 'module')
      ? `it would be code, such as ${shortPath(places[0] as string)}. Write it by hand.`
      : 'it is not clear where one goes. Name the file with --config.';
  throw new Error(`There is no ${options.name} config to edit, and ${why}`);
}

function inFile(filepath: string, { settings }: Load): OwnFile {
  return {
    filepath,
    keysAbove: basename(filepath) === 'package.json' ? settings.packageKeys?.slice(0, 1) : [],
  };
}

/** The format that a source reads the file as, if one names a format. */
async function formatOf(filepath: string, { options, sources }: Load): Promise<string | undefined> {
  for (const source of sources.flatMap(withParts).toReversed()) {
    const format = getOwn(source.options?.given, 'format');
    if (typeof format !== 'string') continue;
    if ((await configFiles({ ...options, sources: [source] })).tried.includes(filepath))
      return format;
  }
  return undefined;
}

/** The project's config that ranks highest, or the one that was `named`. It need not exist yet. */
export async function ownFile(load: Load, path: Path, named: string | undefined): Promise<OwnFile> {
  const file = await chooseFile(load, path, named);
  return { ...file, format: await formatOf(file.filepath, load) };
}

async function chooseFile(load: Load, path: Path, named: string | undefined): Promise<OwnFile> {
  const given = named && resolve(load.cwd, named);
  if (given && (isDotenv(given) || !isFile(given))) return inFile(given, load);
  const { layers, tried } = await configFiles(load.options).catch((error: unknown) => {
    // A package.json that lacks the tool's key can be given one.
    if (given && basename(given) === 'package.json') return { layers: [], tried: [] };
    throw error;
  });
  const found = layers.findLast(
    ({ filepath, mount = [] }) =>
      filepath &&
      (given ? filepath === given : isOfProject(filepath, load)) &&
      startsWith(path, mount) &&
      mount.length < path.length,
  );
  if (found?.isName)
    throw new Error(
      `${shortPath(found.filepath as string)} holds only the name of a preset. Write the config as an object first.`,
    );
  if (found) return { ...found, filepath: found.filepath as string };
  return given ? inFile(given, load) : newFile(tried, load);
}

/**
 * The paths in `document` at which a config has, or would have, the key `path`. There are several in
 * a list of sections, and the last of them wins.
 */
export function placesIn(
  document: unknown,
  { keysAbove = [], mount = [] }: OwnFile,
  path: Path,
  { settings }: Load,
): Path[] {
  const config = getAt(document, keysAbove);
  const { sections, markers } = settings;
  if (isArray(config) && INDEX.test(String(path[0]))) return [[...keysAbove, ...path]];
  const isForAll = (section: unknown) =>
    isPlainObject(section) &&
    sections &&
    !(sections.files in section) &&
    !(sections.ignores in section);
  const indexes =
    isArray(config) && sections
      ? config.flatMap((it, index) => (isForAll(it) ? [index] : []))
      : undefined;
  const starts = indexes?.map((index) => [...keysAbove, index]) ?? [keysAbove];
  if (isArray(config) && starts.length === 0) starts.push([...keysAbove, config.length]);

  return starts.map((start) =>
    path.slice(mount.length).reduce<Path>((at, key) => {
      const isInMarker = markers && getAt(document, [...at, '$replace']) !== undefined;
      return [...at, ...(isInMarker ? ['$replace'] : []), key];
    }, start),
  );
}
