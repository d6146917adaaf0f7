import { lstatSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Jiti } from 'jiti';
import { lazyPackage, runtimeRequire } from '../core/lazy';

const jiti = lazyPackage<typeof import('jiti')>(
  'jiti',
  // This entry loads Babel only on a cache miss, but cannot be bundled; the next one can.
  () => runtimeRequire()('jiti'),
  () => require('./jiti.mjs'),
);

/** jiti's own fallback is a folder shared by all users, where one could plant code for another. */
function privateCache(): string | false {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `presetry-${user ?? 'cache'}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    const isOurs = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isOurs && folder;
  } catch {
    return false;
  }
}

/** A transpiling `require`, as seen from `filepath`. */
export function createJiti(filepath: string): Jiti {
  const options = { fsCache: privateCache(), debug: false };
  return jiti().createJiti(filepath, options);
}
