// ESLint 8's .eslintrc files, as presetry options. Hand them to createLoader or --options.
import { createRequire } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import ignore from 'ignore';
import { minimatch } from 'minimatch';
import { from, mergeWith } from 'presetry';

const requireFrom = (dirname) => createRequire(join(dirname, 'config'));
const pathFrom = (folder, path) => relative(folder, path).replaceAll(sep, '/');

/** `react` is eslint-plugin-react, `@s` is @s/eslint-plugin, and `@s/a` is @s/eslint-plugin-a. */
function pluginPackage(name) {
  if (name.includes('eslint-plugin')) return name;
  if (!name.startsWith('@')) return `eslint-plugin-${name}`;
  return name.includes('/') ? name.replace('/', '/eslint-plugin-') : `${name}/eslint-plugin`;
}

/** Answers the names that are not packages: `eslint:recommended`, `plugin:react/recommended`. */
function lookup({ id, dirname }) {
  if (id === 'eslint:recommended' || id === 'eslint:all') {
    const filepath = createRequire(import.meta.url).resolve('@eslint/js');
    return { value: js.configs[id.slice('eslint:'.length)], filepath };
  }

  const [, plugin, config] = /^plugin:(.+)\/([^/]+)$/.exec(id) ?? [];
  if (!plugin) return undefined;
  const require = requireFrom(dirname);
  const filepath = require.resolve(pluginPackage(plugin));
  const value = require(filepath).configs?.[config];
  if (!value) throw new Error(`The plugin "${plugin}" has no config named "${config}".`);
  return { value, filepath };
}

/** A rule that gives only a severity keeps the options that it inherits. */
function mergeRule({ value, current = [] }) {
  const [severity, ...options] = Array.isArray(value) ? value : [value];
  return [severity, ...(options.length > 0 ? options : current.slice(1))];
}

const negates = (it) => (Array.isArray(it) ? it.some(negates) : it[0] === '!');

/** To ESLint, `!a` takes nothing back: it is one more pattern, which matches all but `a`. */
function match({ section: { files = [], excludedFiles = [] }, file, root }) {
  if (!negates(files) && !negates(excludedFiles)) return undefined;
  const matches = (pattern) =>
    minimatch(pathFrom(root, file), pattern.replace(/^\.\//, ''), {
      dot: true,
      matchBase: !pattern.startsWith('./'),
    });
  return [files].flat().some(matches) && ![excludedFiles].flat().some(matches);
}

/** `ignorePatterns` are lines of a .gitignore, each from the folder of its own top config. */
export function isIgnored({ ignorePatterns = [] }, file, cwd = process.cwd()) {
  const lines = ignorePatterns.map(({ pattern, root }) => {
    const folder = pathFrom(cwd, root);
    const [, not, slash, rest] = /^(!?)(\/?)(.*)/.exec(pattern);
    return folder ? `${not}/${folder}${slash || '/**/'}${rest}` : pattern;
  });
  const usual = ['.*', '!.eslintrc.*', '!../', '/**/node_modules/*'];
  return ignore()
    .add([...usual, ...lines])
    .ignores(pathFrom(cwd, resolve(cwd, file)));
}

const places = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((end) => `.eslintrc${end}`);

export default {
  name: 'eslint',
  sources: [
    from.search({ places: [...places, 'package.json'], packageKey: 'eslintConfig', cascade: true }),
  ],
  presets: 'extends',
  // To ESLint a config's plugins are only names.
  plugins: false,
  sections: { ignores: 'excludedFiles', match },
  // ESLint merges lists item by item, as lodash does.
  processor: mergeWith(),
  overrides: {
    extends: { resolve: { prefix: 'eslint-config' }, lookup },
    rules: { processor: 'overlay', overrides: { '*': { processor: mergeRule } } },
    plugins: { processor: 'arrayUnique' },
    parser: { preprocessor: ({ value, dirname }) => value && requireFrom(dirname).resolve(value) },
    ignorePatterns: {
      preprocessor: ({ value, root }) => [value].flat().map((pattern) => ({ pattern, root })),
      processor: 'arrayPush',
    },
  },
};
