// TypeScript 7, which is native. Its API reads a config, and its command tells of implied options and defaults.
import { dirname, resolve } from 'node:path';
import { importInstalled } from '../installation';
import { type Installation, remembering, type Settings } from '../tool';
import {
  type Compiler,
  type Diagnostic,
  findingOf,
  INNER_KEYS,
  type Parsed,
  runTsc,
} from './compiler';
import { STRICT_FAMILY } from './implied';

interface Api {
  parseConfigFile(path: string): {
    options: Settings;
    fileNames: string[];
    projectReferences?: { path: string }[];
    errors?: Diagnostic[];
  };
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

export async function nativeCompiler(installation: Installation, cwd: string): Promise<Compiler> {
  const { seenFrom } = installation;
  const exported = await importInstalled<Exports>('typescript/sync', seenFrom).catch(() =>
    importInstalled<Exports>('typescript/unstable/sync', seenFrom),
  );
  const defaults = {
    ...defaultsInHelp(runTsc(installation, cwd, '--all').replaceAll('\r', '')),
    ...DEFAULTS,
  };

  /** `--showConfig` refuses a config with any error. */
  const shownFor = remembering((config: string): Shown => {
    const text = runTsc(installation, dirname(config), '--showConfig', '--project', config);
    return text.startsWith('{') ? (JSON.parse(text) as Shown) : {};
  });
  // The API of 7.0 gives neither references nor errors.
  const isEarly = installation.version.startsWith('7.0.');

  function spelt(name: string, value: unknown, config: string): unknown {
    if (name === 'lib' && Array.isArray(value))
      return value.map((it) => String(it).replace(/^lib\.|\.d\.ts$/g, ''));
    if (!ENUMS[name] || typeof value !== 'number') return value;
    const member = exported[ENUMS[name]]?.[value];
    return member === undefined
      ? shownFor(config).compilerOptions?.[name]
      : (SPELLINGS[member] ?? member.toLowerCase());
  }

  const parse = remembering((config: string): Parsed => {
    const api = new exported.API({ cwd });
    try {
      const { options, fileNames, projectReferences, errors = [] } = api.parseConfigFile(config);
      const references = (isEarly ? shownFor(config).references : projectReferences) ?? [];
      const own = Object.entries(options).filter(([name]) => !INNER_KEYS.includes(name));
      return {
        options: Object.fromEntries(own.map(([name, value]) => [name, spelt(name, value, config)])),
        fileNames,
        references: references.map(({ path }) => resolve(dirname(config), path)),
        errors: isEarly ? undefined : errors.map(findingOf),
      };
    } finally {
      api.close();
    }
  });

  return {
    parse,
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
