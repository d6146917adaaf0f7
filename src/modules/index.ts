import { extname } from 'node:path';
import { isInPackage } from '../core/layer';
import { runtimeRequire } from '../core/lazy';
import { isOnlyTrivia } from '../core/scan';
import { runSync, type Task } from '../core/task';
import { getOwn, isObject } from '../core/values';
import type { Decoded } from '../disk/decode';
import { draft } from '../disk/draft';
import defer * as esm from './esm';
import defer * as failure from './failure';
import defer * as host from './host';
import { awaitLinking, underWay } from './imports-under-way';
import defer * as linking from './linker';
import type { Request } from './locate';
import type { Reloader } from './reload';
import { readCode } from './source';

export interface Export {
  value: unknown;
  /** Whether `value` is the namespace of an ES module that has no default export. */
  lacksDefault?: boolean;
  /** All the exports of an ES module that has a default one. */
  namespace?: unknown;
}

/** One `require` serves every file, as the paths are absolute and making one is slow. */
let nodeRequire: NodeJS.Require | undefined;

/** Jest and Yarn Plug'n'Play cannot `require` a package that is an ES module, as Node can. */
export function transpilePackage(name: string): unknown {
  return runSync(linking.shared.load(runtimeRequire().resolve(name)), 'loadConfig');
}

/**
 * Runs the JavaScript or TypeScript file at a real path, once, and returns what it exports. A loader
 * passes its `reloader`, which can run the project's files again. `listedAs` is for a preset or plugin.
 */
export function* loadModule(
  filepath: string,
  extension: string,
  reloaderOf?: () => Reloader,
  listedAs?: Request,
): Task<Export> {
  const load = (nodeRequire ??= runtimeRequire());
  const isOwn = !isInPackage(filepath);
  const tried = isOwn ? draft.current : undefined;
  const reloader = isOwn && !tried ? reloaderOf?.() : undefined;
  const own = reloader?.enter(filepath, listedAs) ? reloader : undefined;
  const cached = load.cache[filepath];
  if (cached?.loaded && !own && !tried) return defaultExport(cached.exports);

  const source = readCode(filepath);
  if (isOnlyTrivia(source.text)) return { value: {} };
  if (underWay.size > 0) yield* awaitLinking();
  try {
    return defaultExport(
      yield* tried?.run(filepath, extension) ?? run(load, filepath, extension, source, own),
    );
  } catch (error) {
    reloader?.failed(filepath, error);
    return failure.reportFailure(error, filepath, source.text);
  } finally {
    reloader?.ran(filepath);
  }
}

function* run(
  load: NodeJS.Require,
  filepath: string,
  extension: string,
  source: Decoded,
  own: Reloader | undefined,
): Task<unknown> {
  try {
    if (!isForNode(filepath, extension, source))
      return yield* (own?.linker ?? linking.shared).load(filepath, extension);
    if (own) return yield* own.run(filepath, source.text);
    // Without these words a file is CommonJS, or an ES module that has nothing to link or wait for.
    const isPlain = !/\b(?:import|export|await)\b/.test(source.text);
    if (isPlain || !host.isEsm(filepath, source.text)) return load(filepath) as unknown;
    return yield* host.hostLacksEsm
      ? linking.shared.load(filepath)
      : esm.runSharedEsm(load, filepath);
  } catch (error) {
    // The sync API could not wait for another call's import, so Node cannot run this file just now.
    if (underWay.size === 0 || !failure.metAnImport(error)) throw error;
    return yield* linking.withoutNode().load(filepath, extension);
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

export function defaultExport(exported: unknown): Export {
  if (!isObject(exported)) return { value: exported };
  const isNamespace = exported[Symbol.toStringTag] === 'Module';
  if (!isNamespace && !getOwn(exported, '__esModule')) return { value: exported };
  const inner = getOwn(exported, 'default');
  if (inner === undefined) return { value: exported, lacksDefault: true };
  // An ES module that passes on a transpiled one has its default one level further in.
  const value = getOwn(inner, '__esModule') ? (getOwn(inner, 'default') ?? inner) : inner;
  return { value, namespace: value === inner ? exported : inner };
}
