// Lets a loader run the project's code again. Node runs it wherever it can, so it means what it always did.
import { createRequire } from 'node:module';
import { resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { codeOf } from '../../core/errors';
import { isInPackage } from '../../core/layer';
import { pause, runSync, stepsWithin, type Task } from '../../core/task';
import { getOwn, type PlainObject } from '../../core/values';
import { withFootprint, type Footprint } from '../../disk/footprint';
import { runEsm } from '../esm';
import { framesOf } from '../failure';
import {
  asRequired,
  hooksReachRequire,
  hostLacksEsm,
  isEsm,
  hostLacksHooks,
  requireUrl,
} from '../host';
import defer * as linking from '../linker';
import type { Linker, Owner } from '../linker';
import { isOutdated, isPathSpecifier, packageFolderOf, type Found, type Request } from '../locate';
import defer * as commonJs from './commonjs';
import type { Keeper } from './commonjs';
import { Copies, type Copy } from './copies';
import defer * as hooks from './hooks';
import type { Route } from './hooks';

let loaders = 0;

export class Reloader implements Owner, Keeper {
  /** Set while the loader is watched. A config may load more long after it has run. */
  footprint: Footprint | undefined;
  readonly #number = ++loaders;
  readonly #copies = new Copies();
  #linker: Linker | undefined;

  get linker(): Linker {
    return (this.#linker ??= new linking.Linker(this));
  }

  /** From now on the project's files run again, and a linked package does if it has changed. */
  clear(): void {
    this.#copies.clear();
    if (!hostLacksHooks) commonJs.forgetPaths();
  }

  /** A load has failed. Whatever is mended from now on has to run again. */
  doubt(): void {
    this.#copies.doubt();
  }

  /** Runs a load so that what it imports, however late, finds the loader's own copies. */
  *during<T>(task: Task<T>): Task<T> {
    if (!this.#copies.isForgetting || hostLacksHooks) return yield* task;
    const { within, end } = commonJs.beginLoad(this);
    try {
      return yield* stepsWithin(within, task);
    } finally {
      end();
    }
  }

  /** A config, preset or plugin is about to run. Returns whether the loader has a copy of its own. */
  enter(filepath: string, listedAs?: Request): boolean {
    const named =
      listedAs && !isPathSpecifier(listedAs.specifier)
        ? packageFolderOf({ ...listedAs, importer: resolve(listedAs.importer) })
        : undefined;
    const linked =
      named && !isInPackage(named + sep)
        ? named
        : listedAs && this.#copies.linkedFolderOf(filepath);
    this.#copies.take(filepath, linked);
    return this.takeOwn(filepath) !== undefined;
  }

  /** Runs the loader's own copy of a JavaScript file. */
  *run(filepath: string, text: string): Task<unknown> {
    const copy = this.ownCopy(filepath);
    if (hostLacksHooks || copy?.units.size) return yield* this.linker.load(filepath);
    if (!isEsm(filepath, text)) return createRequire(filepath)(filepath) as unknown;
    const mayWait = yield* pause(
      '',
      () => Promise.resolve(true),
      () => false,
    );
    if (hostLacksEsm || !(mayWait || this.#canRequire(filepath)))
      return yield* this.linker.load(filepath);
    return yield* runEsm(
      () => this.urlOf(filepath),
      () => {
        const all = requireUrl(this.urlOf(filepath));
        return getOwn(all, 'default') === undefined ? asRequired(all) : all;
      },
    );
  }

  ran(filepath: string): void {
    this.#copies.addWhatRan(filepath);
  }

  /** Node remembers that an ES module threw. So it is forgotten, with those that import it. */
  failed(filepath: string, error: unknown): void {
    if (codeOf(error) === 'ASYNC_REQUIRED') return;
    const graph = this.#copies.graphOf([filepath]);
    const inStack = new Set(framesOf(error).map((frame) => frame.filepath));
    const blamed = graph.filter((copy) => inStack.has(copy.filepath));
    // A graph that cannot be found or parsed has not run, and is mended only by a change on the disk.
    const hasNotRun =
      error instanceof SyntaxError ||
      /^ERR_(?:MODULE_NOT_FOUND|PACKAGE|UNSUPPORTED)|^SYNTAX/.test(String(codeOf(error)));
    this.#copies.forget(blamed.length > 0 || hasNotRun ? [...graph.slice(0, 1), ...blamed] : graph);
    this.doubt();
  }

  ownCopy(filepath: string): Copy | undefined {
    return this.#copies.own(filepath);
  }

  takeOwn(filepath: string): Copy | undefined {
    const copy = this.#noting(() => this.#copies.take(filepath));
    if (!copy?.number) return undefined;
    if (!hostLacksHooks) commonJs.claim(filepath, this);
    return copy;
  }

  reach(request: Request): Found | undefined {
    return this.#noting(() => {
      const found = this.#copies.reach(request);
      if (found) this.#note(request.importer, found.filepath);
      return found;
    });
  }

  correct(request: Request, answer: string | undefined): string | undefined {
    return this.#noting(() => {
      const found = this.#copies.reach(request);
      const corrected = found && isOutdated(answer, found) ? found.filepath : undefined;
      if (corrected ?? answer) this.#note(request.importer, (corrected ?? answer) as string);
      return corrected;
    });
  }

  urlOf(filepath: string, suffix = '', format?: string): string {
    const url = pathToFileURL(filepath).href + suffix;
    const copy = this.takeOwn(filepath);
    if (!copy) return url;
    const isNew = !copy.urls.has(url) && format !== 'commonjs';
    copy.urls.add(url);
    return hooks.tagged(url, this.#number, copy.number, this.#route, isNew);
  }

  requireEsm(filepath: string): unknown {
    const isForNode =
      !hostLacksEsm && this.#canRequire(filepath) && !this.ownCopy(filepath)?.units.size;
    const all = isForNode
      ? requireUrl(this.urlOf(filepath))
      : runSync(this.linker.load(filepath), 'loadConfig');
    return asRequired(all as PlainObject);
  }

  expectImports(filepath: string): void {
    hooks.followScript(pathToFileURL(filepath).href, this.#route);
  }

  readonly #route: Route = (specifier, importerUrl, url) => {
    if (url && !url.startsWith('file:')) return undefined;
    const request: Request = { specifier, importer: fileURLToPath(importerUrl), kind: 'import' };
    const answer = url && fileURLToPath(url);
    const corrected = this.correct(request, answer);
    const filepath = corrected ?? answer;
    if (!filepath || (!corrected && !this.ownCopy(filepath))) return undefined;
    // Node may remember an older "type" of the package.
    const text = this.ownCopy(filepath)?.bytes;
    const isKnown = text !== undefined && /\.c?js$/.test(filepath);
    const format = isKnown
      ? isEsm(filepath, Buffer.from(text, 'latin1').toString())
        ? 'module'
        : 'commonjs'
      : undefined;
    if (format === 'commonjs' || filepath.endsWith('.json')) commonJs.expectLate(filepath, this);
    const own = this.urlOf(filepath, /[?#].*/.exec(url ?? '')?.[0], format);
    return format || corrected ? { url: own, format } : { url: own };
  };

  /** Without hooks, `require` finds our copy of an ES module only if `import()` has brought it already. */
  #canRequire(filepath: string): boolean {
    return hooksReachRequire || Boolean(this.ownCopy(filepath)?.urls.size);
  }

  #note(importer: string, filepath: string): void {
    this.#copies.note(importer, filepath);
    this.takeOwn(filepath);
  }

  #noting<T>(step: () => T): T {
    return withFootprint(this.footprint, step);
  }
}
