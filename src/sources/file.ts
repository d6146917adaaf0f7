import { checkArgument, checkOptions } from '../core/check-option';
import type { Task } from '../core/task';
import { toArray } from '../core/values';
import type { ReadFileOptions, Source, SourceContext, SourceLayers } from './source';

export function* readFiles(
  context: SourceContext,
  paths: readonly string[],
  options?: ReadFileOptions,
): Task<Extract<SourceLayers, readonly unknown[]>> {
  const layers = [];
  for (const path of paths) layers.push(yield* context.readFile(path, options));
  return layers;
}

/** The given files, lowest first. A missing one is an error unless `optional`. */
export function file(
  paths: string | readonly string[],
  options: Pick<ReadFileOptions, 'optional' | 'format'> = {},
): Source {
  checkArgument('from.file(path)', paths, 'a string or a list of strings');
  checkOptions('from.file', options, { optional: 'a boolean', format: 'a string' });
  const { optional, format } = options;
  return {
    name: 'file',
    read: (context) => readFiles(context, toArray(paths), { optional, format }),
  };
}
