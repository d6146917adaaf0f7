import { dirname, extname, resolve } from 'node:path';
import { getAt, type Path } from '../core/paths';
import { toArray } from '../core/values';
import { locator } from '../formats/document';
import { dataFormatOf, type Loaders } from '../formats/table';
import type { SourceLayer } from './source';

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

/** Finds a key in the first of `files` that has it. */
export function locateAmong(files: Read[], loaders: Loaders = {}): SourceLayer['locate'] {
  const locators = files.map(({ filepath, text }) => {
    // To cosmiconfig, a file with no extension is YAML.
    const format = dataFormatOf(
      extname(filepath) || loaders.noExt ? filepath : 'file.yaml',
      text,
      loaders,
    );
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
