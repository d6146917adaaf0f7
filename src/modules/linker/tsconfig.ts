import { dirname, join, resolve } from 'node:path';
import { foldersUp, isFile, noteContent } from '../../core/files';
import { lazyPackage } from '../../core/lazy';
import { readText } from '../../core/read-text';

const library = lazyPackage<typeof import('get-tsconfig')>('get-tsconfig', () =>
  require('get-tsconfig'),
);

/** Sucrase's options for JSX. */
export interface JsxSettings {
  jsxRuntime?: 'automatic';
  jsxImportSource?: string;
  jsxPragma?: string;
  jsxFragmentPragma?: string;
}

/** The nearest tsconfig.json of a file, read when it is first needed. */
export class Tsconfig {
  readonly #path: string | undefined;
  #read: import('get-tsconfig').TsConfigResult | undefined;

  constructor(filepath: string) {
    const places = [...foldersUp(dirname(filepath))].map((folder) => join(folder, 'tsconfig.json'));
    this.#path = places.find(isFile);
  }

  #config() {
    const path = this.#path;
    if (!path || this.#read || !/"(?:paths|baseUrl|extends|jsx)/.test(readText(path).text))
      return this.#read;
    const reads = new Map<string, unknown>();
    try {
      return (this.#read = {
        path,
        config: library().parseTsconfig(path, reads as Map<string, string>),
      });
    } finally {
      // The library tells which files it extends only through the keys of its cache.
      for (const key of reads.keys()) {
        const extended = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
        if (extended) noteContent(resolve(extended));
      }
    }
  }

  /** The paths that a specifier may stand for, and whether an entry of `paths` asks for them by name. */
  pathsFor(specifier: string): { paths: string[]; isNamed: boolean } {
    const config = this.#config();
    const isNamed = Object.keys(config?.config.compilerOptions?.paths ?? {}).some((pattern) => {
      const [start = '', end] = pattern.split('*');
      return end === undefined ? specifier === start : start !== '' && specifier.startsWith(start);
    });
    return { paths: (config && library().createPathsMatcher(config)?.(specifier)) ?? [], isNamed };
  }

  jsx(): JsxSettings {
    const { jsx, jsxImportSource, jsxFactory, jsxFragmentFactory } =
      this.#config()?.config.compilerOptions ?? {};
    if (jsx?.startsWith('react-jsx')) return { jsxRuntime: 'automatic', jsxImportSource };
    return { jsxPragma: jsxFactory, jsxFragmentPragma: jsxFragmentFactory };
  }
}
