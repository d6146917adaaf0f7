import { resolve } from 'node:path';
import { fail } from '../core/errors';
import type { ResolveOptions } from '../core/types';
import { toArray } from '../core/values';
import { realPath } from '../disk/files';
import { splitPackageName } from '../disk/manifest';
import { FileFinder, type TranspilePackage } from './find-file';
import { candidateNames, isPath } from './names';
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

function foldersFor(id: string, dirname: string, { fallback }: ResolveOptions): string[] {
  return fallback && !isPath(id) ? [dirname, ...toArray(fallback)] : [dirname];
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
    const names = candidateNames(id, naming);
    for (const folder of foldersFor(id, dirname, naming)) {
      for (const name of names) {
        const filepath = this.#finder(folder, naming.prefer).find(name, naming.extensions);
        if (typeof filepath === 'string')
          return { filepath, fullName: this.#fullName(name, dirname) };
      }
    }
    return undefined;
  }

  /** Throws the error that says why `find` gave nothing. A `remedy` takes the place of a guess. */
  notFound(request: Request, noun: string, remedy?: string): never {
    const { id, dirname, naming } = request;
    const finders = foldersFor(id, dirname, naming).map((folder) =>
      this.#finder(folder, naming.prefer),
    );
    const names = candidateNames(id, naming);

    for (const tried of names) {
      const refusal = finders.map((finder) => finder.find(tried, naming.extensions)).find(Boolean);
      if (typeof refusal !== 'object') continue;
      const start = `Cannot load the ${noun} "${id}":`;
      if (!refusal.isHidden) {
        const reason = `${start} the package is broken: ${refusal.problem}. Does it need building, or installing again?`;
        fail('LOAD_FAILED', reason, { filepath: refusal.filepath });
      }
      const { name, subpath } = splitPackageName(tried);
      fail('NOT_EXPORTED', `${start} ".${subpath}" is not exported by the package "${name}".`);
    }

    const lines = [
      `Cannot find the ${noun} "${id}".`,
      // Programs that were written for ex-config look for its words.
      `Cannot find module '${id}'. Tried ${names.map((name) => `"${name}"`).join(', ')} from ${finders.map(({ folder }) => folder).join(', then ')}.`,
    ];
    const spellings = otherSpellings(id, this.#finder(dirname).folder, naming);
    const meant = spellings.find((other) => this.find({ ...request, id: other }));
    if (remedy) lines.push(remedy);
    else if (meant !== undefined) lines.push(`Did you mean "${meant}"?`);
    fail('MODULE_NOT_FOUND', lines.join('\n'));
  }

  #fullName(name: string, dirname: string): string {
    return isPath(name) ? resolve(this.#finder(dirname).folder, name) : name;
  }

  #finder(dirname: string, prefer?: ResolveOptions['prefer']): FileFinder {
    const key = prefer === 'import' ? `${dirname}\0` : dirname;
    let finder = this.#finders.get(key);
    if (!finder) {
      finder = new FileFinder(
        realPath(dirname) ?? resolve(dirname),
        this.extensions,
        this.transpile,
        prefer,
      );
      this.#finders.set(key, finder);
    }
    return finder;
  }
}
