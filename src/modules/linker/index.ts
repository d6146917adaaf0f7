// Runs the files that Node cannot: TypeScript, the JavaScript that leans on it, and the ES modules that
// the host cannot run, or run again. All else, packages above all, is handed to Node.
import { createRequire, isBuiltin } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pause, runAsync, runSync, type Task } from '../../core/task';
import type { PlainObject } from '../../core/values';
import type { Import } from '../compile/compiled';
import {
  asRequired,
  hooksReachRequire,
  hostLacksEsm,
  hostLacksHooks,
  importFrom,
  WAITS,
} from '../host';
import { awaitLinking } from '../imports-under-way';
import { isPathSpecifier, locate, needsCompiler, type Found, type Request } from '../locate';
import { atImport, ModuleUnit, ScriptUnit, type Program } from './compiled-units';
import { statusOf } from './evaluate';
import { ImportedUnit, JsonUnit, RequiredUnit, UnknownUnit } from './native';
import { runNow, runWaiting } from './run-graph';
import { compileFile, isEsmFile, leansOnLinker } from './sources';
import type { Unit } from './unit';

/** A loader that keeps copies of its own of some files. */
export interface Owner {
  /** Finds the file for a request, and settles whose copy of it runs. */
  reach(request: Request): Found | undefined;
  ownCopy(filepath: string): { units: Map<string, Unit>; urls: Set<string> } | undefined;
  /** The URL under which Node runs the loader's own copy of an ES module. Without it, Node runs none of the copies. */
  urlOf?(filepath: string, suffix?: string): string;
}

/** Like Node's cache, these last as long as the process. */
const sharedUnits = new Map<string, Unit>();

/** The files that each of the shared units has imported or required. */
export const reached = new Map<string, Set<string>>();

/** One linking of a graph. */
interface Linking {
  mayWait: boolean;
  /** JavaScript that Node can run as it is. */
  plain: Set<string>;
  /** Each takes back a unit that this linking added, unless that has run. */
  undo: (() => void)[];
}

const notFound = ({ specifier, importer }: Request) =>
  Object.assign(new Error(`Cannot find "${specifier}", which ${importer} imports.`), {
    code: 'ERR_MODULE_NOT_FOUND',
  });

export class Linker {
  /** A linker with `privateUnits` hands Node nothing that Node has not run already. */
  constructor(
    readonly owner?: Owner,
    readonly privateUnits?: Map<string, Unit>,
  ) {}

  /** Runs a file, as if it had `extension`. Gives an ES module's namespace, or else `module.exports`. */
  *load(filepath: string, extension = extname(filepath)): Task<unknown> {
    const isLoose = needsCompiler(extension);
    const link = (linking: Linking) =>
      this.#unitsFor(filepath).get(filepath) ??
      this.#compile({ filepath }, isLoose, linking, extension);
    return (yield* this.#run(link)).exported;
  }

  *#run(link: (linking: Linking) => Unit): Task<Unit> {
    const linking: Linking = { mayWait: false, plain: new Set(), undo: [] };
    let root: Unit | undefined;
    const waiting = async () => (
      await runWaiting((root = link({ ...linking, mayWait: true }))),
      true
    );
    try {
      // The sync API refuses a graph that waits before any of it has run.
      if (!(yield* pause(WAITS, waiting, () => runNow((root = link(linking))))))
        yield* pause(WAITS, waiting);
      return root as Unit;
    } catch (error) {
      // What failed is read again by the next call.
      for (const undo of linking.undo) undo();
      throw error;
    }
  }

  #unitsFor(filepath: string): Map<string, Unit> {
    return this.privateUnits ?? this.owner?.ownCopy(filepath)?.units ?? sharedUnits;
  }

  #keep<U extends Unit>({ filepath, suffix = '' }: Found, unit: U, { undo }: Linking): U {
    const units = this.#unitsFor(filepath).set(filepath + suffix, unit);
    undo.push(
      () => /done|waiting|entered/.test(statusOf(unit) ?? '') || units.delete(filepath + suffix),
    );
    return unit;
  }

  /** Makes the unit of a file that we run, and of all that it imports. */
  #compile(found: Found, isLoose: boolean, linking: Linking, extension?: string): Unit {
    const { filepath: importer, suffix = '' } = found;
    const compiled = compileFile(importer, isLoose, extension);
    // What the whole process shares must not come to hold a loader's own copies.
    const linker = this.#unitsFor(importer) === sharedUnits ? shared : this;
    const program = {
      filepath: importer,
      suffix,
      compiled,
      isLoose,
      ...linker.#waysOut(importer, isLoose),
    };
    const unit = this.#keep(
      found,
      compiled.kind === 'module' ? new ModuleUnit(program) : new ScriptUnit(program),
      linking,
    );
    if (linker === shared) reached.set(importer, new Set());
    unit.dependencies = compiled.imports.map((it) =>
      linker.#dependency(importer, isLoose, it, linking),
    );
    return unit;
  }

  #dependency(importer: string, isLoose: boolean, statement: Import, linking: Linking): Unit {
    const { specifier, line, hasAttributes, isOptional } = statement;
    const request: Request = { specifier, importer, kind: 'import', isLoose };
    const found = this.#reach(request);
    if (!found && isOptional) return new RequiredUnit('node:path', importer);
    if (!found)
      return new UnknownUnit(specifier, importer, atImport(notFound(request), importer, line));
    if (!isLoose && !hasAttributes && found.filepath.endsWith('.json'))
      throw atImport(
        new TypeError(`"${specifier}" needs an import attribute: with { type: 'json' }.`),
        importer,
        line,
      );
    return this.#unitOf(found, request, linking);
  }

  #reach(request: Request): Found | undefined {
    const found = this.owner ? this.owner.reach(request) : locate(request);
    if (found && this === shared) reached.get(request.importer)?.add(found.filepath);
    return found;
  }

  /** Decides who runs a file. */
  #unitOf(found: Found, { importer, isLoose }: Request, linking: Linking): Unit {
    const { filepath, suffix = '' } = found;
    if (isBuiltin(filepath)) return new RequiredUnit(filepath, importer);
    const known = this.#unitsFor(filepath).get(filepath + suffix);
    if (known) return known;
    if (filepath.endsWith('.json')) return this.#keep(found, new JsonUnit(filepath), linking);
    if (needsCompiler(filepath)) return this.#compile(found, true, linking);

    const own = this.owner?.ownCopy(filepath);
    const isOnlyOurs = own && (hostLacksHooks || !this.owner?.urlOf);
    const isPrivate = this.privateUnits && !createRequire(importer).cache[filepath]?.loaded;
    if (!isEsmFile(filepath)) {
      const isOurs = (isPrivate || isOnlyOurs) && !filepath.endsWith('.node');
      return isOurs ? this.#compile(found, false, linking) : new RequiredUnit(filepath, importer);
    }
    const hasRun = (id: string) => this.#unitsFor(id).has(id);
    if (isLoose && leansOnLinker(filepath, linking.plain, hasRun))
      return this.#compile(found, true, linking);
    const cannotRunAgain =
      isOnlyOurs || (own?.urls.size === 0 && !hooksReachRequire && !linking.mayWait);
    if (hostLacksEsm || isPrivate || cannotRunAgain) return this.#compile(found, false, linking);
    const url = own
      ? this.owner?.urlOf?.(filepath, suffix)
      : suffix && pathToFileURL(filepath).href + suffix;
    return new ImportedUnit(filepath, importer, url || undefined);
  }

  /** How a file reaches others while it runs. Node is asked for what we cannot find, and gives the error. */
  #waysOut(importer: string, isLoose: boolean): Pick<Program, 'require' | 'import' | 'resolve'> {
    const nodeRequire = createRequire(importer);
    const requestFor = (specifier: unknown, kind: Request['kind']) => ({
      specifier: String(specifier),
      importer,
      kind,
      isLoose,
    });
    const run = (found: Found, request: Request) =>
      this.#run((linking) => this.#unitOf(found, request, linking));

    const require = (specifier: string): unknown => {
      const request = requestFor(specifier, 'require');
      const found = this.#reach(request);
      if (!found) return nodeRequire(specifier);
      const unit = runSync(run(found, request), 'loadConfig');
      const isEs =
        unit instanceof ImportedUnit ||
        (unit instanceof ModuleUnit && unit.exported === unit.namespace);
      return isEs ? asRequired(unit.exported as PlainObject) : unit.exported;
    };
    return {
      require: Object.assign(require, nodeRequire),
      resolve: (specifier) => {
        const request = requestFor(specifier, 'import');
        const isPath = isPathSpecifier(specifier) || URL.canParse(specifier);
        const url = new URL(isPath ? specifier : '.', pathToFileURL(importer));
        const { filepath, suffix = '' } =
          (isPath && url.pathname.endsWith('/') ? undefined : locate(request)) ?? {};
        if (filepath)
          return isBuiltin(filepath)
            ? filepath.replace(/^(?:node:)?/, 'node:')
            : pathToFileURL(filepath).href + suffix;
        if (!isPath) throw notFound(request);
        return url.href;
      },
      import: async (specifier) => {
        await runAsync(awaitLinking());
        const request = requestFor(specifier, 'import');
        const found = this.#reach(request);
        if (found) return (await runAsync(run(found, request))).namespace;
        if (hostLacksEsm) throw notFound(request);
        return importFrom(importer)(request.specifier);
      },
    };
  }
}

export const shared: Linker = new Linker();

/** A linker for when Node cannot be asked. What it runs is not kept. */
export const withoutNode = () => new Linker(undefined, new Map());
