// TypeScript 5 and 6, through their API.
import { existsSync, readFileSync } from 'node:fs';
import { requireFrom } from '../installation';
import type { Installation, Settings } from '../tool';
import { remembering } from '../values';
import { type Compiler, findingOf, INNER_KEYS, isOfConfig } from './compiler';
import { STRICT_FAMILY } from './implied';

interface Diagnostic {
  code: number;
  messageText: unknown;
  start?: number;
  file?: {
    fileName: string;
    getLineAndCharacterOfPosition(at: number): { line: number; character: number };
  };
}

interface Declaration {
  name: string;
  type: string | Map<string, unknown>;
  element?: Declaration;
  defaultValueDescription?: unknown;
  isCommandLineOnly?: boolean;
}

interface Program {
  getOptionsDiagnostics(): Diagnostic[];
  getGlobalDiagnostics(): Diagnostic[];
}

interface Host {
  getSourceFile(name: string, version: unknown): unknown;
}

interface Api {
  createCompilerHost(options: Settings): Host;
  createSourceFile(name: string, text: string, version: unknown): unknown;
  createProgram(parts: object): Program;
  sys: object;
  getParsedCommandLineOfConfigFile(
    path: string,
    more: undefined,
    host: object,
  ): { options: Settings; fileNames: string[]; projectReferences?: { path: string }[] } | undefined;
  getConfigFileParsingDiagnostics(parsed: object): Diagnostic[];
  flattenDiagnosticMessageText(text: unknown, lineEnd: string): string;
  optionDeclarations: Declaration[];
  /** From 5.4. */
  computedOptions?: Record<string, { computeValue(options: Settings): unknown }>;
}

/** Before 5.4, each option that is worked out from others has a function of its own. */
const GETTERS = {
  allowJs: 'getAllowJSCompilerOption',
  allowSyntheticDefaultImports: 'getAllowSyntheticDefaultImports',
  declaration: 'getEmitDeclarations',
  esModuleInterop: 'getESModuleInterop',
  incremental: 'isIncrementalCompilation',
  isolatedModules: 'getIsolatedModules',
  module: 'getEmitModuleKind',
  moduleDetection: 'getEmitModuleDetectionKind',
  moduleResolution: 'getEmitModuleResolutionKind',
  preserveConstEnums: 'shouldPreserveConstEnums',
  resolveJsonModule: 'getResolveJsonModule',
  resolvePackageJsonExports: 'getResolvePackageJsonExports',
  resolvePackageJsonImports: 'getResolvePackageJsonImports',
  target: 'getEmitScriptTarget',
  useDefineForClassFields: 'getUseDefineForClassFields',
};

function computedBy(ts: Api, options: Settings): [name: string, value: unknown][] {
  if (ts.computedOptions)
    return Object.entries(ts.computedOptions).map(([name, it]) => [name, it.computeValue(options)]);
  const getters = ts as unknown as Partial<Record<string, (options: Settings) => unknown>>;
  return Object.entries(GETTERS)
    .map(([name, getter]): [string, unknown] => [name, getters[getter]?.(options)])
    .filter(([, value]) => value !== undefined);
}

/** TypeScript keeps a choice as a number, and a library as the name of its file. */
function spelt(value: unknown, { type, element }: Partial<Declaration> = {}): unknown {
  if (Array.isArray(value)) return value.map((it) => spelt(it, element));
  return type instanceof Map ? ([...type].find(([, it]) => it === value)?.[0] ?? value) : value;
}

/** A default that depends on something is described in a sentence, which is an object. */
function defaultOf({ defaultValueDescription: it, isCommandLineOnly }: Declaration): unknown {
  if (isCommandLineOnly || typeof it === 'object') return undefined;
  return typeof it === 'string' ? it.replaceAll('`', '') : it;
}

/** The libraries that have the types which the checker cannot do without. That of the browser has none. */
const isLibrary = (name: string) => /\/lib(?!\.dom|\.webworker)(?:\.[\w.]+)?\.d\.ts$/.test(name);

/** Every project of a workspace reads the same ones. */
const librariesOf = remembering((ts: Api) =>
  remembering((name: string) => ts.createSourceFile(name, readFileSync(name, 'utf8'), ESNEXT)),
);
const ESNEXT = 99;

export function classicCompiler({ seenFrom }: Installation): Compiler {
  const ts = requireFrom(seenFrom)('typescript') as Api;
  const declarations = new Map(ts.optionDeclarations.map((it) => [it.name, it]));
  const inWords = (options: Settings) =>
    Object.fromEntries(
      Object.entries(options)
        .filter(([name, value]) => value !== undefined && !INNER_KEYS.includes(name))
        .map(([name, value]) => [name, spelt(value, declarations.get(name))]),
    );
  const parse = remembering((config: string) => {
    function onUnRecoverableConfigFileDiagnostic({ messageText }: Diagnostic) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
    }
    return ts.getParsedCommandLineOfConfigFile(config, undefined, {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic,
    });
  });

  const described = ({ code, messageText, file, start = 0 }: Diagnostic) => ({
    code,
    text: ts.flattenDiagnosticMessageText(messageText, '\n'),
    fileName: file?.fileName,
    startPosition: file?.getLineAndCharacterOfPosition(start),
  });

  return {
    faultsOf(config, readsLibraries) {
      const { options = {}, fileNames: rootNames = [], projectReferences } = parse(config) ?? {};
      const usual = ts.createCompilerHost(options);
      const programWith = (getSourceFile: Host['getSourceFile']) =>
        ts.createProgram({
          rootNames,
          options,
          projectReferences,
          host: { ...usual, getSourceFile },
        });
      // What the sources hold is not the question, so each is taken to be empty.
      const program = programWith((name, version) => {
        if (readsLibraries && isLibrary(name)) return librariesOf(ts)(name);
        return existsSync(name) ? ts.createSourceFile(name, '', version) : undefined;
      });
      const found = program.getOptionsDiagnostics();
      // A source may bring the global types in itself, so only the real ones can confirm that they are missing.
      const mayLackTypes =
        readsLibraries && found.length === 0 && program.getGlobalDiagnostics().length > 0;
      const all = mayLackTypes
        ? programWith((...it) => usual.getSourceFile(...it)).getGlobalDiagnostics()
        : found;
      return all.map(described).filter(isOfConfig).map(findingOf);
    },
    parse(config) {
      const parsed = parse(config) ?? { options: {}, fileNames: [] };
      const errors = ts.getConfigFileParsingDiagnostics(parsed).map(described).map(findingOf);
      const references = parsed.projectReferences?.map(({ path }) => path) ?? [];
      const { options, fileNames } = parsed;
      return {
        options: inWords(options),
        pathsBase: options.pathsBasePath,
        fileNames,
        references,
        errors,
      };
    },
    inForce(config) {
      const options = (config && parse(config)?.options) || {};
      const defaults = ts.optionDeclarations.map((it) => [it.name, defaultOf(it)]);
      const strict = [...STRICT_FAMILY, 'alwaysStrict']
        .filter((it) => declarations.has(it))
        .map((it) => [it, options.strict ?? false]);
      const computed = computedBy(ts, options);
      return {
        ...inWords(Object.fromEntries([...defaults, ...strict, ...computed]) as Settings),
        ...inWords(options),
      };
    },
  };
}
