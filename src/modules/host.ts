import { statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { compileFunction } from 'node:vm';
import { packageAround } from '../core/manifest';

export const WAITS = 'The module uses top-level await';

/**
 * Jest runs us in a realm of its own, with a `require` and an `import` that cannot load an ES module.
 * Under Yarn Plug'n'Play, `require` cannot either.
 */
export const hostLacksEsm =
  !(statSync instanceof Function) || 'pnp' in process.versions || !process.features.require_module;

/** Whether Node takes a JavaScript file for an ES module: by its name, its package, or its syntax. */
export function isEsm(filepath: string, text: string): boolean {
  const extension = extname(filepath);
  if (extension === '.mjs' || extension === '.cjs') return extension === '.mjs';
  const type = packageAround(dirname(filepath))?.manifest.type;
  if (type === 'module') return true;
  try {
    compileFunction(text.replace(/^#!/, '//'), ['exports', 'require', 'module']);
    return false;
  } catch {
    return true;
  }
}
