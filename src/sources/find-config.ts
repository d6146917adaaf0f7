import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { checkOptions } from '../core/check-option';
import { foldersUp, homeFolder, statOf } from '../disk/files';

export interface FindConfigOptions {
  /** Where to start. Default: the working folder. */
  cwd?: string;
  /** The subfolder to try in each folder too. Default: `'.config'`. */
  dir?: string;
  /** Keeps the name's leading dot inside `dir`. Default: `false`. */
  dot?: boolean;
  /** Tries the home folder last. Default: `true`. */
  home?: boolean;
  /** Resolves as `require` does, so that `name` finds `name.js` or `name/index.js`. */
  module?: boolean;
}

function asModule(path: string): string | undefined {
  try {
    const found = createRequire(path).resolve(path);
    return statOf(found) && found;
  } catch {
    return undefined;
  }
}

export function findConfig(filename: string, options: FindConfigOptions = {}): string | null {
  checkOptions('findConfig', options, { cwd: 'a string', dir: 'a string' });
  if (!filename) return null;
  const nested = join(
    options.dir ?? '.config',
    options.dot ? filename : filename.replace(/^\./, ''),
  );
  const home = (options.home ?? true) ? homeFolder() : undefined;

  for (const folder of [...foldersUp(resolve(options.cwd ?? '.')), ...(home ? [home] : [])]) {
    for (const path of [join(folder, filename), join(folder, nested)]) {
      const found = options.module ? asModule(path) : statOf(path) && path;
      if (found) return found;
    }
  }
  return null;
}
