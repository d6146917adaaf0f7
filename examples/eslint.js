// ESLint 8's `extends`, as presetry options. Hand them to exConfig, loadConfig or --options.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import js from '@eslint/js';

/** `react` is eslint-plugin-react, `@s` is @s/eslint-plugin, and `@s/a` is @s/eslint-plugin-a. */
function pluginPackage(name) {
  if (name.includes('eslint-plugin')) return name;
  if (!name.startsWith('@')) return `eslint-plugin-${name}`;
  return name.includes('/') ? name.replace('/', '/eslint-plugin-') : `${name}/eslint-plugin`;
}

/** Answers the names that are not packages: `eslint:recommended`, `plugin:react/recommended`. */
function lookup({ id, dirname }) {
  if (id === 'eslint:recommended') return { value: js.configs.recommended };
  if (id === 'eslint:all') return { value: js.configs.all };

  const [, plugin, config] = /^plugin:(.+)\/([^/]+)$/.exec(id) ?? [];
  if (!plugin) return undefined;
  const require = createRequire(join(dirname, 'config'));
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

export default {
  presets: 'extends',
  // To ESLint a config's plugins are only names.
  plugins: false,
  processor: 'overlay',
  overrides: {
    extends: { resolve: { prefix: 'eslint-config' }, lookup },
    rules: { overrides: { '*': { processor: mergeRule } } },
    plugins: { processor: 'arrayUnique' },
    overrides: { processor: 'arrayPush' },
    ignorePatterns: { processor: 'arrayPush' },
  },
};
