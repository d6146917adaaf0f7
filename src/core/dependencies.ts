import { createRequire } from 'node:module';
import { fail, messageOf } from './errors';

/** A `require` that a tool's bundler does not follow. An ES module bundle has no `__filename`. */
function runtimeRequire(): NodeJS.Require {
  const entry = process.argv[1] ?? process.execPath;
  return createRequire(typeof __filename === 'string' ? __filename : entry);
}

/**
 * In an ES module bundle, esbuild sends a bundled package's `require('fs')` to a global `require`,
 * and throws when there is none. Lend it one while the package loads.
 */
function withGlobalRequire<T>(load: () => T): T {
  if (typeof __filename === 'string' || 'require' in globalThis) return load();
  Reflect.set(globalThis, 'require', runtimeRequire());
  try {
    return load();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}

/** Loads a package on first use, by the first of `attempts` that works. */
function lazy<T>(name: string, ...attempts: (() => unknown)[]): () => T {
  let loaded: T | undefined;
  return () => {
    let cause: unknown;
    for (const attempt of attempts) {
      try {
        return (loaded ??= withGlobalRequire(attempt) as T);
      } catch (error) {
        cause ??= error;
      }
    }
    const reason = `presetry needs the package "${name}" here and could not load it`;
    fail('MISSING_DEPENDENCY', `${reason}: ${messageOf(cause)}`, { cause });
  };
}

/** Jest and Yarn Plug'n'Play cannot `require` an ES module as Node can. */
function transpile(name: string): unknown {
  const { createJiti } = require('./create-jiti') as typeof import('./create-jiti');
  return createJiti(__filename)(runtimeRequire().resolve(name));
}

export const mergeWith = lazy<typeof import('lodash.mergewith')>('lodash.mergewith', () =>
  require('lodash.mergewith'),
);
export const resolveSync = lazy<typeof import('resolve').sync>('resolve', () =>
  require('resolve/sync'),
);
export const importMetaResolve = lazy<typeof import('import-meta-resolve')>(
  'import-meta-resolve',
  () => require('import-meta-resolve'),
  () => transpile('import-meta-resolve'),
);
export const jsonc = lazy<typeof import('jsonc-parser')>(
  'jsonc-parser',
  () => require('jsonc-parser'),
  // Its main file is UMD, which breaks when bundled; its ES build works only when bundled.
  () => require('jsonc-parser/lib/esm/main.js'),
);
export const json5 = lazy<typeof import('json5')>('json5', () => require('json5'));
export const yaml = lazy<typeof import('js-yaml')>('js-yaml', () => require('js-yaml'));
export const toml = lazy<typeof import('smol-toml')>('smol-toml', () => require('smol-toml'));
export const dotenv = lazy<typeof import('dotenv')>('dotenv', () => require('dotenv'));
export const clack = lazy<typeof import('@clack/prompts')>(
  '@clack/prompts',
  () => require('@clack/prompts'),
  () => transpile('@clack/prompts'),
);
export const jiti = lazy<typeof import('jiti')>(
  'jiti',
  // This entry loads Babel only on a cache miss, but cannot be bundled; the next one can.
  () => runtimeRequire()('jiti'),
  () => require('./bundled-jiti.mts'),
);
// Never bundled, because it would pull the whole TypeScript compiler into the tool.
export const cosmiconfig = lazy<typeof import('cosmiconfig')>('cosmiconfig', () =>
  runtimeRequire()('cosmiconfig'),
);
export const os = () => process.getBuiltinModule('node:os');
