import { resolve, sep } from 'node:path';
import { checkArgument } from '../../core/check-option';
import { runAsync, runSync, type Task } from '../../core/task';
import type { BasicConfig } from '../../core/types';
import { readPlan } from '../load';
import type { LoadOptions } from '../options';
import type { LoadResult } from '../result';
import { Answers } from './answers';

/** What `createLoader` gives. */
export interface ConfigLoader<T = BasicConfig> {
  /**
   * The config for `file`, as `loadConfig` gives it. Files with the same configs and the same
   * matching sections get the same result, so treat it as read-only.
   */
  load: (file?: string) => Promise<LoadResult<T>>;
  /** `load` without waiting. */
  loadSync: (file?: string) => LoadResult<T>;
}

/** `resolve` is a large part of what a file costs, and most paths need none of it. */
function absolute(cwd: string, file: string): string {
  const isTidy = sep === '/' && file[0] === '/' && !/\/(?:[./]|$)/.test(file);
  return isTidy ? file : resolve(cwd, file);
}

export function createLoader<T = BasicConfig>(options: LoadOptions<T>): ConfigLoader<T> {
  const plan = readPlan(options);
  const answers = new Answers(plan);

  function* load(file = options.file): Task<LoadResult<T>> {
    if (file != null) checkArgument('load(file)', file, 'a string');
    return yield* answers.resultFor(file ? absolute(plan.cwd, file) : undefined);
  }

  return {
    load: (file) => runAsync(load(file)),
    loadSync: (file) => runSync(load(file), 'load'),
  };
}
