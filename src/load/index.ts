import { onDemand } from '../core/lazy';
import { runAsync, runSync } from '../core/task';
import type { BasicConfig } from '../core/types';
import { loadOnce } from './load';
import type { LoadOptions } from './options';
import type { LoadResult } from './result';
import defer * as loaders from '../loader';

/** Finds, reads, merges and validates a tool's config, and remembers who set each value. */
export function loadConfig<T = BasicConfig>(options: LoadOptions<T>): Promise<LoadResult<T>> {
  return runAsync(loadOnce(options));
}

/** `loadConfig` without waiting. Anything that needs waiting for is an error that says so. */
export function loadConfigSync<T = BasicConfig>(options: LoadOptions<T>): LoadResult<T> {
  return runSync(loadOnce(options), 'loadConfig');
}

/** A loader that remembers, for a tool that asks for the config of many files. */
export const createLoader = onDemand(() => loaders.createLoader);
