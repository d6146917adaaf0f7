import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { Decoded } from '../core/decode';
import { isInPackage, realPath } from '../core/files';
import { runtimeRequire } from '../core/lazy';
import { readCode } from './source';
import { isOnlyTrivia } from '../core/scan';
import { runSync, type Task } from '../core/task';
import { getOwn, isObject } from '../core/values';
import type { Linker } from './linker';

export interface Export {
  value: unknown;
  /** Whether `value` is the namespace of an ES module that has no default export. */
  lacksDefault?: boolean;
}

const esm = () => require('./esm') as typeof import('./esm');
const linker = () => require('./linker') as typeof import('./linker');

/** One `require` serves every file, as the paths are absolute and making one is slow. */
let nodeRequire: NodeJS.Require | undefined;

/** Jest and Yarn Plug'n'Play cannot `require` a package that is an ES module, as Node can. */
export function transpilePackage(name: string): unknown {
  return runSync(linker().shared.load(runtimeRequire().resolve(name)), 'loadConfig');
}

/**
 * Runs the JavaScript or TypeScript file at a real path, once, and returns what it exports. Node runs
 * whatever it can, unless `own` is given: a linker that can forget the project's files again.
 */
export function* loadModule(filepath: string, extension: string, own?: Linker): Task<Export> {
  const load = (nodeRequire ??= createRequire(filepath));
  const isOwned = own?.owns(filepath) ?? false;
  const cached = load.cache[filepath];
  if (cached?.loaded && !isOwned) return defaultExport(cached.exports);

  const source = readCode(filepath);
  if (isOnlyTrivia(source.text)) return { value: {} };
  try {
    if (isOwned || !isForNode(filepath, extension, source)) {
      return defaultExport(yield* (own ?? linker().shared).load(filepath, extension));
    }
    // Without these words a file is CommonJS, or an ES module that has nothing to link or wait for.
    const isPlain = !/\b(?:import|export|await)\b/.test(source.text);
    return defaultExport(
      isPlain ? load(filepath) : yield* esm().loadWithNode(load, filepath, source.text),
    );
  } catch (error) {
    return (require('./failure') as typeof import('./failure')).reportFailure(
      error,
      filepath,
      source.text,
    );
  }
}

/** Node reads only UTF-8, and goes by the extension exactly as it is written. */
function isForNode(filepath: string, extension: string, { encoding }: Decoded): boolean {
  return (
    !encoding.startsWith('utf-16') &&
    extension === extname(filepath) &&
    !/^\.[cm]?tsx?$/.test(extension)
  );
}

function defaultExport(exported: unknown): Export {
  if (!isObject(exported)) return { value: exported };
  const isNamespace = exported[Symbol.toStringTag] === 'Module';
  if (!isNamespace && !getOwn(exported, '__esModule')) return { value: exported };
  const inner = getOwn(exported, 'default');
  if (inner === undefined) return { value: exported, lacksDefault: true };
  // An ES module that passes on a transpiled one has its default one level further in.
  return { value: getOwn(inner, '__esModule') ? (getOwn(inner, 'default') ?? inner) : inner };
}

/** `files`, and then the project's own files that it imports, at any depth. */
export function withImports(files: Iterable<string>, own?: Linker): string[] {
  const all = new Set(files);
  for (const filepath of all) {
    if (!/\.[cm]?[jt]sx?$/i.test(filepath) || isInPackage(filepath)) continue;
    const { shared, isOfProject } = linker();
    for (const id of (own ?? shared).importsOf(realPath(filepath) ?? filepath))
      if (isOfProject(id)) all.add(id);
  }
  return [...all];
}
