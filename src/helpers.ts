import { onDemand } from './core/on-demand';
import type { Config } from './core/types';
import type { updateConfig as update, updateConfigSync as updateSync } from './formats/edit';
import type { describeSchema as describe } from './load/describe-schema';
import type { findConfig as find } from './sources/find-config';

/** Returns `config` as it is. It is there to give a config file its types. */
export function defineConfig<T extends Config>(config: T): T {
  return config;
}

/** A plain-text table of a schema's keys, types and defaults, for a tool's help or docs. */
export const describeSchema = onDemand<typeof describe>('describeSchema', () =>
  require('./load/describe-schema'),
);

/** The path of the nearest `filename` from `cwd` upwards, or `null`, like the `find-config` package. */
export const findConfig = onDemand<typeof find>('findConfig', () =>
  require('./sources/find-config'),
);

/**
 * Sets keys in a JSON, JSONC, YAML or INI file, and changes only the bytes that it must.
 * `undefined` deletes a key. A missing file is created.
 */
export const updateConfig = onDemand<typeof update>('updateConfig', () =>
  require('./formats/edit'),
);

/** `updateConfig` without a promise. */
export const updateConfigSync = onDemand<typeof updateSync>('updateConfigSync', () =>
  require('./formats/edit'),
);
