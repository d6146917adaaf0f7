import { createRequire, Module } from 'node:module';
import { basename, extname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { PackageJSON } from 'resolve';
import { codeOf, fail, messageOf } from '../core/errors';
import { isInPackage } from '../core/layer';
import { endsInFolder } from '../core/target';
import { getOwn, type PlainObject } from '../core/values';
import { isFile, realPath, statOf } from '../disk/files';
import { currentFootprint } from '../disk/footprint';
import { packageAround, readManifest, splitPackageName } from '../disk/manifest';
import { conditionsFor, followMap, isNewerThanProcess } from '../disk/package-maps';
import { importMetaResolve, resolveSync } from '../packages';
import { isPath } from './names';

/** Loads a package that is an ES module, where the host's `require` cannot. */
export type TranspilePackage = (name: string) => unknown;

/** A package is there, and gives no file: its `exports` hide what was asked for, or it is broken. */
export type Refusal = { isHidden: true } | { isHidden: false; filepath: string; problem: string };

type Kind = 'import' | 'require';

type Found = string | Refusal | undefined;

const NODE_EXTENSIONS = ['.js', '.json', '.node'];

interface PlugAndPlay {
  resolveToUnqualified(name: string, issuer: string): string | null;
}

/**
 * Package folders that were looked for and not there. Node remembers that their package.json is
 * missing, so once one is installed it would ignore its `main` and `exports`.
 */
const onceMissing = new Set<string>();

function findInPlugAndPlay(name: string, issuer: string): string | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PlugAndPlay | null };
  try {
    return findPnpApi?.(issuer)?.resolveToUnqualified(name, issuer) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Node does not say where it has looked, and a watcher has to know. */
const isWatched = () => currentFootprint() !== undefined;

/**
 * Finds files as seen from one real folder. Node's resolver is asked first. It never forgets an
 * answer or a miss, so its answer is checked against the disk, and a miss gets a second opinion.
 */
export class FileFinder {
  readonly #require: NodeJS.Require;
  readonly #kinds: Kind[];
  readonly #lookupFolders: readonly string[];

  constructor(
    readonly folder: string,
    readonly extensions: readonly string[],
    readonly transpile: TranspilePackage,
    readonly prefer: Kind = 'require',
  ) {
    this.#kinds = prefer === 'import' ? ['import', 'require'] : ['require', 'import'];
    this.#require = createRequire(join(folder, 'config'));
    this.#lookupFolders = this.#require.resolve.paths('any-package') ?? [];
  }

  /** The real path of the file that `id` names. `only` are the extensions to try, in place of all. */
  find(id: string, only?: readonly string[]): Found {
    if (id === '' || id.includes('\0')) return undefined;
    only &&= only.map((extension) => extension.replace(/^\.?/, '.'));
    if (id.startsWith('file:')) return this.#findUrl(id, only);
    if (isPath(id))
      return this.#findPath(resolve(this.folder, id) + (endsInFolder(id) ? sep : ''), only);
    if (!id.startsWith('#')) return this.#findInPackage(id, only);
    const scope = packageAround(this.folder);
    return (
      (scope &&
        (mappedAnew(scope.folder, id, this.#kinds) ??
          (this.prefer === 'import' ? undefined : this.#askNode(id)))) ??
      this.#askExports(id, this.folder)
    );
  }

  #findUrl(url: string, only?: readonly string[]): Found {
    try {
      return this.#findPath(fileURLToPath(url), only);
    } catch {
      return undefined;
    }
  }

  #findPath(path: string, only?: readonly string[]): Found {
    if (isFile(path)) return realPath(path);
    if (only) return this.#tryExtensions(path, only);
    const answer = isWatched() ? undefined : this.#askNode(path);
    if (answer && (answer === realPath(path + extname(answer)) || isInside(answer, realPath(path))))
      return answer;
    return (
      this.#tryExtensions(path, NODE_EXTENSIONS) ??
      this.#tryExtensions(path, this.extensions) ??
      missingMain(path)
    );
  }

  #findInPackage(id: string, only?: readonly string[]): Found {
    const answer = isWatched() || this.prefer === 'import' ? undefined : this.#askNode(id);
    const { name, subpath } = splitPackageName(id);
    const isSound = (root: string, real = root) =>
      answer !== undefined && isInside(answer, real) && !onceMissing.has(root);
    if (!only && isSound(`${this.#lookupFolders[0]}${sep}${name}`)) return answer;

    // A package that names itself comes before any that is installed.
    const scope = packageAround(this.folder);
    if (scope?.manifest.name === name && scope.manifest.exports != null) {
      return (
        mappedAnew(scope.folder, `.${subpath}`, this.#kinds) ??
        (isSound(scope.folder) ? answer : this.#findExported(scope.folder, scope.manifest, id))
      );
    }

    const roots = process.versions.pnp
      ? [findInPlugAndPlay(name, join(this.folder, '/')) ?? []].flat()
      : this.#lookupFolders.map((folder) => join(folder, name));
    // Node's extensions in a folder further up come before ours in a nearer one.
    let second: Found;
    for (const root of roots) {
      const path = root + subpath + (endsInFolder(id) ? sep : '');
      if (!statOf(root)?.isDirectory()) {
        onceMissing.add(root);
        // A lone file in node_modules is a package too.
        const lone =
          subpath === '' && ['', ...(only ?? NODE_EXTENSIONS)].map((it) => root + it).find(isFile);
        if (lone) return realPath(lone);
        continue;
      }
      const realRoot = realPath(root) ?? root;
      // The package.json of a linked package is edited like any other of the project's files.
      const isEdited = !isInPackage(realRoot + sep) && isNewerThanProcess(realRoot);
      const mapped = isEdited && mappedAnew(realRoot, `.${subpath}`, this.#kinds);
      if (mapped) return mapped;
      if (!only && !isEdited && isSound(root, realRoot)) return answer;
      const manifest = manifestOf(realRoot);
      if (manifest?.exports != null)
        return isSound(root, realRoot) ? answer : this.#findExported(realRoot, manifest, id);

      const found = this.#tryExtensions(path, only ?? NODE_EXTENSIONS);
      if (found) return found;
      if (!only) second ??= this.#tryExtensions(path, this.extensions);
      const broken = missingMain(path);
      if (broken) return second ?? broken;
    }
    return second ?? (only ? undefined : answer);
  }

  /** A package may name itself. Asked that way, no answer cached for an old symlink gets in. */
  #findExported(root: string, manifest: PlainObject, id: string): Found {
    const { subpath } = splitPackageName(id);
    const { name, exports } = manifest;
    // A pattern in `exports` promises no file, but an entry of its own does.
    const isPromised = subpath === '' || getOwn(exports, `.${subpath}`) != null;
    const blamed = isPromised ? join(root, 'package.json') : undefined;
    if (typeof name === 'string') return this.#askExports(name + subpath, root, blamed);
    // By its folder's name, the resolver would not find a package that is in NODE_PATH.
    return (
      mappedIn(root, manifest, `.${subpath}`, this.#kinds) ??
      this.#askExports(id, this.folder, blamed)
    );
  }

  /** Follows `exports` and `imports`. A dual package gives the file that is preferred. */
  #askExports(id: string, folder: string, blamed?: string): Found {
    const { moduleResolve } = importMetaResolve(this.transpile);
    const base = pathToFileURL(join(folder, 'package.json'));
    // The resolver reads its argument as a URL.
    const specifier = id.replace(/(?<=\/.*)[%#?]/gs, encodeURIComponent);
    let refusal: Refusal | undefined;
    for (const kind of this.#kinds) {
      try {
        return fileURLToPath(moduleResolve(specifier, base, conditionsFor(kind), false));
      } catch (error) {
        const { url } = error as { url?: string };
        if (url && isWatched()) statOf(fileURLToPath(url));
        if (codeOf(error) === 'ERR_PACKAGE_PATH_NOT_EXPORTED') refusal ??= { isHidden: true };
        else if (blamed && (!refusal || refusal.isHidden)) {
          const problem = url
            ? `its "exports" name ${fileURLToPath(url)}, which is no file`
            : messageOf(error);
          refusal = { isHidden: false, filepath: blamed, problem };
        }
      }
    }
    return id.startsWith('#') ? undefined : refusal;
  }

  #askNode(id: string): string | undefined {
    try {
      const answer = this.#require.resolve(id);
      return isAbsolute(answer) ? realPath(answer) : undefined;
    } catch {
      return undefined;
    }
  }

  #tryExtensions(path: string, extensions: readonly string[]): string | undefined {
    try {
      return realPath(
        resolveSync()(path, { basedir: this.folder, extensions, packageFilter, isFile }),
      );
    } catch (error) {
      if (codeOf(error) === 'MISSING_DEPENDENCY') throw error;
      return undefined;
    }
  }
}

/** To Node, a `main` of `.` is first a file beside the folder, as any other path is. */
function packageFilter(manifest: PackageJSON, folder: string): PackageJSON {
  const isItself = manifest.main === '.' || manifest.main === './';
  return isItself ? { main: `../${basename(folder)}` } : manifest;
}

/** Where `exports` or `imports` lead now, if both resolvers may remember an older package.json. */
function mappedAnew(folder: string, name: string, kinds: Kind[]): string | undefined {
  const manifest = isNewerThanProcess(folder) && manifestOf(folder);
  return manifest ? mappedIn(folder, manifest, name, kinds) : undefined;
}

function mappedIn(
  folder: string,
  manifest: PlainObject,
  name: string,
  kinds: Kind[],
): string | undefined {
  const target = kinds.map((kind) => followMap(manifest, name, kind)).find(Boolean);
  const path = target && target.startsWith('./') && join(folder, target);
  return path && isFile(path) ? realPath(path) : undefined;
}

function isInside(file: string, folder: string | undefined): boolean {
  return folder !== undefined && file.startsWith(folder + sep);
}

function manifestOf(folder: string): PlainObject | undefined {
  try {
    return readManifest(folder);
  } catch (cause) {
    fail('LOAD_FAILED', `The package is broken: ${messageOf(cause)}`, {
      filepath: join(folder, 'package.json'),
      cause,
    });
  }
}

/** A folder that gave no file is broken if it names one. */
function missingMain(folder: string): Refusal | undefined {
  const main = manifestOf(folder)?.main;
  if (typeof main !== 'string' || main === '') return undefined;
  const problem = `its "main" names ${join(folder, main)}, which is no file`;
  return { isHidden: false, filepath: join(folder, 'package.json'), problem };
}
