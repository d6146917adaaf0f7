// .eslintrc files.
import { dirname as folderOf } from 'node:path';
import { from, mergeWith } from '../index';
import { rules } from './eslint-rules';
import { ignoreFile, installed, isMatchOfNameOrPath, pathFrom, requireFrom } from './project';
import { listOf, type Match, type Question, type Settings, type Tool } from './tool';

const PLACES = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((end) => `.eslintrc${end}`);

/** `react` is eslint-plugin-react, `@s` is @s/eslint-plugin, and `@s/a` is @s/eslint-plugin-a. */
function pluginPackage(name: string): string {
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

export function eslintrc({ cwd, dataOnly }: Question, manifest: string | undefined): Tool {
  const eslintFolder = manifest ? folderOf(manifest) : cwd;
  if (manifest && !dataOnly) loadPatch(cwd, eslintFolder);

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
    if (!filepath && own && manifest) return `${eslintFolder}/conf/eslint-${own}.js`;
    if (!filepath) throw new Error(`"${id}" needs the package ${wanted}, which is not installed.`);
    // presetry refuses the file, as it does any code.
    if (dataOnly) return filepath;
    const value = (requireFrom(cwd)(filepath) as { configs?: Settings }).configs?.[name];
    if (!value) throw new Error(`${wanted} has no config named "${name}".`);
    return { value, filepath };
  }

  return {
    options: {
      name: 'eslint',
      sources: [
        from.search({
          places: [...PLACES, 'package.json'],
          packageKey: 'eslintConfig',
          cascade: true,
        }),
        ignoreFile('.eslintignore', 'ignorePatterns'),
      ],
      presets: 'extends',
      // To ESLint a config's plugins are only names.
      plugins: false,
      markers: false,
      sections: { ignores: 'excludedFiles', match },
      ignore: { defaults: ['.*', '!.eslintrc.*', 'node_modules/'], key: 'ignorePatterns' },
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
    },
  };
}
