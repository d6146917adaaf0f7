import { createRequire } from 'node:module';

/** A `require` that a tool's bundler does not follow. An ES module bundle has no `__filename`. */
export function runtimeRequire(): NodeJS.Require {
  const entry = process.argv[1] ?? process.execPath;
  return createRequire(typeof __filename === 'string' ? __filename : entry);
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

/** Stands in for a public function of a file that is imported with `import defer`, until its first call. */
export function onDemand<F extends (...args: never[]) => unknown>(load: () => F): F {
  let real: F | undefined;
  return ((...args) => (real ??= load())(...args)) as F;
}
