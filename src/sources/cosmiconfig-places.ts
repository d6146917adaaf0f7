import { dirname, extname, join, resolve, sep } from 'node:path';
import type { Remark } from '../core/layer';
import { getAt, startsWith, type Path } from '../core/paths';
import { toArray } from '../core/values';
import { isFile, realPath } from '../disk/files';
import { locator } from '../formats/document';
import defer * as positions from '../formats/places';
import { dataFormatOf, readerOf, type Loaders } from '../formats/table';
import type { OwnContext, SourceLayer } from './source';

/** A file that cosmiconfig read: the config, or one that it brought in with `$import`. */
export interface Read {
  filepath: string;
  text: string;
  value: unknown;
  /** Where the config is in `value`. In some files it is one key among others. */
  start: Path;
}

/** A file of `reads`, and those that it imports, from the one that wins down. */
export function withImports(
  filepath: string,
  reads: Map<string, Read>,
  seen = new Set<Read>(),
): Read[] {
  const read = reads.get(filepath);
  if (!read || seen.has(read)) return [];
  seen.add(read);
  return [
    read,
    ...importsOf(read)
      .toReversed()
      .flatMap((path) => withImports(path, reads, seen)),
  ];
}

export function importsOf({ filepath, value, start }: Read): string[] {
  const ids = toArray(getAt(value, [...start, '$import']) ?? []);
  return ids.flatMap((id) => (typeof id === 'string' ? resolve(dirname(filepath), id) : []));
}

/** To cosmiconfig, a file with no extension is YAML. */
function formatOf({ filepath, text }: Read, loaders: Loaders) {
  return dataFormatOf(extname(filepath) || loaders.noExt ? filepath : 'file.yaml', text, loaders);
}

export function remarksOn(read: Read | undefined, loaders: Loaders = {}): Remark[] {
  const format = read && formatOf(read, loaders);
  try {
    const all = format ? positions.remarksOn(read.text, format) : [];
    return all.filter((it) => 'path' in it && startsWith(it.path, read?.start ?? []));
  } catch {
    // Only cosmiconfig's parser can read this file.
    return [];
  }
}

/** The files at the places that come after that of `filepath`, in the same folder. */
export function placesAfter(filepath: string, places: readonly string[]): string[] {
  const [own] = places
    .filter((place) => filepath.endsWith(join(sep, place)))
    .sort((a, b) => b.length - a.length);
  if (own === undefined) return [];
  const folder = filepath.slice(0, -join(own).length);
  return places
    .slice(places.indexOf(own) + 1)
    .map((place) => join(folder, place))
    .filter((it) => isFile(it) && !/package\.ya?ml$/.test(it));
}

/** Finds a key in the first of `files` that has it. */
export function locateAmong(
  files: Read[],
  context: OwnContext,
  loaders: Loaders = {},
): SourceLayer['locate'] {
  const locators = files.map((read) => {
    const { filepath, text, value } = read;
    if (readerOf(filepath, {}) === 'module')
      return context.locateCode(realPath(filepath) ?? filepath, value);
    const format = formatOf(read, loaders);
    return format && locator(text, format);
  });
  return (path) => {
    const index = files.findIndex(
      ({ value, start }) => getAt(value, [...start, ...path]) !== undefined,
    );
    const file = files[index];
    try {
      return file && { filepath: file.filepath, ...locators[index]?.([...file.start, ...path]) };
    } catch {
      // Only cosmiconfig's parser can read this file.
      return { filepath: file?.filepath };
    }
  };
}
