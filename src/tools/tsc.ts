// tsconfig.json.
import { existsSync } from 'node:fs';
import { dirname as folderOf, extname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { from, loadConfig } from '../index';
import { installed, isMatch, pathFrom, requireFrom } from './project';
import type { Options, Overrides, Question, Settings, Tool } from './tool';

interface Project {
  files?: string[];
  include?: string[];
  exclude?: string[];
  references?: { path: string }[];
  compilerOptions?: Settings;
}

/** The part of TypeScript's API that is asked. */
interface Compiler {
  sys: object;
  getParsedCommandLineOfConfigFile(
    path: string,
    more: undefined,
    host: object,
  ): { options: Settings } | undefined;
  convertCompilerOptionsFromJson(json: Settings, folder: string): { options: Settings };
}

const paths = (keys: string): Overrides =>
  Object.fromEntries(keys.split(' ').map((key) => [key, { path: 'file' }]));

const OPTIONS: Options = {
  name: 'tsc',
  sources: [from.search({ places: ['tsconfig.json'] })],
  presets: 'extends',
  plugins: false,
  markers: false,
  processor: 'replace',
  preprocessor({ value, dirname, root = dirname, config }) {
    const withRoot = (_: string, it: unknown) =>
      typeof it === 'string' ? it.replace(/^\$\{configDir\}/, () => root) : it;
    const layer = JSON.parse(JSON.stringify(value), withRoot) as Project;
    if (layer.compilerOptions?.paths) layer.compilerOptions.pathsBasePath = dirname;
    // Only the top config, which is its own `config`, may have references.
    if (config !== value) delete layer.references;
    return layer;
  },
  overrides: {
    extends: {
      resolve: { prefix: false, extensions: ['.json'] },
      // A package, or a folder in one, stands for its tsconfig.json.
      lookup: ({ id, dirname }) =>
        id[0] === '.'
          ? undefined
          : requireFrom(dirname)
              .resolve.paths(id)
              ?.map((folder) => join(folder, id, 'tsconfig.json'))
              .find(existsSync),
    },
    ...paths('files include exclude'),
    watchOptions: { processor: 'mergeShallow' },
    compilerOptions: {
      processor: 'mergeShallow',
      overrides: paths(
        'baseUrl declarationDir outDir outFile rootDir rootDirs tsBuildInfoFile typeRoots',
      ),
    },
  },
};

function includes(project: Project, folder: string, file: string): boolean {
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

/** The config that includes `file`: the one that `options` finds, or one that it refers to. */
async function projectOf(
  file: string,
  options: Options,
  seen = new Set<string>(),
): Promise<string | undefined> {
  const { config, filepath } = await loadConfig(options);
  if (!filepath || seen.has(filepath)) return undefined;
  seen.add(filepath);
  if (includes(config as Project, folderOf(filepath), file)) return filepath;
  for (const { path } of (config as Project).references ?? []) {
    const other = resolve(folderOf(filepath), path, path.endsWith('.json') ? '' : 'tsconfig.json');
    const found = await projectOf(
      file,
      { ...options, sources: [from.file(other, { optional: true })] },
      seen,
    );
    if (found) return found;
  }
  return undefined;
}

export async function tsc({ cwd, file, config, dataOnly }: Question): Promise<Tool> {
  const sources = config ? [from.file(config)] : OPTIONS.sources;
  const found = file && (await projectOf(file, { ...OPTIONS, sources, cwd, file, dataOnly }));
  const compiler = () => requireFrom(cwd)('typescript') as Compiler;
  return {
    options: found ? { ...OPTIONS, sources: [from.file(found)] } : OPTIONS,
    prefix: 'compilerOptions',
    topKeys: 'extends files include exclude references watchOptions compileOnSave'.split(' '),
    notes: ({ filepath }) =>
      file && filepath && !found
        ? [
            `No project includes ${pathFrom(cwd, file)}: neither ${pathFrom(cwd, filepath)} nor its references. tsc checks it only if another file imports it.`,
          ]
        : [],
    ask({ filepath }) {
      if (!filepath || !installed('typescript', cwd)) return undefined;
      const host = { ...compiler().sys, onUnRecoverableConfigFileDiagnostic() {} };
      return compiler().getParsedCommandLineOfConfigFile(filepath, undefined, host)?.options;
    },
    isSame: (ours, theirs, key) =>
      /^(?:configFilePath|pathsBasePath)$/.test(key) ||
      isDeepStrictEqual(
        compiler().convertCompilerOptionsFromJson({ [key]: ours }, cwd).options[key],
        theirs,
      ),
  };
}
