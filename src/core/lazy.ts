import { createRequire } from 'node:module';
import { fail, messageOf } from './errors';

/** A `require` that a tool's bundler does not follow. An ES module bundle has no `__filename`. */
export function runtimeRequire(): NodeJS.Require {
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
export function lazyPackage<T>(name: string, ...attempts: (() => unknown)[]): () => T {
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

/** Gives `object` a property that is worked out when it is first read, and is ordinary from then on. */
export function withLazy<T extends object, K extends string, V>(
  object: T,
  key: K,
  make: () => V,
): T & Record<K, V> {
  function set(value: V): V {
    Reflect.defineProperty(object, key, { value, writable: true });
    return value;
  }
  const lazy = { get: () => set(make()), set, enumerable: true, configurable: true };
  return Object.defineProperty(object, key, lazy) as T & Record<K, V>;
}

/**
 * Stands in for a function of ours whose file is loaded on the first call. The build makes a file
 * of its own of each `require('./…')`, so a tool's start-up pays only for the parts that it uses.
 */
export function onDemand<F extends (...args: never[]) => unknown>(load: () => F): F {
  let real: F | undefined;
  return ((...args) => (real ??= load())(...args)) as F;
}
