import { statSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { packageAround } from '../core/manifest';
import { getOwn } from '../core/values';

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

/** Runs `code` as if it were the file at `filepath`. */
export function runAs(filepath: string, code: string, format?: 'module'): unknown {
  const module = new Module(filepath) as Module & {
    _compile(code: string, filepath: string, format?: string): void;
  };
  module._compile(code, filepath, format);
  return module.exports;
}

/**
 * All exports of an ES module for which `require` gave `required`. That is only the one named
 * "module.exports", if there is one, and since Node 23 any `export *` from CommonJS brings one.
 */
export function namespaceOf(filepath: string, required: unknown): unknown {
  if (getOwn(required, Symbol.toStringTag) === 'Module') return required;
  // A hook such as @babel/register has run it as CommonJS, and it must not run again.
  const others = () =>
    Object.entries(createRequire(filepath).cache).filter(([id]) => id !== filepath);
  if (getOwn(required, '__esModule') && !others().some(([, it]) => it?.exports === required))
    return required;
  const code = `export * as all from ${JSON.stringify(pathToFileURL(filepath).href)};`;
  return getOwn(runAs(`${filepath}.all.mjs`, code, 'module'), 'all');
}
