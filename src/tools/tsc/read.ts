// tsconfig.json.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname as folderOf, extname, join, resolve } from 'node:path';
import { from, loadConfig, type Path } from '../../index';
import { installed, requireFrom } from '../installation';
import { isMatch, pathFrom } from '../project';
import {
  listOf,
  NO_CONVENTIONS,
  type Options,
  type Overrides,
  remembering,
  type Settings,
  type Setup,
  type Tool,
} from '../tool';
import type { InstalledTsc } from './ask';
import { configAt, configsAbove, type Project, projectOf } from './projects';

interface TsConfig {
  files?: string[];
  include?: string[];
  exclude?: string[];
  references?: { path: string }[];
  compilerOptions?: Settings;
}

const TOP_KEYS =
  'extends files include exclude references watchOptions typeAcquisition compileOnSave'.split(' ');
const PATH_OPTIONS =
  'baseUrl declarationDir outDir outFile rootDir rootDirs tsBuildInfoFile typeRoots';

/** A package stands for the config that its `exports` or its `tsconfig` field names, or else for its tsconfig.json. */
function configOfPackage(id: string, dirname: string): string | undefined {
  const exported = installed(id, dirname);
  if (exported?.endsWith('.json')) return exported;
  const folders = requireFrom(dirname).resolve.paths(id) ?? [];
  const folder = folders.map((it) => join(it, id)).find(existsSync);
  if (!folder) return undefined;
  const manifest = join(folder, 'package.json');
  const { tsconfig = 'tsconfig.json' } = existsSync(manifest)
    ? (JSON.parse(readFileSync(manifest, 'utf8')) as Settings)
    : {};
  return ['', '.json'].map((end) => join(folder, String(tsconfig) + end)).find(existsSync);
}

const paths = (keys: string): Overrides =>
  Object.fromEntries(keys.split(' ').map((key) => [key, { path: 'file' }]));

const optionsWith = (top: string | undefined): Options => ({
  name: 'tsc',
  sources: [top ? from.file(top) : from.search({ places: ['tsconfig.json'] })],
  ...NO_CONVENTIONS,
  presets: 'extends',
  processor: 'replace',
  preprocessor({ value, dirname, root = dirname, config }) {
    const withRoot = (_: string, it: unknown) =>
      typeof it === 'string' ? it.replace(/^\$\{configDir\}/, () => root) : it;
    const layer = JSON.parse(JSON.stringify(value), withRoot) as TsConfig;
    // Only the top config, which is its own `config`, may have references.
    if (config !== value) delete layer.references;
    return layer;
  },
  overrides: {
    extends: {
      resolve: { prefix: false, extensions: ['.json'] },
      lookup({ id, dirname }) {
        if (id[0] !== '.') return configOfPackage(id, dirname);
        // A config that is a symlink extends from the folder of the link.
        const isLinked =
          top && dirname !== folderOf(top) && dirname === folderOf(realpathSync(top));
        return isLinked ? resolve(folderOf(top), id) : undefined;
      },
    },
    ...paths('files include exclude'),
    watchOptions: { processor: 'mergeShallow' },
    compilerOptions: {
      processor: 'mergeShallow',
      overrides: paths(PATH_OPTIONS),
    },
  },
});

/** Other files, such as `.vue`, are for a wrapper such as vue-tsc, which takes those that `include` names. */
const isForTsc = (file: string) => /(?:\.[cm]?[jt]sx?|\.json)$/.test(file) || extname(file) === '';

/** For a file that is not there yet or is not for tsc, and for when TypeScript is not installed. */
function includes(project: TsConfig, folder: string, file: string): boolean {
  const { files, compilerOptions: { allowJs, checkJs, outDir } = {} } = project;
  const { include = files ? [] : [folder], exclude = typeof outDir === 'string' ? [outDir] : [] } =
    project;
  // Only `*` and `?` are special, and a folder stands for all that is in it.
  const covers = (it: string) =>
    isMatch(
      `${pathFrom(folder, it).replace(/[[\]{}()!+@#]/g, '\\$&') || '**'}{,/**}`,
      pathFrom(folder, file),
    );
  const isSource =
    /\.[cm]?tsx?$/.test(file) || (Boolean(allowJs ?? checkJs) && /\.[cm]?jsx?$/.test(file));
  const isListed = include?.some((it) => covers(it) && (isSource || extname(it) === extname(file)));
  return Boolean(files?.includes(file) || (isListed && !exclude?.some(covers)));
}

const CHOICES =
  /^(?:target|module|moduleResolution|moduleDetection|jsx|newLine|lib|importsNotUsedAsValues)$/;
const OTHER_NAMES: Settings = { es6: 'es2015', es7: 'es2016', node: 'node10' };

function usualSpelling([key, name = '', ...rest]: Path, value: unknown): unknown {
  if (key !== 'compilerOptions' || name === '' || rest.length > 0) return value;
  // An earlier presetry saved this inner key of TypeScript's.
  if (value === null || name === 'pathsBasePath') return undefined;
  const usual = (it: unknown) => {
    if (typeof it !== 'string') return it;
    if (PATH_OPTIONS.split(' ').includes(String(name))) return it.replaceAll('\\', '/');
    return CHOICES.test(String(name)) ? (OTHER_NAMES[it.toLowerCase()] ?? it.toLowerCase()) : it;
  };
  return Array.isArray(value) ? value.map(usual) : usual(value);
}

/** These have no one value when they are not set. */
const WHEN_UNSET: Partial<Record<string, string>> = {
  lib: 'takes the libraries of "target", and those of the browser',
  rootDir: 'works it out from the config and its files',
};

export function read({ cwd, config, dataOnly }: Setup, tsc?: InstalledTsc): Tool {
  const optionsOf = remembering(optionsWith);
  const ourReading = remembering(async (path: string) => {
    const result = await loadConfig({ ...optionsOf(path), cwd, dataOnly }).catch(() => undefined);
    return (result?.config ?? {}) as TsConfig;
  });
  const projectIn = remembering(async (path: string): Promise<Project> => {
    const content = tsc?.contentOf(path);
    const written = async () => listOf((await ourReading(path)).references);
    return {
      references:
        content?.references ??
        (await written()).map((it) => configAt(resolve(folderOf(path), String(it.path)))),
      holds: async (file) =>
        content && isForTsc(file) && existsSync(file)
          ? content.files.has(file)
          : includes(await ourReading(path), folderOf(path), file),
    };
  });
  const configsIn = remembering((folder: string) => (config ? [config] : configsAbove(folder)));
  const holderOf = remembering((file: string) =>
    projectOf(file, configsIn(folderOf(file)), projectIn),
  );
  const configFor = async (file: string | undefined) =>
    (file && (await holderOf(file))) ?? configsIn(file ? folderOf(file) : cwd)[0];

  return {
    configFor,
    optionsFor: async (file) => optionsOf(await configFor(file)),
    prefix: 'compilerOptions',
    isTopKey: (key) => TOP_KEYS.includes(key),
    structureKeys: ['extends'],
    selectionKeys: ['files', 'include', 'exclude', 'references'],
    configNames: /^[tj]sconfig\.json$/,
    takesUp: async (file) => (await holderOf(file)) !== undefined,
    usualSpelling,
    // Several names lead to one library, such as `esnext.bigint` and `es2020.bigint`.
    isSame: ([, name], ours, theirs) =>
      name === 'lib' && ours !== undefined && listOf(ours).length === listOf(theirs).length,
    async notes(file) {
      const top = await configFor(file);
      if (!top) return [];
      const name = pathFrom(cwd, top);
      if (file)
        return (await holderOf(file))
          ? []
          : [
              `No project includes ${pathFrom(cwd, file)}: neither ${name} nor its references. tsc checks it only if another file imports it.`,
            ];
      const others = (await projectIn(top)).references.map((it) => pathFrom(cwd, it));
      return others.length > 0
        ? [
            `${name} refers to projects with options of their own: ${others.join(', ')}. Give --file or --config to ask about one.`,
          ]
        : [];
    },
    notesOnKey([key, name = ''], _, result) {
      const instead =
        key === 'compilerOptions' && result.get([key, name]) === undefined && WHEN_UNSET[name];
      return instead ? [`Without "${name}", tsc ${instead}.`] : [];
    },
  };
}
