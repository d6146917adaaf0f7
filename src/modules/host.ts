// What the Node that we run in can do, and how it sees a file.
import { statSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { basename, dirname, extname, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInPackage } from '../core/layer';
import { getOwn, type PlainObject } from '../core/values';
import { realPath } from '../disk/files';
import { withFootprint } from '../disk/footprint';
import { packageAround } from '../disk/manifest';

export const WAITS = { reason: 'The module uses top-level await', isOfConfig: true };

/** Jest runs us in a realm of its own, with a `require` that can neither forget nor load an ES module. */
const isUnderJest = !(statSync instanceof Function);

/** Jest, Bun and Deno lack the hooks into Node's loader by which we trace a module, or run it again. */
export const hostLacksHooks =
  isUnderJest || 'bun' in process.versions || 'deno' in process.versions;

/** Under Yarn Plug'n'Play, `require` cannot load an ES module either. */
export const hostLacksEsm =
  isUnderJest || 'pnp' in process.versions || !process.features.require_module;

/** Before Node 22.15, hooks reach `import()` alone. */
export const hooksReachRequire = 'registerHooks' in Module;

export type CompilingModule = Module & {
  _compile(code: string, filepath: string, format?: string): unknown;
};

export const registerHooks = (hooks: object) =>
  (Module as unknown as { registerHooks(hooks: object): { deregister(): void } }).registerHooks(
    hooks,
  );

/** What a load hook gives. */
export interface LoadedSource {
  format?: string;
  source?: string | Uint8Array | null;
}

export const textOfSource = ({ source }: LoadedSource) =>
  typeof source === 'string' ? source : new TextDecoder().decode(source ?? undefined);

/** While a load is traced, this changes each file before the linker compiles it. */
export const sourceRewriter: { current?: (filepath: string, text: string) => string } = {};

/** Whether a file is presetry's own. */
export const isOurs = (filepath: string) =>
  typeof __dirname === 'string' &&
  basename(__dirname) === 'dist' &&
  [dirname(filepath), dirname(dirname(filepath))].includes(__dirname);

let mainScript: string | undefined;

/** Whether a file is the project's own. The program that is running, and presetry, are not. */
export function isOfProject(filepath: string): boolean {
  mainScript ??= withFootprint(undefined, () => process.argv[1] && realPath(process.argv[1])) ?? '';
  return (
    isAbsolute(filepath) && !isInPackage(filepath) && filepath !== mainScript && !isOurs(filepath)
  );
}

/** Whether Node takes a JavaScript file for an ES module: by its name, its package, or its syntax. */
export function isEsm(filepath: string, text: string): boolean {
  const extension = extname(filepath);
  if (extension === '.mjs' || extension === '.cjs') return extension === '.mjs';
  if (packageAround(dirname(filepath))?.manifest.type === 'module') return true;
  return hasModuleSyntax(text);
}

export function hasModuleSyntax(text: string): boolean {
  if (!/\b(?:import|export|await)\b/.test(text)) return false;
  try {
    const { compileFunction } = process.getBuiltinModule('node:vm');
    compileFunction(text.replace(/^#!/, '//'), ['exports', 'require', 'module']);
    return false;
  } catch {
    return true;
  }
}

/** Runs `code` as if it were the file at `filepath`. */
function runAs(filepath: string, code: string, format?: 'module'): unknown {
  const module = new Module(filepath) as CompilingModule;
  module._compile(code, filepath, format);
  return module.exports;
}

type Import = (specifier: string) => Promise<unknown>;

/**
 * Node's own `import()`, with the process's hooks, as seen from `importer`. It is compiled only now:
 * webpack takes over each `import()` that it sees, and a minifier drops the comment that says not to.
 */
export const importFrom = (importer: string) =>
  runAs(`${importer}.cjs`, 'module.exports = (id) => import(id)') as Import;

let helpers = 0;

/** Runs a one-line ES module. Node remembers each by its name, so no name is used twice. */
export function runHelper(code: string): unknown {
  return runAs(`${process.execPath}.${++helpers}.${Math.random()}.mjs`, code, 'module');
}

/** `require` for a URL, which may have a query or a fragment. It gives all exports. */
export function requireUrl(url: string): PlainObject {
  return getOwn(runHelper(`export * as all from ${JSON.stringify(url)};`), 'all') as PlainObject;
}

/** Imports `url` after a module that throws. So Node finds and links all of its graph, and runs none of it. */
export const linkOnly = (url: string) =>
  `import 'data:text/javascript,throw Error()'; import ${JSON.stringify(url)};`;

/** What Node's `require` gives for an ES module with these exports. */
export function asRequired(namespace: PlainObject): unknown {
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;
  const marked = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }) as object;
  for (const name of ['__esModule', ...Object.getOwnPropertyNames(namespace)].sort()) {
    const get = () => name === '__esModule' || namespace[name];
    Object.defineProperty(marked, name, { get, enumerable: true });
  }
  return marked;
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
  return requireUrl(pathToFileURL(filepath).href);
}
