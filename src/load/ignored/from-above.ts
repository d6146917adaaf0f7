// A config inside an ignored folder may be broken. Its files are ignored, with the config from above.
import { dirname, join, sep } from 'node:path';
import { searchFolderOf } from '../../core/target';
import type { Task } from '../../core/task';
import { leadsOut, pathFrom } from '../../disk/inside';
import type { LoadResult } from '../result';
import { siblings } from './results';

/** The result for a file whose own config gave `error`. It throws that, unless the folder is ignored. */
export function* fromAbove<T>(
  error: unknown,
  file: string,
  cwd: string,
  load: (target: string) => Task<LoadResult<T>>,
): Task<LoadResult<T>> {
  const isBelowProject = (folder: string) =>
    leadsOut(pathFrom(folder, cwd)) && dirname(folder) !== folder;
  for (let folder = searchFolderOf(file); isBelowProject(folder); folder = dirname(folder)) {
    let above: LoadResult<T>;
    try {
      above = yield* load(join(dirname(folder), sep));
    } catch {
      continue;
    }
    const resultFor = siblings.get(above) as (file: string) => LoadResult<T>;
    // `dist/**` ignores all that a folder holds, though not the folder itself.
    const isFolderIgnored = resultFor(join(folder, 'any name')).ignored;
    if (isFolderIgnored && resultFor(file).ignored) return resultFor(file);
  }
  throw error;
}
