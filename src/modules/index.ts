import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeOf, fail, messageOf } from '../core/errors';
import { runtimeRequire } from '../core/lazy';
import { pause, type Task } from '../core/task';
import { getOwn, isObject } from '../core/values';
import type { Decoded } from '../core/decode';
import { isOnlyTrivia } from '../core/scan';
import { readText } from '../core/read-text';

const transpile = () => require('./transpile') as typeof import('./transpile');

/** Jest and Yarn Plug'n'Play cannot `require` a package that is an ES module, as Node can. */
export function transpilePackage(name: string): unknown {
  return transpile().createJiti(__filename)(runtimeRequire().resolve(name));
}

/** Modules that are being imported, by any call in this process. */
const importing = new Map<string, Promise<unknown>>();

const WAITS = 'The module uses top-level await';

/** One `require` serves every file, as the paths are absolute and making one is slow. */
let nodeRequire: NodeJS.Require | undefined;

/** Runs the JavaScript or TypeScript file at a real path, once, and returns what it exports. */
export function* loadModule(filepath: string, extension: string): Task<Export> {
  const pending = importing.get(filepath);
  const load = (nodeRequire ??= createRequire(filepath));
  const cached = load.cache[filepath];
  if (cached?.loaded && !pending) return defaultExport(cached.exports);

  const source = readText(filepath);
  if (isOnlyTrivia(source.text)) return { value: {} };
  let exported: unknown;
  try {
    exported = yield* pending
      ? pause(WAITS, () => pending)
      : run(load, filepath, extension, source);
  } catch (cause) {
    if (codeOf(cause) === 'ASYNC_REQUIRED' || codeOf(cause) === 'MISSING_DEPENDENCY') throw cause;
    const problem = transpile().findSyntaxError(cause, filepath, source.text);
    if (problem) {
      const { why, ...place } = problem;
      const { text } = place.filepath === filepath ? source : readText(place.filepath);
      fail('SYNTAX_ERROR', `Syntax error: ${why}.`, { ...place, text, cause });
    }
    fail('LOAD_FAILED', `The file threw while it loaded: ${messageOf(cause)}`, { cause });
  }
  return defaultExport(exported);
}

function* run(
  load: NodeJS.Require,
  filepath: string,
  extension: string,
  { text, encoding }: Decoded,
): Task<unknown> {
  // Node reads only UTF-8, and goes by the extension exactly as it is written.
  if (encoding !== 'utf-8' || extension.endsWith('ts') || extension !== extname(filepath)) {
    return yield* transpileAndRun(filepath, extension, text);
  }

  const viaRequire = (): unknown => load(filepath);
  const viaImport = async () => {
    const namespace = await track(filepath, import(pathToFileURL(filepath).href));
    return (load.cache[filepath]?.exports as unknown) ?? namespace;
  };
  const isEsm = () => /(?:^|[;}/])[ \t]*export\b/m.test(text);
  try {
    // Requiring a module while an import of it is under way fails inside Node; importing is safe.
    return importing.size > 0 && isEsm()
      ? yield* pause(WAITS, viaImport, viaRequire)
      : viaRequire();
  } catch (error) {
    // From a CommonJS file such errors are about a `require` of its own: do not run it again.
    if (!isEsm()) throw error;
    if (codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE') return yield* pause(WAITS, viaImport);
    if (!cannotRequireEsm(error)) throw error;
    return yield* transpileAndRun(filepath, extension, text);
  }
}

/** How Jest and Yarn Plug'n'Play fail to `require` an ES module, before any of it has run. */
function cannotRequireEsm(error: unknown): boolean {
  return (
    codeOf(error) === 'ERR_REQUIRE_ESM' ||
    (codeOf(error) === 'ERR_MODULE_NOT_FOUND' && 'pnp' in process.versions) ||
    /Unexpected token 'export'|Cannot use import statement/.test(messageOf(error))
  );
}

function* transpileAndRun(filepath: string, extension: string, text: string): Task<unknown> {
  const evaluate = transpile().transpiler(filepath, extension, text);
  try {
    return evaluate(false);
  } catch (error) {
    // In a function that is not async, V8 takes `await` for a name and trips over what follows.
    const isAwait =
      isObject(error) && error.name === 'SyntaxError' && /\bawait\b/.test(String(error.stack));
    if (!isAwait && codeOf(error) !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return yield* pause(WAITS, () => track(filepath, Promise.resolve(evaluate(true))));
  }
}

function track(filepath: string, promise: Promise<unknown>): Promise<unknown> {
  importing.set(filepath, promise);
  return promise.finally(() => importing.delete(filepath));
}

export interface Export {
  value: unknown;
  /** Whether `value` is the namespace of an ES module that has no default export. */
  lacksDefault?: boolean;
}

function defaultExport(exported: unknown): Export {
  if (!isObject(exported)) return { value: exported };
  const isNamespace = exported[Symbol.toStringTag] === 'Module';
  if (!isNamespace && !getOwn(exported, '__esModule')) return { value: exported };
  // jiti's proxy makes up a default where there is none, but not an own one.
  const inner = getOwn(exported, 'default');
  if (inner === undefined) return { value: exported, lacksDefault: true };
  // An ES module that passes on a transpiled one has its default one level further in.
  return { value: getOwn(inner, '__esModule') ? (getOwn(inner, 'default') ?? inner) : inner };
}
