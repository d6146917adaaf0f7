import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import type { Task } from '../core/task';
import { toArray } from '../core/values';
import type { OwnSource, ReadFileOptions, Source, SourceContext, SourceLayers } from './source';

export function* readFiles(
  context: SourceContext,
  paths: readonly string[],
  options?: ReadFileOptions,
): Task<Extract<SourceLayers, readonly unknown[]>> {
  const layers = [];
  for (const path of paths) layers.push(yield* context.readFile(path, options));
  return layers;
}

export interface FileOptions extends Pick<ReadFileOptions, 'optional' | 'format' | 'select'> {
  /** The folder, from `cwd`, that the config's patterns start at. Default: that of the file. */
  root?: string;
}

/** The given files, lowest first. A missing one is an error unless `optional`. */
export function file(paths: string | readonly string[], options: FileOptions = {}): Source {
  checkArgument('from.file(path)', paths, 'a string or a list of strings');
  const { optional, format, select, root } = options ?? {};
  const source: OwnSource = {
    name: 'file',
    options: checkOptions('from.file', options, {
      optional: 'a boolean',
      format: 'a string',
      select: 'a function',
      root: 'a string',
    }),
    *read(context) {
      const layers = yield* readFiles(context, toArray(paths), { optional, format, select });
      return root == null
        ? layers
        : layers.map((layer) => layer && { ...layer, root: resolve(context.cwd, root) });
    },
  };
  return source;
}
