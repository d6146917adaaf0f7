// Says which copy of each of the project's files a loader runs: the one that the whole process shares,
// or one of the loader's own. A file that has been forgotten gets a new copy of the loader's own.
import { readFileSync } from 'node:fs';
import type { Module } from 'node:module';
import { join, sep } from 'node:path';
import { runtimeRequire } from '../../core/lazy';
import { noteContent } from '../../disk/files';
import { isOfProject } from '../host';
import type { Unit } from '../linker/unit';
import { locate, needsCompiler, requestsIn, type Found, type Request } from '../locate';

export interface Copy {
  readonly filepath: string;
  /** 0 for the copy that the process shares. */
  readonly number: number;
  /** The file's bytes when it ran, and the file that each of its requests led to. */
  readonly bytes: string | undefined;
  readonly requests: Map<Request, string | undefined>;
  readonly imports: Set<string>;
  /** For a file that was asked for as part of a linked package, that package's folder. */
  linkedFolder?: string;
  /** Whether it has to be compared with the disk before it is used again. */
  isDoubted: boolean;
  /** What came of running it: in Node as CommonJS, in the linker, or in Node as an ES module. */
  module?: Module;
  readonly units: Map<string, Unit>;
  readonly urls: Set<string>;
}

const processCache = runtimeRequire().cache;

/** The bytes of each shared copy, as far as we can know: from when any loader first met it. */
const firstSeen = new Map<string, string | undefined>();

function bytesOf(filepath: string): string | undefined {
  noteContent(filepath);
  try {
    return readFileSync(filepath, 'latin1');
  } catch {
    return undefined;
  }
}

const canRunAgain = (filepath: string) => isOfProject(filepath) && !filepath.endsWith('.node');
const isInside = (filepath: string, folder?: string) =>
  folder !== undefined && filepath.startsWith(folder + sep);

function newCopy(filepath: string, number: number, bytes: string | undefined): Copy {
  return {
    filepath,
    number,
    bytes,
    requests: new Map(),
    imports: new Set(),
    isDoubted: false,
    units: new Map(),
    urls: new Set(),
  };
}

export class Copies {
  /** Whether anything has been forgotten, or may have to be. Until then, all is as in `loadConfig`. */
  isForgetting = false;
  #isCleared = false;
  #count = 0;
  readonly #all = new Map<string, Copy>();
  /** The files whose shared copy is of no more use. */
  readonly #retired = new Set<string>();

  own(filepath: string): Copy | undefined {
    const copy = this.#all.get(filepath);
    return copy?.number ? copy : undefined;
  }

  /** Settles which copy of a file runs. A package's file has none of ours. */
  take(filepath: string, linkedFolder?: string): Copy | undefined {
    if (!canRunAgain(filepath)) return undefined;
    if (!this.#all.has(filepath) && (!this.#isCleared || linkedFolder))
      this.#share(filepath, linkedFolder);
    if (this.#all.get(filepath)?.isDoubted) this.#review(filepath);
    const copy = this.#all.get(filepath) ?? newCopy(filepath, ++this.#count, bytesOf(filepath));
    this.#all.set(filepath, copy);
    if (linkedFolder && !copy.linkedFolder) {
      copy.linkedFolder = linkedFolder;
      this.note(filepath, join(linkedFolder, 'package.json'));
    }
    return copy;
  }

  /** Finds the file for a request of one of our own copies. */
  reach(request: Request): Found | undefined {
    const found = locate(request);
    this.#all.get(request.importer)?.requests.set(request, found?.filepath);
    if (found?.linkedFolder) this.take(found.filepath, found.linkedFolder);
    return found;
  }

  /** Notes that `importer` has loaded a file. */
  note(importer: string, filepath: string): void {
    if (this.take(filepath)) this.#all.get(importer)?.imports.add(filepath);
  }

  /** The linked package, among those met so far, that holds a file. */
  linkedFolderOf(filepath: string): string | undefined {
    return [...this.#all.values()].find(({ linkedFolder }) => isInside(filepath, linkedFolder))
      ?.linkedFolder;
  }

  /** A shared copy's source does not show the files whose names it computes. Node knows them once it has run. */
  addWhatRan(filepath: string): void {
    for (const copy of this.graphOf([filepath]).filter(({ number }) => number === 0)) {
      const { linkedFolder } = copy;
      const files = [
        ...(processCache[copy.filepath]?.children?.map(({ filename }) => filename) ?? []),
        ...(linkedFolder
          ? Object.keys(processCache).filter((it) => isInside(it, linkedFolder))
          : []),
      ];
      for (const file of files.filter(canRunAgain)) {
        if (!this.#all.has(file)) this.#share(file);
        if (this.#all.get(file)?.number === 0) copy.imports.add(file);
      }
    }
  }

  /** The copies of these files, and of all that they import. */
  graphOf(filepaths: string[]): Copy[] {
    const reached = new Set(filepaths);
    for (const filepath of reached)
      for (const it of this.#all.get(filepath)?.imports ?? []) reached.add(it);
    return [...reached].flatMap((filepath) => this.#all.get(filepath) ?? []);
  }

  /** Forgets all but the linked packages. */
  clear(): void {
    const linked = [...this.#all.values()].flatMap((copy) =>
      copy.linkedFolder ? copy.filepath : [],
    );
    const kept = this.graphOf(linked);
    this.#all.clear();
    for (const copy of kept) this.#all.set(copy.filepath, copy);
    this.#isCleared = true;
    this.doubt();
  }

  doubt(): void {
    this.isForgetting = true;
    for (const copy of this.#all.values()) copy.isDoubted = true;
  }

  /** Forgets these copies, those that import them, and the rest of any linked package that one is in. */
  forget(copies: Copy[]): void {
    const gone = new Set(copies.map(({ filepath }) => filepath));
    const folders = new Set([...this.#all.values()].map(({ linkedFolder }) => linkedFolder));
    for (const filepath of gone) {
      const around = [...folders].filter((folder) => isInside(filepath, folder));
      for (const other of this.#all.values())
        if (
          other.imports.has(filepath) ||
          around.some((folder) => isInside(other.filepath, folder))
        )
          gone.add(other.filepath);
    }
    for (const filepath of gone) {
      this.#all.delete(filepath);
      this.#retired.add(filepath);
    }
  }

  /** Uses the shared copy of a file and of all that it imports, unless one of them is ours or retired. */
  #share(filepath: string, linkedFolder?: string): void {
    const waiting = new Map([[filepath, linkedFolder]]);
    const added: Copy[] = [];
    for (const [path, folder] of waiting) {
      if (this.own(path) ?? this.#retired.has(path)) return;
      if (this.#all.has(path)) continue;
      const bytes = bytesOf(path);
      if (!firstSeen.has(path)) firstSeen.set(path, bytes);
      const copy = {
        ...newCopy(path, 0, firstSeen.get(path)),
        linkedFolder: folder,
        isDoubted: this.isForgetting,
      };
      const text = path.endsWith('.json') ? '' : Buffer.from(bytes ?? '', 'latin1').toString();
      const targets: (Found | undefined)[] = folder
        ? [{ filepath: join(folder, 'package.json') }]
        : [];
      // JavaScript that TypeScript imports may name files loosely too.
      for (const request of requestsIn(path, text, needsCompiler(filepath))) {
        const found = locateOrNothing(request);
        copy.requests.set(request, found?.filepath);
        targets.push(found);
      }
      for (const target of targets) {
        if (!target || !canRunAgain(target.filepath)) continue;
        copy.imports.add(target.filepath);
        if (!waiting.has(target.filepath)) waiting.set(target.filepath, target.linkedFolder);
      }
      added.push(copy);
    }
    for (const copy of added) this.#all.set(copy.filepath, copy);
  }

  #review(filepath: string): void {
    const doubted = this.graphOf([filepath]).filter(({ isDoubted }) => isDoubted);
    for (const copy of doubted) copy.isDoubted = false;
    const hasChanged = ({ filepath, bytes, requests }: Copy) =>
      bytesOf(filepath) !== bytes ||
      [...requests].some(([request, found]) => locateOrNothing(request)?.filepath !== found);
    this.forget(doubted.filter(hasChanged));
  }
}

/** A broken tsconfig.json is reported by whoever runs the file. */
function locateOrNothing(request: Request): Found | undefined {
  try {
    return locate(request);
  } catch {
    return undefined;
  }
}
