// .eslintrc files.
import { existsSync } from 'node:fs';
import { dirname as folderOf, extname, join } from 'node:path';
import { from, loadConfig, mergeWith } from '../../index';
import { installed, requireFrom } from '../installation';
import { foldersFrom, ignoreFile, isMatchOfNameOrPath, pathFrom } from '../project';
import {
  fileStatus,
  type FileStatus,
  type Match,
  type Options,
  type Result,
  type Settings,
  type Setup,
} from '../tool';
import { listOf, NO_CONVENTIONS, remembering } from '../values';
import { FLAT_PLACES, RC_PLACES } from './kind';
import { rules } from './rules';

const PLACES = [...RC_PLACES, 'package.json'];

/** `react` is eslint-plugin-react, `@s` is @s/eslint-plugin, and `@s/a` is @s/eslint-plugin-a. */
export function pluginPackage(name: string): string {
  if (name.includes('eslint-plugin')) return name;
  if (!name.startsWith('@')) return `eslint-plugin-${name}`;
  return name.includes('/') ? name.replace('/', '/eslint-plugin-') : `${name}/eslint-plugin`;
}

/** To ESLint, `!a` takes nothing back: it is one more pattern, which matches all but `a`. */
const match: Match = ({ section, file, root }) => {
  const [files, excluded] = [
    listOf(section.files as string),
    listOf(section.excludedFiles as string),
  ];
  // Nor does `[id]` name a folder of that name.
  if (![...files, ...excluded].some((it) => /^!|\[/.test(it))) return undefined;
  const matches = (pattern: string) => isMatchOfNameOrPath(pattern, pathFrom(root, file));
  return files.some(matches) && !excluded.some(matches);
};

/** `@rushstack/eslint-patch`, which eslint-config-next loads, throws unless ESLint's own code requires it. */
function loadPatch(cwd: string, eslintFolder: string): void {
  const config = installed('eslint-config-next/package.json', cwd);
  const patch = installed(
    '@rushstack/eslint-patch/modern-module-resolution',
    config ? folderOf(config) : cwd,
  );
  const loader = installed('@eslint/eslintrc', eslintFolder);
  if (patch && loader) requireFrom(cwd).cache[loader]?.require(patch);
}

const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/;

/** Of a folder, ESLint takes the JavaScript, and what a section names by more than a final `*`. */
const isMatched = (file: string, { layers }: Result) =>
  file.endsWith('.js') ||
  layers.some(({ files }) => listOf<string>(files as string).some((it) => !it.endsWith('*')));

export function eslintrc({ cwd, config, dataOnly, installation }: Setup) {
  const eslintFolder = installation?.folder ?? cwd;
  if (installation && !dataOnly) loadPatch(cwd, eslintFolder);

  /** Answers the names that are not packages: `eslint:recommended`, `plugin:react/recommended`. */
  function lookup({ id, dirname }: { id: string; dirname: string }) {
    const [, own] = /^eslint:(recommended|all)$/.exec(id) ?? [];
    const [, plugin, name = own] = /^plugin:(.+)\/([^/]+)$/.exec(id) ?? [];
    if (!name) return undefined;
    const [wanted, folder] = plugin
      ? [pluginPackage(plugin), dirname]
      : ['@eslint/js', eslintFolder];
    const filepath = installed(wanted, folder) ?? installed(wanted, cwd);
    // Before 8.35, ESLint had its two configs in files of its own.
    if (!filepath && own && installation) return `${eslintFolder}/conf/eslint-${own}.js`;
    if (!filepath) throw new Error(`"${id}" needs the package ${wanted}, which is not installed.`);
    // presetry refuses the file, as it does any code.
    if (dataOnly) return filepath;
    const value = (requireFrom(cwd)(filepath) as { configs?: Settings }).configs?.[name];
    if (!value) throw new Error(`${wanted} has no config named "${name}".`);
    return { value, filepath };
  }

  const common: Options = {
    name: 'eslint',
    ...NO_CONVENTIONS,
    presets: 'extends',
    sections: { ignores: 'excludedFiles', match },
    // ESLint merges lists item by item, as lodash does.
    processor: mergeWith(),
    overrides: {
      extends: { resolve: { prefix: 'eslint-config' }, lookup },
      rules,
      plugins: { processor: 'arrayUnique' },
      parser: {
        preprocessor: ({ value, dirname }) =>
          typeof value === 'string'
            ? (installed(value, dirname) ?? installed(value, eslintFolder) ?? value)
            : null,
      },
      ignorePatterns: { processor: 'arrayPush' },
    },
  };
  const sourceIn = (folder: string) =>
    from.search({ places: PLACES, packageKey: 'eslintConfig', start: folder, stopDir: folder });

  /** The folders with a config, from the top down. `root: true` ends the search, even if it is inherited. */
  const cascadeOf = remembering(async (folder: string): Promise<string[]> => {
    const [, parent] = foldersFrom(folder);
    const above = async () => (parent ? await cascadeOf(parent) : []);
    if (!PLACES.some((name) => existsSync(join(folder, name)))) return await above();
    const alone = { ...common, sources: [sourceIn(folder)], cwd, dataOnly, trace: true };
    // A config that does not load is the last, so that its error is the one to be shown.
    const result = await loadConfig(alone).catch(() => undefined);
    if (!result || result.get('root') === true) return [folder];
    return [...(await above()), ...(result.filepath ? [folder] : [])];
  });

  // With no ESLint to choose the kind of config, a flat one has been looked for too.
  const lookedFor = installation ? PLACES : [...PLACES, ...FLAT_PLACES];
  const optionsWith = remembering((folders: string): Options => {
    const found =
      folders === ''
        ? [from.search({ places: lookedFor, packageKey: 'eslintConfig' })]
        : folders.split('\0').map(sourceIn);
    return {
      ...common,
      sources: [
        ...(config ? [from.file(config, { root: cwd })] : found),
        ignoreFile('.eslintignore', 'ignorePatterns'),
      ],
      ignore: { defaults: ['.*', '!.eslintrc.*', 'node_modules/'], key: 'ignorePatterns' },
      preprocessor({ value }) {
        const settings = { ...(value as Settings) };
        delete settings.root;
        return settings;
      },
    };
  });

  return {
    optionsFor: async (file: string | undefined) =>
      optionsWith(config ? '' : (await cascadeOf(file ? folderOf(file) : cwd)).join('\0')),
    statusOf(file: string, result: Result): FileStatus {
      // `--ext` may bring in any file.
      const mayBeNamed =
        SCRIPT.test(file) || result.layers.some(({ files }) => files !== undefined);
      const isOnlyIfNamed = !isMatched(file, result) && mayBeNamed;
      return {
        ...fileStatus(result.ignored, isOnlyIfNamed || isMatched(file, result)),
        isOnlyIfNamed,
      };
    },
  };
}

/** The processor that a section names, as `markdown/markdown`, or that a plugin has for the file's extension. */
export function processorFor(file: string, ours: Settings, cwd: string): unknown {
  const [, plugin, name = extname(file)] = /^(.+)\/([^/]+)$/.exec(String(ours.processor)) ?? [];
  return (plugin ? [plugin] : listOf(ours.plugins as string[]))
    .map((it) => processorsIn(installed(pluginPackage(it), cwd))?.[name])
    .find(Boolean);
}

const processorsIn = remembering((plugin: string | undefined) =>
  plugin === undefined
    ? undefined
    : (requireFrom(plugin)(plugin) as { processors?: Settings }).processors,
);
