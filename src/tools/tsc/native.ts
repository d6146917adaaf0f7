// TypeScript 7, which is native. Its API reads a config, and its command tells of implied options and defaults.
import { dirname, resolve } from 'node:path';
import { isFile } from '../../disk/files';
import { readText } from '../../disk/read-text';
import { importInstalled } from '../installation';
import type { Finding, Installation, Settings } from '../tool';
import { remembering } from '../values';
import {
  type Compiler,
  type Diagnostic,
  findingOf,
  INNER_KEYS,
  isOfConfig,
  type Parsed,
  runTsc,
} from './compiler';
import { STRICT_FAMILY } from './implied';

/** TypeScript 7.0 gives only an offset, and the rest of a message as a chain. */
type NativeDiagnostic = Diagnostic & { pos?: number; messageChain?: NativeDiagnostic[] };

type Program = Record<
  `get${'ConfigFileParsing' | 'Program' | 'Global'}Diagnostics`,
  () => NativeDiagnostic[]
>;

type OpenProjects = (wish: { openProjects: string[] }) => { getProjects(): { program: Program }[] };

interface Api {
  parseConfigFile(path: string): {
    options: Settings;
    fileNames: string[];
    projectReferences?: { path: string }[];
    errors?: NativeDiagnostic[];
  };
  /** From 7.1. */
  createSnapshot?: OpenProjects;
  updateSnapshot: OpenProjects;
  close(): void;
}

/** What `tsc --showConfig` prints. */
interface Shown {
  compilerOptions?: Settings;
  references?: { path: string }[];
}

type Exports = { API: new (options: object) => Api } & Record<
  string,
  Record<number, string> | undefined
>;

/** The options that it keeps as numbers, and the enums that name those. */
const ENUMS: Partial<Record<string, string>> = {
  jsx: 'JsxEmit',
  module: 'ModuleKind',
  moduleDetection: 'ModuleDetectionKind',
  moduleResolution: 'ModuleResolutionKind',
  newLine: 'NewLineKind',
  target: 'ScriptTarget',
};

/** The members of those that are spelt otherwise in a config. */
const SPELLINGS: Partial<Record<string, string>> = {
  Latest: 'esnext',
  ReactNative: 'react-native',
  ReactJSX: 'react-jsx',
  ReactJSXDev: 'react-jsxdev',
  LineFeed: 'lf',
  CarriageReturnLineFeed: 'crlf',
};

/** Its help describes these in a sentence, or as they would be without the default `moduleResolution`. */
const DEFAULTS = {
  ...Object.fromEntries(STRICT_FAMILY.map((name) => [name, true])),
  allowJs: false,
  declaration: false,
  incremental: false,
  module: 'es2022',
  moduleDetection: 'auto',
  moduleResolution: 'bundler',
  newLine: 'lf',
  resolveJsonModule: true,
  resolvePackageJsonExports: true,
  resolvePackageJsonImports: true,
  useDefineForClassFields: true,
};

/** The defaults in `tsc --all` that are one word. */
function defaultsInHelp(help: string): Settings {
  const found = help.matchAll(/^--(\w+).*\n(?:.+\n)*?default: `?([\w.]+)`?\r?$/gm);
  const valueOf = (text: string): unknown =>
    /^(?:true|false|\d+)$/.test(text) ? JSON.parse(text) : text;
  return Object.fromEntries(
    [...found].flatMap(([, name, text = '']) =>
      text === 'undefined' ? [] : [[name, valueOf(text)]],
    ),
  ) as Settings;
}

const helpOf = remembering((folder: string) =>
  runTsc({ folder }, folder, '--all').replaceAll('\r', ''),
);

const textOf = ({ text, messageChain = [] }: NativeDiagnostic, indent = '  '): string =>
  [text, ...messageChain.map((it) => indent + textOf(it, `${indent}  `))].join('\n');

function findingsIn(diagnostics: NativeDiagnostic[]): Finding[] {
  return diagnostics.filter(isOfConfig).map((it) => {
    const before = it.fileName ? readText(it.fileName).raw.slice(0, it.pos).split('\n') : [];
    const startPosition = it.startPosition ?? {
      line: before.length - 1,
      character: before.at(-1)?.length ?? 0,
    };
    return findingOf({ ...it, text: textOf(it), startPosition });
  });
}

/** It reads the configs through this process, which may be serving drafts. `useDisk` leaves a file to itself. */
function fileSystemWith(useDisk: unknown) {
  const isConfig = (path: string) => /(?<!\/package)\.json$/.test(path) && isFile(path);
  const others = 'directoryExists getAccessibleEntries realpath stat writeFile removeFile'.split(
    ' ',
  );
  return {
    ...(useDisk !== undefined && Object.fromEntries(others.map((name) => [name, useDisk]))),
    fileExists: (path: string) => isConfig(path) || useDisk,
    readFile: (path: string) => (isConfig(path) ? readText(path).raw : useDisk),
  };
}

export async function nativeCompiler(installation: Installation, cwd: string): Promise<Compiler> {
  const { seenFrom } = installation;
  // The API of 7.0 gives neither references nor errors.
  const isEarly = installation.version.startsWith('7.0.');
  const part = <T>(name: string) =>
    importInstalled<T>(`typescript/${name}`, seenFrom).catch(() =>
      importInstalled<T>(`typescript/unstable/${name}`, seenFrom),
    );
  const exported = await part<Exports>('sync');
  const fs = fileSystemWith((await part<{ serverFS?: Settings }>('fs')).serverFS?.useOS);
  const defaults = { ...defaultsInHelp(helpOf(installation.folder)), ...DEFAULTS };

  /** `--showConfig` refuses a config with any error. */
  const shownFor = remembering((config: string): Shown => {
    const text = runTsc(installation, dirname(config), '--showConfig', '--project', config);
    return text.startsWith('{') ? (JSON.parse(text) as Shown) : {};
  });

  function spelt(name: string, value: unknown, config: string): unknown {
    if (name === 'lib' && Array.isArray(value))
      return value.map((it) => String(it).replace(/^lib\.|\.d\.ts$/g, ''));
    if (!ENUMS[name] || typeof value !== 'number') return value;
    const member = exported[ENUMS[name]]?.[value];
    return member === undefined
      ? shownFor(config).compilerOptions?.[name]
      : (SPELLINGS[member] ?? member.toLowerCase());
  }

  function withApi<T>(step: (api: Api) => T): T {
    const api = new exported.API({ cwd, fs });
    try {
      return step(api);
    } finally {
      api.close();
    }
  }

  function diagnosticsOf(config: string, get: (program: Program) => NativeDiagnostic[]): Finding[] {
    return withApi((api) => {
      const wish = { openProjects: [config] };
      const [project] = (api.createSnapshot?.(wish) ?? api.updateSnapshot(wish)).getProjects();
      return project ? findingsIn(get(project.program)) : [];
    });
  }

  const parse = remembering((config: string): Parsed => {
    const { options, fileNames, projectReferences, errors } = withApi((api) =>
      api.parseConfigFile(config),
    );
    const references = (isEarly ? shownFor(config).references : projectReferences) ?? [];
    const own = Object.entries(options).filter(([name]) => !INNER_KEYS.includes(name));
    return {
      options: Object.fromEntries(own.map(([name, value]) => [name, spelt(name, value, config)])),
      pathsBase: options.pathsBasePath,
      fileNames,
      references: references.map(({ path }) => resolve(dirname(config), path)),
      errors: isEarly
        ? diagnosticsOf(config, (program) => program.getConfigFileParsingDiagnostics())
        : findingsIn(errors ?? []),
    };
  });

  return {
    parse,
    faultsOf: (config, readsLibraries) =>
      diagnosticsOf(config, (program) => {
        const found = program.getProgramDiagnostics();
        if (!readsLibraries || found.length > 0) return found;
        // It counts the lack of inputs among these, which parsing has said already.
        return program.getGlobalDiagnostics().filter(({ code }) => code < 5000);
      }),
    inForce(config) {
      if (!config) return defaults;
      const { options } = parse(config);
      // `--showConfig` leaves out what `strict` implies.
      const strict = Object.fromEntries(
        STRICT_FAMILY.map((name) => [name, options.strict ?? true]),
      );
      return { ...defaults, ...strict, ...shownFor(config).compilerOptions, ...options };
    },
  };
}
