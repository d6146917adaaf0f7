// CommonJS runs again once it is out of `require.cache`, which the tool shares. So the tool's cache is
// left alone, and a loader's own copies see another, in which the project's files are the loader's.
import { AsyncLocalStorage } from 'node:async_hooks';
import { isBuiltin, Module } from 'node:module';
import { sep } from 'node:path';
import { isInPackage } from '../../core/layer';
import { hasModuleSyntax, isEsm, isOfProject, type CompilingModule } from '../host';
import type { Request } from '../locate';
import type { Copy } from './copies';

/** What this file needs of a loader. */
export interface Keeper {
  ownCopy(filepath: string): Copy | undefined;
  /** The same, for a file that may not have been met yet. */
  takeOwn(filepath: string): Copy | undefined;
  /** Notes a request that Node answered with `answer`. Gives another file if that answer is out of date. */
  correct(request: Request, answer: string | undefined): string | undefined;
  requireEsm(filepath: string): unknown;
  /** A CommonJS file is about to run that may call `import()`. */
  expectImports(filepath: string): void;
}

type Cache = Record<string, Module | undefined>;

const node = Module as unknown as {
  _cache: Cache;
  _pathCache: Record<string, string>;
  _load: (request: string, parent?: Module, ...more: unknown[]) => unknown;
  _resolveFilename(request: string, parent: Module): string;
};

/** The loader whose load is under way. It follows an `import()`, which ends in Node's cache too. */
const loading = new AsyncLocalStorage<{ keeper?: Keeper }>();
let openLoads = 0;

/** The loader whose `require` is under way; `null` inside one of the tool's. */
let requiring: Keeper | null | undefined;

const keeperOfModule = new WeakMap<Module, Keeper>();
/** A `require` from `createRequire` is known only by the name of its file. */
const keeperOfFile = new Map<string, WeakRef<Keeper>>();
const views = new WeakMap<Keeper, Cache>();
const late = new Map<string, Keeper>();
let isInstalled = false;

const currentKeeper = () => (requiring === undefined ? loading.getStore()?.keeper : requiring);

/** Starts a load. Each of its steps goes through `within`, and `end` follows the last. */
export function beginLoad(keeper: Keeper) {
  const store: { keeper?: Keeper } = { keeper };
  openLoads++;
  return {
    within: <T>(step: () => T): T => loading.run(store, step),
    end: (): void => {
      // A timer that the config has started keeps the store for good.
      store.keeper = undefined;
      // On Node 20, every promise of the process is slower for as long as this is on.
      if (--openLoads === 0) loading.disable();
    },
  };
}

/** Notes that a loader has its own copy of a file. */
export function claim(filepath: string, keeper: Keeper): void {
  if (!isInstalled) install();
  keeperOfFile.set(filepath, new WeakRef(keeper));
}

/** Node remembers which file each name led to, though a better one may have come since. */
export function forgetPaths(): void {
  for (const key in node._pathCache)
    if (!isInPackage(node._pathCache[key] as string)) delete node._pathCache[key];
}

function isForImport(filepath: string, code: string, format: string | undefined): boolean {
  if (format === undefined) return hasModuleSyntax(code);
  // Node may remember an older "type" of the package.
  if (filepath.endsWith('.js')) return isEsm(filepath, code);
  return (
    format.startsWith('module') ||
    (format === 'typescript' && /^\s*export\s+(?!type|interface)/m.test(code))
  );
}

/** Hooks such as @babel/register have had their turn by the time that Node calls `_compile`. */
function adopt(module: Module, keeper: Keeper): void {
  keeperOfModule.set(module, keeper);
  const compile = (code: string, filepath: string, format?: string) => {
    if (isForImport(filepath, code, format)) return (module.exports = keeper.requireEsm(filepath));
    if (/\bimport\s*\(/.test(code)) keeper.expectImports(filepath);
    const { prototype } = Module as unknown as { prototype: CompilingModule };
    return prototype._compile.call(
      module,
      code,
      filepath,
      format === 'module' ? 'commonjs' : format,
    );
  };
  Object.defineProperty(module, '_compile', { value: compile, writable: true, configurable: true });
}

/** Node's cache as a loader sees it. `keeperOf` gives the loader for each file. */
function viewOf(shared: Cache, keeperOf: (filepath: string) => Keeper | undefined): Cache {
  const copyAt = (key: string | symbol) =>
    typeof key === 'string' ? keeperOf(key)?.takeOwn(key) : undefined;
  const view: Cache = new Proxy(shared, {
    get: (_, key: string) => (copyAt(key) ?? { module: shared[key] }).module,
    has: (_, key: string) => view[key] !== undefined,
    set(_, key: string, module: Module) {
      const copy = copyAt(key);
      if (copy) adopt((copy.module = module), keeperOf(key) as Keeper);
      return Boolean(copy) || Reflect.set(shared, key, module);
    },
    deleteProperty(_, key) {
      const copy = copyAt(key);
      return copy ? delete copy.module : Reflect.deleteProperty(shared, key);
    },
  });
  return view;
}

function currentCache(shared: Cache): Cache {
  const keeper = currentKeeper();
  if (keeper)
    return (
      views.get(keeper) ??
      (views
        .set(
          keeper,
          viewOf(shared, () => keeper),
        )
        .get(keeper) as Cache)
    );
  return keeper === null || late.size === 0
    ? shared
    : viewOf(shared, (filepath) => late.get(filepath));
}

/** A config's function may import CommonJS or JSON after the load. Node then finds the loader's copy by its name. */
export function expectLate(filepath: string, keeper: Keeper): void {
  if (openLoads > 0) return;
  late.set(filepath, keeper);
  const timer = setInterval(() => {
    if (keeper.ownCopy(filepath)?.module?.loaded === false) return;
    late.delete(filepath);
    clearInterval(timer);
  }, 500).unref();
}

/** The loader that a `require` belongs to, if any. */
function keeperFor(request: string, parent: Module | undefined, shared: Cache): Keeper | undefined {
  const current = currentKeeper() ?? undefined;
  // Node passes no parent when an ES module imports CommonJS.
  if (!parent?.filename) return isOfProject(request) ? (current ?? late.get(request)) : undefined;
  const { filename } = parent;
  // A package may load one of the project's files on a config's behalf.
  if (isInPackage(filename)) return isOfProject(request) ? current : undefined;
  const known = keeperOfModule.get(parent);
  if (known ?? (parent.loaded || shared[filename] === parent)) return known;
  return [current, keeperOfFile.get(filename)?.deref()].find((keeper) => keeper?.ownCopy(filename));
}

function resolveOrNothing(request: string, parent: Module): string | undefined {
  try {
    return node._resolveFilename(request, parent);
  } catch {
    return undefined;
  }
}

type Load = (specifier: string, parent?: Module) => unknown;

/** The innermost of the project's files whose `require` is under way. */
let importer = '';

function loadFor(keeper: Keeper, load: Load, specifier: string, parent: Module): unknown {
  if (!isInPackage(parent.filename)) importer = parent.filename;
  const answer = resolveOrNothing(specifier, parent);
  const corrected = keeper.correct(
    { specifier, importer: importer || parent.filename, kind: 'require' },
    answer,
  );
  const filepath = corrected ?? answer ?? '';
  const own = keeper.takeOwn(filepath);
  // A shared copy must not come to hold the loader's own.
  requiring = own || !isOfProject(filepath) ? keeper : null;

  // Node has a short cut for a name that a folder has required before. It mistakes a module that an
  // `import` has only scanned for a cycle. So we go round it, and leave none behind for the tool.
  if (own?.module?.loaded === false) return load(filepath);
  const { path } = parent;
  if (own) parent.path = path + sep;
  try {
    return load(corrected ?? specifier, parent);
  } finally {
    parent.path = path;
  }
}

/** Changes Node's loader, once, and only in a process that reloads. */
function install(): void {
  isInstalled = true;
  const before = Object.getOwnPropertyDescriptor(node, '_cache') as TypedPropertyDescriptor<Cache>;
  const shared = () => (before.get?.call(node) ?? before.value) as Cache;
  Object.defineProperty(node, '_cache', {
    configurable: true,
    get: () => currentCache(shared()),
    set: before.set ?? ((cache: Cache) => void (before.value = cache)),
  });

  const original = node._load;
  node._load = function (specifier, parent, ...more) {
    const load: Load = (...asked) => original.call(this, asked[0], asked[1], ...more);
    const outer = [requiring, importer] as const;
    const keeper = isBuiltin(specifier) ? undefined : keeperFor(specifier, parent, shared());
    try {
      if (keeper && parent?.filename) return loadFor(keeper, load, specifier, parent);
      if (keeper) requiring = keeper.takeOwn(specifier) ? keeper : null;
      // A package's own files leave the way open for what it may load for the config.
      else if (parent?.filename && !isInPackage(parent.filename)) requiring = null;
      return load(specifier, parent);
    } finally {
      [requiring, importer] = outer;
    }
  };
}
