// ESLint has two kinds of config. This chooses as the installed version does, and asks it too.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { flatConfig, PLACES } from './eslint-flat';
import { eslintrc } from './eslintrc';
import { foldersFrom, installed, requireFrom } from './project';
import { isObject, listOf, type Question, type Settings, type Tool } from './tool';

type Linter = new (options: object) => {
  calculateConfigForFile(file: string): Promise<{ rules?: Settings } | undefined>;
};

const hasFlatConfig = (start: string) =>
  foldersFrom(start).some((folder) => PLACES.some((name) => existsSync(join(folder, name))));

function usesFlatConfig([major, minor = 0]: number[], { cwd, file, config }: Question): boolean {
  const wish = process.env.ESLINT_USE_FLAT_CONFIG;
  if (config) return !/eslintrc|\.(?:json|ya?ml)$/.test(basename(config));
  if (major === undefined) return hasFlatConfig(file ? dirname(file) : cwd);
  if (major >= 9) return major > 9 || wish !== 'false';
  if (major < 8 || minor < 21 || wish === 'false') return false;
  return wish === 'true' || hasFlatConfig(cwd);
}

/** Whether `theirs` is `ours` with defaults filled in. */
function isFilledIn(ours: unknown, theirs: unknown): boolean {
  if (Array.isArray(ours) && Array.isArray(theirs))
    return ours.every((it, at) => isFilledIn(it, theirs[at]));
  if (isObject(ours) && isObject(theirs))
    return Object.keys(ours).every((key) => isFilledIn(ours[key], theirs[key]));
  return ours === undefined || isDeepStrictEqual(ours, theirs);
}

function usualRule(rule: unknown): unknown[] {
  const [level, ...options] = listOf(rule);
  return [typeof level === 'number' ? ['off', 'warn', 'error'][level] : level, ...options];
}

function isSameRule(...both: unknown[]): boolean {
  const [ours = [], theirs = []] = both.slice(0, 2).map(usualRule);
  return ours[0] === theirs[0] && isFilledIn(ours, theirs);
}

export function eslint(question: Question): Tool {
  const { cwd, file, dataOnly } = question;
  const require = requireFrom(cwd);
  const manifest = installed('eslint/package.json', cwd);
  const version = manifest
    ? (require(manifest) as { version: string }).version.split('.').map(Number)
    : [];
  const [major = 10] = version;
  const isFlat = usesFlatConfig(version, question);
  const searchesFromFile =
    major >= 10 || /config_lookup_from_file/.test(process.env.ESLINT_FLAGS ?? '');

  // Some configs patch ESLint as they load. Loaded first, ESLint is also not traced for nothing.
  const main = manifest && !dataOnly ? (require('eslint') as { ESLint?: Linter }) : undefined;
  return {
    ...(isFlat ? flatConfig(question, searchesFromFile) : eslintrc(question, manifest)),
    prefix: 'rules',
    topKeys:
      'root extends plugins overrides env globals parser parserOptions settings ignorePatterns languageOptions linterOptions'.split(
        ' ',
      ),
    isSame: isSameRule,
    usualSpelling: (path, value) =>
      path.length === 2 && path[0] === 'rules' ? usualRule(value) : value,
    async ask() {
      if (!main || !file) return undefined;
      const other = () => require('eslint/use-at-your-own-risk') as Record<string, Linter>;
      const ESLint =
        isFlat === major >= 9 ? main.ESLint : other()[isFlat ? 'FlatESLint' : 'LegacyESLint'];
      const config = ESLint && (await new ESLint({ cwd }).calculateConfigForFile(file));
      return config && { ...config.rules };
    },
  };
}
