// Finds the file that a module imports. Node's answer comes first; TypeScript allows more.
import { createRequire, isBuiltin, Module } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { conditionsFor } from '../../core/conditions';
import { isFile, isInPackage, realPath, statOf } from '../../core/files';
import { currentFootprint, withFootprint } from '../../core/footprint';
import { lazyPackage } from '../../core/lazy';
import { transpilePackage } from '..';
import { Tsconfig } from './tsconfig';

const importMetaResolve = lazyPackage<typeof import('import-meta-resolve')>(
  'import-meta-resolve',
  () => require('import-meta-resolve'),
  () => transpilePackage('import-meta-resolve'),
);

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.json', '.ts', '.tsx', '.mts', '.cts', '.jsx'];

export interface Target {
  /** A real path, or the name of a built-in module. */
  id: string;
  /** Whether Node's `import` finds it too. */
  isExact: boolean;
}

let mainScript: string | undefined;

/** Whether a file is the project's own. The program that is running, and presetry, are not. */
export function isOfProject(filepath: string): boolean {
  mainScript ??= realpathOf(process.argv[1]);
  const isOurs =
    typeof __dirname === 'string' &&
    basename(__dirname) === 'dist' &&
    dirname(filepath) === __dirname;
  return isAbsolute(filepath) && !isInPackage(filepath) && filepath !== mainScript && !isOurs;
}

const realpathOf = (path = '') => withFootprint(undefined, () => (path && realPath(path)) ?? '');

/** Finds files as seen from one module. */
export class Locator {
  #tsconfig: Tsconfig | undefined;

  constructor(readonly importer: string) {}

  get tsconfig(): Tsconfig {
    return (this.#tsconfig ??= new Tsconfig(this.importer));
  }

  /** Throws Node's error for what it cannot find. */
  find(specifier: string, kind: 'import' | 'require'): Target {
    if (isBuiltin(specifier)) return { id: specifier, isExact: true };
    const path = this.#pathOf(specifier, kind);
    if (path !== undefined) {
      const id = this.#tryPath(path) ?? createRequire(this.importer).resolve(path);
      return { id, isExact: isFile(path) };
    }

    let [mapped, trouble]: [{ paths: string[]; isNamed: boolean }?, unknown?] = [];
    try {
      if (!isInPackage(this.importer)) mapped = this.tsconfig.pathsFor(specifier);
    } catch (error) {
      // A broken tsconfig.json matters only if nothing else knows the name.
      trouble = error;
    }
    const viaTsconfig = () => mapped?.paths.map((it) => this.#tryPath(resolve(it))).find(Boolean);
    let id = mapped?.isNamed ? viaTsconfig() : undefined;
    if (id) return { id, isExact: false };
    try {
      return this.#findPackage(specifier, kind);
    } catch (error) {
      if (!(id = viaTsconfig())) throw trouble ?? error;
      return { id, isExact: false };
    }
  }

  #pathOf(specifier: string, kind: 'import' | 'require'): string | undefined {
    if (specifier.startsWith('file:')) return fileURLToPath(specifier);
    if (!/^\.\.?(?:[/\\]|$)/.test(specifier) && !isAbsolute(specifier)) return undefined;
    const path = resolve(dirname(this.importer), specifier);
    const isUrl = kind === 'import' && /[%?#]/.test(specifier) && !isFile(path);
    return isUrl ? fileURLToPath(new URL(specifier, pathToFileURL(this.importer))) : path;
  }

  /** TypeScript is imported with no extension, or with the one that it would be compiled to. */
  #tryPath(path: string): string | undefined {
    const found = [
      path,
      ...EXTENSIONS.map((extension) => path + extension),
      path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
      path.replace(/\.js$/, '.tsx'),
      ...(isFile(join(path, 'package.json'))
        ? []
        : EXTENSIONS.map((extension) => join(path, `index${extension}`))),
    ].find(isFile);
    return found && realPath(found);
  }

  #findPackage(specifier: string, kind: 'import' | 'require'): Target {
    const require = createRequire(this.importer);
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
    if (currentFootprint()) {
      require.resolve
        .paths(specifier)
        ?.find(
          (folder) => (statOf(join(folder, name)), realPath(join(folder, name, 'package.json'))),
        );
    }
    const conditions = conditionsFor(kind);
    const { findPnpApi } = Module as { findPnpApi?: (path: string) => PlugAndPlay | null };
    try {
      const id = findPnpApi?.(this.importer)?.resolveRequest(specifier, this.importer, {
        conditions,
      });
      if (id) return { id, isExact: true };
      if (kind === 'require' && !currentFootprint())
        return { id: require.resolve(specifier), isExact: true };
      const url = importMetaResolve().moduleResolve(
        specifier,
        pathToFileURL(this.importer),
        conditions,
        false,
      );
      return { id: fileURLToPath(url), isExact: true };
    } catch (error) {
      // `lodash/merge` and `#src/a` lack an extension, which only `import` minds.
      const { url } = error as { url?: string };
      try {
        return {
          id: (url && this.#tryPath(fileURLToPath(url))) || require.resolve(specifier),
          isExact: false,
        };
      } catch {
        throw error;
      }
    }
  }
}

interface PlugAndPlay {
  resolveRequest(
    request: string,
    issuer: string,
    options: { conditions: Set<string> },
  ): string | null;
}
