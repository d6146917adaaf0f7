import { createRequire } from 'node:module';
import { extname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { codeOf, fail, messageOf } from '../core/errors';
import { isFile, realPath } from '../core/files';
import { lazyPackage } from '../core/lazy';
import { isPath, splitPackageName } from './names';
import { findPackage, onceMissing, readManifest } from './packages';

const resolveSync = lazyPackage<typeof import('resolve').sync>('resolve', () =>
  require('resolve/sync'),
);

/** Loads a package that is an ES module, where the host's `require` cannot. */
export type TranspilePackage = (name: string) => unknown;

/** The package is there, but its `exports` do not offer what was asked for. */
export const HIDDEN = Symbol('hidden');

type Found = string | typeof HIDDEN | undefined;

/**
 * Finds files as seen from one real folder. Node's resolver is asked first. It never forgets an
 * answer or a miss, so its answer is checked against the disk, and a miss gets a second opinion.
 */
export class FileFinder {
  readonly #require: NodeJS.Require;
  readonly #lookupFolders: readonly string[];

  constructor(
    readonly folder: string,
    readonly extensions: readonly string[],
    readonly transpile: TranspilePackage,
  ) {
    this.#require = createRequire(join(folder, 'config'));
    this.#lookupFolders = this.#require.resolve.paths('any-package') ?? [];
  }

  /** The real path of the file that `id` names. */
  find(id: string, extensions?: readonly string[]): Found {
    if (id === '' || id.includes('\0')) return undefined;
    if (extensions && !/^(?:#|file:)/.test(id)) return this.#findWith(id, extensions);
    if (id.startsWith('file:')) return this.#findUrl(id);
    if (isPath(id)) return this.#findPath(resolve(this.folder, id) + (id.endsWith('/') ? sep : ''));
    return this.#findInPackage(id);
  }

  /** Node's resolver has extensions of its own, so it is asked only about `exports`. */
  #findWith(id: string, given: readonly string[]): Found {
    const extensions = given.map((extension) => extension.replace(/^\.?/, '.'));
    if (isPath(id)) return this.#tryExtensions(resolve(this.folder, id), extensions);
    const { name, subpath } = splitPackageName(id);
    const root = findPackage(name, this.folder, this.#lookupFolders);
    if (root === undefined || readManifest(root).hasExports) return this.#findInPackage(id);
    return this.#tryExtensions(root + (subpath || sep), extensions);
  }

  #findUrl(url: string): Found {
    try {
      return this.#findPath(fileURLToPath(url));
    } catch {
      return undefined;
    }
  }

  #findPath(path: string): Found {
    if (isFile(path)) return realPath(path);
    const answer = this.#askNode(path);
    const isCurrent =
      typeof answer === 'string' &&
      (answer === realPath(path + extname(answer)) || isInside(answer, realPath(path)));
    return isCurrent ? answer : this.#tryExtensions(path);
  }

  #findInPackage(id: string): Found {
    const answer = this.#askNode(id);
    const { name, subpath } = splitPackageName(id);
    const isSound = (root: string, real = root) =>
      typeof answer === 'string' && isInside(answer, real) && !onceMissing.has(root);
    if (isSound(`${this.#lookupFolders[0]}${sep}${name}`)) return answer;

    const root = findPackage(name, this.folder, this.#lookupFolders);
    if (root === undefined) {
      // What remains is `#imports`, a package that names itself, or a lone file in node_modules.
      return answer === HIDDEN ? askExports(id, this.folder, this.transpile) : answer;
    }
    if (isSound(root)) return answer;
    const realRoot = realPath(root) ?? root;
    if (isSound(root, realRoot)) return answer;

    let manifest;
    try {
      manifest = readManifest(realRoot);
    } catch (cause) {
      const filepath = join(realRoot, 'package.json');
      fail('LOAD_FAILED', `The package is broken: ${messageOf(cause)}`, { filepath, cause });
    }
    if (!manifest.hasExports) return this.#tryExtensions(realRoot + (subpath || sep));
    // A package may name itself. Asked that way, no answer cached for an old symlink gets in.
    return manifest.name
      ? askExports(manifest.name + subpath, realRoot, this.transpile)
      : askExports(id, this.folder, this.transpile);
  }

  #askNode(id: string): Found {
    try {
      const answer = this.#require.resolve(id);
      return isAbsolute(answer) ? realPath(answer) : undefined;
    } catch (error) {
      return isHidden(error) ? HIDDEN : undefined;
    }
  }

  #tryExtensions(path: string, extensions = this.extensions): Found {
    try {
      const options = { basedir: this.folder, extensions };
      return realPath(resolveSync()(path, options));
    } catch (error) {
      if (codeOf(error) === 'MISSING_DEPENDENCY') throw error;
      return undefined;
    }
  }
}

function isInside(file: string, folder: string | undefined): boolean {
  return folder !== undefined && file.startsWith(folder + sep);
}

function isHidden(error: unknown): boolean {
  const code = codeOf(error);
  return code === 'ERR_PACKAGE_PATH_NOT_EXPORTED' || code === 'ERR_PACKAGE_IMPORT_NOT_DEFINED';
}

/** Follows `exports` and `imports`. A dual package gives its `require` file, as Node's answer does. */
function askExports(id: string, folder: string, transpile: TranspilePackage): Found {
  const { moduleResolve } = lazyPackage<typeof import('import-meta-resolve')>(
    'import-meta-resolve',
    () => require('import-meta-resolve'),
    () => transpile('import-meta-resolve'),
  )();
  const base = pathToFileURL(join(folder, 'package.json'));
  // The resolver reads its argument as a URL.
  const specifier = id.replace(/(?<=\/.*)[%#?]/gs, encodeURIComponent);
  let found: Found;
  for (const condition of ['require', 'import']) {
    try {
      return fileURLToPath(moduleResolve(specifier, base, new Set(['node', condition]), false));
    } catch (error) {
      found = isHidden(error) && !id.startsWith('#') ? HIDDEN : undefined;
    }
  }
  return found;
}
