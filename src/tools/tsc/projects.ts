// Which project holds a file, as TypeScript's language server decides.
import { existsSync } from 'node:fs';
import { dirname as folderOf, extname, join, resolve } from 'node:path';
import { loadConfig } from '../../index';
import { foldersFrom, isMatch, pathFrom } from '../project';
import type { Setup } from '../tool';
import { listOf, remembering } from '../values';
import { optionsWith, type TsConfig } from './options';

export interface Project {
  /** The config files of the projects that it refers to. */
  references: string[];
  holds(file: string): boolean | Promise<boolean>;
}

/** A reference names a config file, or its folder. */
export const configAt = (path: string) =>
  resolve(path, path.endsWith('.json') ? '' : 'tsconfig.json');

export const referencesOf = ({ references }: TsConfig, config: string) =>
  listOf(references).map((it) => configAt(resolve(folderOf(config), String(it.path))));

/** The configs that may hold the files of a folder, nearest first. */
export function configsAbove(folder: string): string[] {
  return foldersFrom(folder).flatMap(
    (it) => ['tsconfig.json', 'jsconfig.json'].map((name) => join(it, name)).find(existsSync) ?? [],
  );
}

/** The first of `configs` that holds the file. A project leaves a file to one that it refers to. */
async function projectOf(
  file: string,
  configs: string[],
  read: (config: string) => Promise<Project>,
  seen = new Set<string>(),
): Promise<string | undefined> {
  for (const config of configs) {
    if (seen.has(config) || !existsSync(config)) continue;
    seen.add(config);
    const project = await read(config);
    const inner = await projectOf(file, project.references, read, seen);
    if (inner ?? (await project.holds(file))) return inner ?? config;
  }
  return undefined;
}

/** Other files, such as `.vue`, are for a wrapper such as vue-tsc, which takes those that `include` names. */
const isForTsc = (file: string) => /(?:\.[cm]?[jt]sx?|\.json)$/.test(file) || extname(file) === '';

/** For a file that is not there yet or is not for tsc, and for when TypeScript is not installed. */
export function includes(project: TsConfig, folder: string, file: string): boolean {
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

/** What the installed TypeScript finds in a config: the files that it lists, and the configs that it refers to. */
export type ContentOf = (config: string) => { files: Set<string>; references: string[] };

export function projectsOf({ cwd, config, dataOnly, role }: Setup, contentOf?: ContentOf) {
  const ourReading = remembering(async (path: string) => {
    const result = await loadConfig({ ...optionsWith(path), cwd, dataOnly }).catch(() => undefined);
    return (result?.config ?? {}) as TsConfig;
  });
  const projectIn = remembering(async (path: string): Promise<Project> => {
    const content = contentOf?.(path);
    return {
      references: role ? [] : (content?.references ?? referencesOf(await ourReading(path), path)),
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
  return { configFor, holderOf, projectIn };
}
