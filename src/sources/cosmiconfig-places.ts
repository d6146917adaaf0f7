import { dirname, resolve } from 'node:path';
import { getAt, parsePath, type Path, type PathLike } from '../core/paths';
import { getOwn, toArray } from '../core/values';
import { locator } from '../formats/document';
import { dataFormatOf, type Loaders } from '../formats/table';
import type { SourceLayer } from './source';

/** A file that cosmiconfig read: the config, or one that it brought in with `$import`. */
export interface Read {
  filepath: string;
  text: string;
  value: unknown;
}

/** Finds a key in the config itself or, failing that, in the last import that has it. */
export function locateAmong(
  reads: Read[],
  packageProp: PathLike,
  loaders?: Loaders,
): SourceLayer['locate'] {
  const files = reads.map(({ filepath, text, value }, index) => {
    const format = dataFormatOf(filepath, text, loaders);
    // In these files the tool's config is one key among others.
    const isShared = /[/\\](?:package|\.config[/\\]config)\.\w+$/.test(filepath);
    const start: Path = isShared ? parsePath(packageProp, value) : [];
    return {
      filepath,
      value,
      start,
      index,
      locate: format && locator(text, format),
    };
  });
  const ranked = (file: (typeof files)[number]): typeof files => {
    const imports = toArray(getOwn(file.value, '$import') ?? []).toReversed();
    const paths = imports.map((id) => resolve(dirname(file.filepath), id as string));
    const later = files.slice(file.index + 1);
    return [
      file,
      ...paths.flatMap((path) =>
        later
          .filter((other) => other.filepath === path)
          .slice(0, 1)
          .flatMap(ranked),
      ),
    ];
  };
  return (path) => {
    const candidates = files.slice(0, 1).flatMap(ranked);
    const file = candidates.find(
      ({ value, start }) => getAt(value, [...start, ...path]) !== undefined,
    );
    return (
      file && { filepath: file.filepath, ...(file.locate && file.locate([...file.start, ...path])) }
    );
  };
}
