// Finds the file that a module imports, from the disk as it is now. Node's own resolver remembers each
// package.json and symlink for good, does not say where it looked, and knows nothing of TypeScript.
import { createRequire, isBuiltin, Module } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isInPackage } from '../core/layer';
import { endsInFolder } from '../core/target';
import { isFile, realPath, statOf } from '../disk/files';
import { packageAround, readManifest, splitPackageName } from '../disk/manifest';
import { conditionsFor, followMap, isNewerThanProcess } from '../disk/package-maps';
import { tsconfigPathsFor } from './tsconfig';

export interface Request {
  specifier: string;
  importer: string;
  kind: 'import' | 'require';
  /** Whether TypeScript's ways to name a file are allowed too. */
  isLoose?: boolean;
}

export interface Found {
  /** A real path, or the name of a built-in module. */
  filepath: string;
  /** The query and fragment of the URL, which make a module of their own. */
  suffix?: string;
  /** Whether only TypeScript finds it by that name. */
  isInexact?: boolean;
  /** The real folder of the package that it is in, if that is linked into node_modules. */
  linkedFolder?: string;
  /** The folder whose package.json chose it, if Node may remember an older one. */
  changedFolder?: string;
  /** Whether a symlink of the project's leads to it. */
  isBehindLink?: boolean;
}

/** Gives the file that a path stands for. `isExported` paths come from `exports` or `imports`. */
type Finder = (path: string, isExported?: boolean) => string | undefined;

const NODE_EXTENSIONS = ['.js', '.json', '.node'];
const OTHER_EXTENSIONS = ['.mjs', '.cjs', '.mts', '.cts'];
const SCRIPT_FIRST = ['.js', '.json', '.ts', '.tsx', '.jsx', ...OTHER_EXTENSIONS];
const TYPED_FIRST = ['.ts', '.tsx', '.jsx', '.js', '.json', ...OTHER_EXTENSIONS];

export const needsCompiler = (filepath: string) => /\.(?:[cm]?ts|[jt]sx)$/i.test(filepath);

function asFile(path: string, extensions: string[]): string | undefined {
  if (path.endsWith(sep)) return undefined;
  return [path, ...extensions.map((extension) => path + extension)].find(isFile);
}

function asFolder(path: string, extensions: string[]): string | undefined {
  if (!statOf(path)?.isDirectory()) return undefined;
  const index = (folder: string) =>
    extensions.map((extension) => join(folder, `index${extension}`)).find(isFile);
  const { main } = readManifest(path) ?? {};
  const named = typeof main === 'string' && main !== '' ? resolve(path, main) : undefined;
  return (named && (asFile(named, extensions) ?? index(named))) ?? index(path);
}

function nodeFinder(kind: Request['kind']): Finder {
  return (path, isExported) => {
    if (kind === 'import' || isExported) return asFile(path, []);
    const known = Object.keys((Reflect.get(Module, '_extensions') as object | undefined) ?? {});
    const extensions = known.length > 0 ? known : NODE_EXTENSIONS;
    return asFile(path, extensions) ?? asFolder(path, extensions);
  };
}

/** As in tsx: a name may lack its extension, or have the one that the file would be compiled to. */
function looseFinder(importer: string): Finder {
  return (path) => {
    const isInstalled = isInPackage(path) && !isInPackage(importer);
    const extensions = isInstalled ? SCRIPT_FIRST : TYPED_FIRST;
    const sources = /\.[cm]?jsx?$/.test(path)
      ? [
          path.replace(/js(x?)$/, 'ts$1'),
          path.replace(/\.js$/, '.tsx'),
          path.replace(/\.jsx$/, '.ts'),
        ]
      : [];
    const spellings =
      needsCompiler(importer) && !isInstalled ? [...sources, path] : [path, ...sources];
    return spellings.find(isFile) ?? asFile(path, extensions) ?? asFolder(path, extensions);
  };
}

function foundAt(path: string | undefined, more?: Partial<Found>): Found | undefined {
  const filepath = path && realPath(path);
  if (!filepath) return undefined;
  return { filepath, isBehindLink: filepath !== path && !isInPackage(filepath), ...more };
}

function findPath({ specifier, importer, kind }: Request, find: Finder): Found | undefined {
  const end = endsInFolder(specifier) ? sep : '';
  const path = resolve(dirname(importer), specifier) + end;
  const isUrl =
    specifier.startsWith('file:') ||
    (kind === 'import' && /[%?#]/.test(specifier) && !isFile(path));
  if (!isUrl) return foundAt(find(path));
  const url = new URL(specifier, pathToFileURL(importer));
  return foundAt(find(fileURLToPath(url)), { suffix: url.search + url.hash });
}

/** Follows the `exports` or `imports` of the package in `folder`. */
function findMapped(folder: string, name: string, request: Request, find: Finder) {
  const target = followMap(readManifest(folder) ?? {}, name, request.kind);
  if (target === undefined) return undefined;
  if (target.startsWith('./')) return foundAt(find(join(folder, target), true));
  return search({ ...request, specifier: target, importer: join(folder, 'package.json') }, find);
}

const chosenBy = (folder: string, found: Found | undefined): Found | undefined =>
  found && isNewerThanProcess(folder) ? { ...found, changedFolder: folder } : found;

/** The real folder of the installed or linked package that a request names. */
export function packageFolderOf({ specifier, importer }: Request): string | undefined {
  const { name } = splitPackageName(specifier);
  const folders = createRequire(importer).resolve.paths(specifier) ?? [];
  const root = folders.map((it) => join(it, name)).find((it) => statOf(it)?.isDirectory());
  return root && realPath(root);
}

function findInPackage(request: Request, find: Finder): Found | undefined {
  const { specifier, importer, kind } = request;
  const { name, subpath } = splitPackageName(specifier);
  const scope = packageAround(dirname(importer));
  if (specifier.startsWith('#'))
    return scope && chosenBy(scope.folder, findMapped(scope.folder, specifier, request, find));
  if (scope?.manifest.name === name && scope.manifest.exports != null)
    return chosenBy(scope.folder, findMapped(scope.folder, `.${subpath}`, request, find));

  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PlugAndPlay | null };
  const conditions = conditionsFor(kind);
  const fromYarn = findPnpApi?.(importer)?.resolveRequest(specifier, importer, { conditions });
  if (fromYarn) return { filepath: fromYarn };

  const folder = packageFolderOf(request);
  if (!folder) {
    // A lone file in node_modules is a package too.
    const lone = createRequire(importer).resolve.paths(specifier) ?? [];
    return foundAt(lone.map((it) => find(join(it, specifier))).find(Boolean));
  }
  const found =
    readManifest(folder)?.exports != null
      ? findMapped(folder, `.${subpath}`, request, find)
      : foundAt(
          (subpath ? undefined : asFolder(folder, NODE_EXTENSIONS)) ??
            find(folder + (subpath || sep)),
        );
  const link = isInPackage(folder + sep) ? undefined : { linkedFolder: folder, isBehindLink: true };
  return chosenBy(folder, found && { ...found, ...link });
}

export const isPathSpecifier = (specifier: string) =>
  /^(?:\.\.?(?:[/\\]|$)|file:)/.test(specifier) || isAbsolute(specifier);

function search(request: Request, find: Finder): Found | undefined {
  const { specifier } = request;
  if (isBuiltin(specifier)) return { filepath: specifier };
  try {
    return (isPathSpecifier(specifier) ? findPath : findInPackage)(request, find);
  } catch {
    // A broken package.json or a malformed name. Node says what is wrong when it is asked.
    return undefined;
  }
}

export function locate(request: Request): Found | undefined {
  const { specifier, importer, kind, isLoose } = request;
  const exact = search(request, nodeFinder(kind));
  if (!isLoose || isBuiltin(specifier)) return exact;

  const find = looseFinder(importer);
  const isAliased = !isPathSpecifier(specifier) && !isInPackage(importer);
  const aliases = isAliased ? tsconfigPathsFor(specifier, importer, exact === undefined) : [];
  const loose =
    foundAt(aliases.map((path) => find(resolve(path))).find(Boolean)) ??
    search(request, find) ??
    search({ ...request, kind: 'require' }, find);
  return !loose || loose.filepath === exact?.filepath ? exact : { ...loose, isInexact: true };
}

/** Whether `answer`, or Node's failure to give one, comes from what Node remembers and not from the disk. */
export function isOutdated(answer: string | undefined, found: Found): boolean {
  const real = answer && realPath(answer);
  if (real === found.filepath) return false;
  if (!real) return found.changedFolder !== undefined || Boolean(found.isBehindLink);
  // Any other answer is that of a hook.
  if (found.changedFolder && real.startsWith(found.changedFolder + sep)) return true;
  return Boolean(found.isBehindLink) && basename(real) === basename(found.filepath);
}

/** The requests that a text may make. It takes no parser, and errs on the side of too many. */
export function requestsIn(importer: string, text: string, isLoose: boolean): Request[] {
  const found = text.matchAll(/\b(from|import|require)\s*\(?\s*(['"`])([^'"`\n\0]+)\2/g);
  return [...found].flatMap(([, word, , specifier = '']) =>
    isBuiltin(specifier)
      ? []
      : { specifier, importer, isLoose, kind: word === 'require' ? word : 'import' },
  );
}

interface PlugAndPlay {
  resolveRequest(
    request: string,
    issuer: string,
    options: { conditions: Set<string> },
  ): string | null;
}
