import type { Config } from '../core/types';

/** Returns `config` as it is. It is there to give a config file its types. */
export function defineConfig<T extends Config>(config: T): T {
  return config;
}
