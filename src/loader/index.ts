import { sep } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import { targetPath } from '../core/target';
import { runAsync, runSync } from '../core/task';
import type { BasicConfig } from '../core/types';
import type { LoadOptions } from '../load/options';
import { readPlan } from '../load/plan';
import type { LoadResult } from '../load/result';
import { LoaderState } from './state';
import defer * as watching from './watch';
import type { Watch, Watcher, WatchEvent, WatchOptions } from './watch';

/** What `createLoader` gives. */
export interface ConfigLoader<T = BasicConfig> {
  /**
   * The config for `file`, as `loadConfig` gives it. Files with the same configs and the same
   * matching sections get the same result, so treat it as read-only.
   */
  load: (file?: string) => Promise<LoadResult<T>>;
  /** `load` without waiting. */
  loadSync: (file?: string) => LoadResult<T>;
  /** Forgets everything, the project's own JavaScript and TypeScript included. */
  clear: () => void;
  /**
   * Watches all that the answers rest on. After a burst of changes it clears, loads again and calls
   * `listener` once. It resolves once nothing can be missed.
   */
  watch: (
    listener: (event: WatchEvent<T>) => unknown,
    options?: WatchOptions,
  ) => Promise<Watcher<T>>;
}

/** `resolve` is a large part of what a file costs, and most paths need none of it. */
function absolute(cwd: string, file: string): string | undefined {
  const isTidy = sep === '/' && file[0] === '/' && !/\/(?:[./]|$)/.test(file);
  return isTidy ? file : targetPath(cwd, file);
}

export function createLoader<T = BasicConfig>(options: LoadOptions<T>): ConfigLoader<T> {
  const state = new LoaderState(readPlan(options));
  let watch: Watch<T> | undefined;

  function pathOf(file = options.file): string | undefined {
    if (file != null) checkArgument('load(file)', file, 'a string');
    return file ? absolute(state.plan.cwd, file) : undefined;
  }

  return {
    async load(file) {
      const path = pathOf(file);
      return state.known(path) ?? (await runAsync(state.load(path)));
    },
    loadSync(file) {
      const path = pathOf(file);
      return state.known(path) ?? runSync(state.load(path), 'load');
    },
    clear: () => state.clear(),
    async watch(listener, watchOptions = {}) {
      checkArgument('watch(listener)', listener, 'a function');
      checkOptions(
        'watch',
        { debounce: watchOptions.debounce || undefined },
        { debounce: 'a positive number' },
      );
      if (!watch || watch.isClosed) watch = new watching.Watch(state, watchOptions);
      return await watch.add(listener);
    },
  };
}
