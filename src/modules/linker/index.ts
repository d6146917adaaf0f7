// Runs the files that Node cannot: TypeScript, and the JavaScript that leans on it. All else, packages
// above all, is handed to Node.
import { createRequire, isBuiltin } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import { messageOf, partsOf } from '../../core/errors';
import { readCode } from '../source';
import { isInPackage, noteContent } from '../../core/files';
import { withFootprint, type Footprint } from '../../core/footprint';
import { pause, runAsync, runSync, type Task } from '../../core/task';
import { getOwn } from '../../core/values';
import { hostLacksEsm, isEsm, WAITS } from '../host';
import { cached } from './cache';
import { evaluate, statusOf } from './evaluate';
import { isOfProject, Locator, type Target } from './locate';
import { importFrom, JsonUnit, NativeUnit } from './native';
import { ModuleUnit, ScriptUnit, type Compiled, type Reach, type Unit } from './unit';

/** Raise this when the form of compiled code changes. */
const FORMAT = `${version}-1`;

/** A file that has been compiled, and what its imports lead to. */
interface Source {
  compiled: Compiled;
  locator: Locator;
  targets: (Target | Error)[];
}

const needsCompiler = (filepath: string) => /\.(?:[cm]?ts|[jt]sx)$/i.test(filepath);
const isEsmFile = (id: string) => /\.m?js$/.test(id) && isEsm(id, readCode(id).text);

export class Linker {
  readonly #units = new Map<string, Unit>();

  /** The files that each file has imported or required. */
  readonly #reached = new Map<string, Set<string>>();

  /** A linker that `ownsProject` runs all of the project's own code, so that it is forgotten with it. */
  constructor(
    readonly ownsProject = false,
    readonly footprint?: Footprint,
  ) {}

  owns(filepath: string): boolean {
    return this.ownsProject && isOfProject(filepath);
  }

  /** The files that a file imports: as it was run or, if Node ran it, as its source and Node say. */
  importsOf(filepath: string): string[] {
    const children =
      createRequire(filepath).cache[filepath]?.children.map(({ filename }) => filename) ?? [];
    try {
      if (!this.#reached.has(filepath) && isEsmFile(filepath)) this.#read(filepath, new Map());
    } catch {
      // It has been deleted or broken since.
    }
    return [...(this.#reached.get(filepath) ?? children)].filter((id) => !isBuiltin(id));
  }

  /** Runs a file, as if it had `extension`, and gives what `require` would. */
  *load(filepath: string, extension = extname(filepath)): Task<unknown> {
    const sources = new Map<string, Source>();
    if (!this.#units.has(filepath)) this.#read(filepath, sources, extension);
    return (yield* this.#run(this.#link(filepath, sources))).exported;
  }

  *#run(root: Unit): Task<Unit> {
    const graph = new Set([root]);
    for (const unit of graph)
      if (statusOf(unit) !== 'done') for (const it of unit.dependencies) graph.add(it);
    const open = [...graph].filter((unit) => statusOf(unit) !== 'done');
    const runWaiting = async () => {
      await Promise.all(open.map((unit) => unit instanceof ModuleUnit && unit.ready));
      await evaluate(root, true);
    };
    try {
      // The sync API refuses a graph that waits before any of it has run.
      const waits = () =>
        open.some(
          (unit) =>
            unit.waits ||
            statusOf(unit) === 'waiting' ||
            (unit instanceof NativeUnit && unit.wouldWait()),
        );
      const hasRun = yield* pause(
        WAITS,
        () => runWaiting().then(() => true),
        () => !waits() && !evaluate(root, false),
      );
      if (!hasRun) yield* pause(WAITS, runWaiting);
      return root;
    } catch (error) {
      // What failed is read again by the next call.
      for (const unit of open)
        if (!/done|waiting|entered/.test(statusOf(unit) ?? '')) this.#units.delete(unit.id);
      throw error;
    }
  }

  /** Compiles a file, and each file below it that may be ours to run. */
  #read(filepath: string, sources: Map<string, Source>, extension = extname(filepath)): void {
    const { text } = readCode(filepath);
    const locator = new Locator(filepath);
    this.#reached.set(filepath, new Set());
    const jsx = /x$/i.test(extension) ? locator.tsconfig.jsx() : undefined;
    const compiled = cached(
      filepath,
      JSON.stringify([FORMAT, filepath, extension, jsx, text]),
      () =>
        (require('./compile') as typeof import('./compile')).compile(
          filepath,
          text,
          extension.toLowerCase(),
          jsx,
        ),
    );
    const source: Source = { compiled, locator, targets: [] };
    sources.set(filepath, source);

    for (const { specifier, line } of compiled.imports) {
      let target;
      try {
        target = locator.find(specifier, 'import');
      } catch (cause) {
        const error = new Error(messageOf(cause).split('\nRequire stack')[0], { cause });
        source.targets.push(
          Object.assign(error, { stack: `${String(error)}\n    at ${filepath}:${line}:1` }),
        );
        continue;
      }
      source.targets.push(target);
      this.#reach(filepath, target.id);
      if (!sources.has(target.id) && !this.#units.has(target.id) && this.#mayRun(target.id))
        this.#read(target.id, sources);
    }
  }

  #reach(importer: string, id: string): void {
    this.#reached.get(importer)?.add(id);
    if (id.endsWith('.json')) noteContent(id);
  }

  #mustRun(id: string): boolean {
    return (
      needsCompiler(id) ||
      (this.owns(id) && /\.[cm]?js$/.test(id)) ||
      (hostLacksEsm && !isBuiltin(id) && isEsmFile(id))
    );
  }

  #mayRun(id: string): boolean {
    return this.#mustRun(id) || (!isBuiltin(id) && !isInPackage(id) && isEsmFile(id));
  }

  /** The files among `sources` that Node could not run: those that need us, and those that import them. */
  #oursAmong(sources: Map<string, Source>, root: string | undefined): Set<string> {
    const ours = new Set([...sources.keys()].filter((id) => id === root || this.#mustRun(id)));
    const isOurs = (id: string) =>
      ours.has(id) || (this.#units.has(id) && !(this.#units.get(id) instanceof JsonUnit));
    const needsUs = ({ compiled, targets }: Source) =>
      compiled.usesCommonJs ||
      targets.some(
        (it, index) =>
          !(it instanceof Error) &&
          (!it.isExact ||
            isOurs(it.id) ||
            (it.id.endsWith('.json') && !compiled.imports[index]?.hasAttributes)),
      );
    for (let size = -1; size < ours.size;) {
      size = ours.size;
      for (const [id, source] of sources) if (needsUs(source)) ours.add(id);
    }
    return ours;
  }

  /** Makes the units for what has been read, and gives that of `id`. With an importer, Node may run it. */
  #link(id: string, sources: Map<string, Source>, importer?: string): Unit {
    const made = [...this.#oursAmong(sources, importer ? undefined : id)].map((filepath) => {
      const source = sources.get(filepath) as Source;
      const Kind = source.compiled.kind === 'module' ? ModuleUnit : ScriptUnit;
      return {
        ...source,
        unit: new Kind(filepath, source.compiled, this.#reachOf(source.locator)),
      };
    });
    for (const { unit } of made) this.#units.set(unit.id, unit);
    for (const { unit, targets, compiled } of made) {
      unit.dependencies = targets.map((target, index) => {
        if (!(target instanceof Error)) return this.#unitOf(target.id, unit.id);
        return new NativeUnit(
          compiled.imports[index]?.specifier ?? '',
          unit.id,
          () => true,
          target,
        );
      });
    }
    return this.#unitOf(id, importer ?? id);
  }

  #unitOf(id: string, importer: string): Unit {
    if (id.endsWith('.json') && !this.#units.has(id)) this.#units.set(id, new JsonUnit(id));
    return this.#units.get(id) ?? new NativeUnit(id, importer, () => isEsmFile(id));
  }

  /** What a file reaches while it runs, by `require` or `import()`. */
  #reachOf(locator: Locator): Reach {
    const { importer } = locator;
    const reach = (specifier: string, kind: 'import' | 'require'): Unit =>
      withFootprint(this.footprint, () => {
        const { id } = locator.find(specifier, kind);
        this.#reach(importer, id);
        const sources = new Map<string, Source>();
        if (!this.#units.has(id) && this.#mayRun(id)) this.#read(id, sources);
        return this.#link(id, sources, importer);
      });
    const nodeRequire = createRequire(importer);
    const require = (specifier: string): unknown => {
      const unit = reach(specifier, 'require');
      if (unit instanceof NativeUnit) return nodeRequire(unit.id);
      const { exported } = runSync(this.#run(unit), 'loadConfig');
      // As from Node's `require`, an ES module says that it is one.
      const isEs = unit instanceof ModuleUnit && getOwn(exported, Symbol.toStringTag) === 'Module';
      return isEs
        ? Object.create(null, {
            ...Object.getOwnPropertyDescriptors(exported),
            __esModule: { value: true },
          })
        : exported;
    };
    return {
      require: Object.assign(require, nodeRequire),
      resolve: (specifier) => {
        const { id } = locator.find(specifier, 'import');
        return isBuiltin(id) ? id : pathToFileURL(id).href;
      },
      import: async (specifier) => {
        await Promise.resolve();
        const text = String(specifier);
        let unit: Unit;
        try {
          unit = reach(text, 'import');
        } catch (error) {
          if (partsOf(error) || hostLacksEsm) throw error;
          return importFrom(importer, text);
        }
        return (await runAsync(this.#run(unit))).namespace;
      },
    };
  }
}

/** Like Node's cache, this one lasts as long as the process. */
export const shared = new Linker();

export { isOfProject };
