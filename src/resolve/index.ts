import { resolve } from 'node:path';
import { fail } from '../core/errors';
import { realPath } from '../core/files';
import type { ResolveOptions } from '../core/types';
import { FileFinder, HIDDEN, type TranspilePackage } from './find-file';
import { candidateNames, isPath, splitPackageName } from './names';
import { otherSpellings } from './suggest';

export interface Request {
  id: string;
  dirname: string;
  naming: ResolveOptions;
}

export interface Resolved {
  /** The real path. */
  filepath: string;
  /** The full name under which it was found; for a relative id, its absolute form. */
  fullName: string;
}

/** Turns names into files. It lives for one call, so nothing that it remembers goes stale. */
export class Resolver {
  readonly #finders = new Map<string, FileFinder>();

  constructor(
    readonly extensions: readonly string[],
    readonly transpile: TranspilePackage,
  ) {}

  /** The full names that a request may stand for. They need not exist. */
  fullNames({ id, dirname, naming }: Request): string[] {
    return candidateNames(id, naming).map((name) => this.#fullName(name, dirname));
  }

  find({ id, dirname, naming }: Request): Resolved | undefined {
    for (const name of candidateNames(id, naming)) {
      const filepath = this.#finder(dirname).find(name);
      if (typeof filepath !== 'string') continue;
      return { filepath, fullName: this.#fullName(name, dirname) };
    }
    return undefined;
  }

  /** Throws the error that says why `find` gave nothing. */
  notFound(request: Request, noun: string): never {
    const { id, dirname, naming } = request;
    const finder = this.#finder(dirname);
    const names = candidateNames(id, naming);

    const hidden = names.find((name) => finder.find(name) === HIDDEN);
    if (hidden !== undefined) {
      const { name, subpath } = splitPackageName(hidden);
      const reason = `".${subpath}" is not exported by the package "${name}"`;
      fail('NOT_EXPORTED', `Cannot load the ${noun} "${id}": ${reason}.`);
    }

    const lines = [
      `Cannot find the ${noun} "${id}".`,
      `Tried ${names.map((name) => `"${name}"`).join(', ')} from ${finder.folder}.`,
    ];
    const spellings = otherSpellings(id, finder.folder, naming);
    const meant = spellings.find((other) => this.find({ ...request, id: other }));
    if (meant !== undefined) lines.push(`Did you mean "${meant}"?`);
    fail('MODULE_NOT_FOUND', lines.join('\n'));
  }

  #fullName(name: string, dirname: string): string {
    return isPath(name) ? resolve(this.#finder(dirname).folder, name) : name;
  }

  #finder(dirname: string): FileFinder {
    let finder = this.#finders.get(dirname);
    if (!finder) {
      finder = new FileFinder(
        realPath(dirname) ?? resolve(dirname),
        this.extensions,
        this.transpile,
      );
      this.#finders.set(dirname, finder);
    }
    return finder;
  }
}
