import type { History } from '../../explain/history';
import type { Load } from '../plan';
import { createResult, type LoadResult } from '../result';
import type { Ignored } from './options';

/** For a result under `ignore`, the result for any other file that has the same config. */
export const siblings = new WeakMap<object, (file: string) => LoadResult<unknown>>();

/** Files with one config differ only in `ignored`, so there is a result for each pattern that matches. */
export function resultsByIgnored<T>(
  config: T,
  history: History,
  load: Load<T>,
  ignoredOf: (file: string) => Ignored | false,
): LoadResult<T> {
  const made = new Map<Ignored | false, LoadResult<T>>();
  function resultFor(file: string | undefined): LoadResult<T> {
    const ignored = file !== undefined && ignoredOf(file);
    let result = made.get(ignored);
    if (!result) {
      made.set(ignored, (result = createResult(config, history, load, { ignored })));
      siblings.set(result, resultFor);
    }
    return result;
  }
  return resultFor(load.run.file);
}
