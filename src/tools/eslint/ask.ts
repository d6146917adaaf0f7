// Asks the installed ESLint: 8, 9 or 10.
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { installed, majorOf, requireFrom } from '../installation';
import type { Answer, Installation, Installed, Settings, Setup } from '../tool';
import { isObject, remembering } from '../values';
import { processorFor } from './eslintrc';
import { usesFlatConfig } from './kind';
import { type Linting, partsIn, startRules } from './linting';
import { withNames } from './names';
import { isOff } from './rules';
import { inFlatTerms } from './translate';

interface Linter extends Linting {
  calculateConfigForFile(file: string): Promise<Settings | undefined>;
  isPathIgnored(file: string): Promise<boolean>;
  findConfigFile(file?: string): Promise<string | undefined>;
  getRulesMetaForResults(results: object[]): Settings;
}

type LinterClass = new (options: object) => Linter;

export interface InstalledEslint extends Installed {
  /** The flat config that it takes for a file. */
  configFor?(file: string | undefined): Promise<string | undefined>;
}

const FLAT_KEYS = [
  'rules',
  'settings',
  'languageOptions',
  'linterOptions',
  'plugins',
  'processor',
  'language',
];
const RC_KEYS =
  'rules settings env globals parser parserOptions plugins noInlineConfig reportUnusedDisableDirectives'.split(
    ' ',
  );

const pick = (config: Settings, keys: string[]) =>
  Object.fromEntries(keys.map((key) => [key, config[key]]));

/** `value` without what it has from `defaults`, unless `ours` shows that this was written too. */
function withoutDefaults(value: unknown, defaults: unknown, ours: unknown): unknown {
  if (ours === undefined && isDeepStrictEqual(value, defaults)) return undefined;
  if (!isObject(value) || !isObject(defaults) || 'toJSON' in value) return value;
  const entries = Object.entries(value)
    .map(([key, it]) => [
      key,
      withoutDefaults(it, defaults[key], (ours as Settings | undefined)?.[key]),
    ])
    .filter(([, it]) => it !== undefined);
  return entries.length > 0 || ours !== undefined ? Object.fromEntries(entries) : undefined;
}

function answerOf(inForce: Settings, defaults: Settings, ours: Settings): Answer {
  const written = Object.keys(inForce).map((key) => [
    key,
    withoutDefaults(inForce[key], defaults[key], ours[key]),
  ]);
  return { inForce, written: Object.fromEntries(written) as Settings };
}

const findsNoConfig = (error: unknown) =>
  isObject(error) &&
  /^(?:config-file-missing|no-config-found)$/.test(String(error.messageTemplate));

function unlessNoConfig(error: unknown): undefined {
  if (!findsNoConfig(error)) throw error;
}

const NO_CONFIG = { written: {}, inForce: {}, hasNoConfig: true };

/** The settings of a flat config, with its code shown by name, and without the plugin that holds ESLint's own rules. */
function settingsOf(config: Settings): Settings {
  const { plugins, language, processor, ...rest } = pick(config, FLAT_KEYS);
  const own = Object.entries(plugins ?? {}).filter(([name]) => name !== '@');
  // ESLint puts the objects in place of their names, and gives those back only as JSON.
  let names: Settings = {};
  try {
    names = (config.toJSON as (() => Settings) | undefined)?.() ?? {};
  } catch {
    // It refuses to serialise a parser that has no name.
  }
  return withNames({
    ...rest,
    plugins: own.length > 0 ? Object.fromEntries(own) : undefined,
    ...(names.language !== undefined && { language: names.language ?? language }),
    processor: names.processor ?? processor,
  });
}

/** What ESLint fills in for itself is no setting: its own parser and language, and the year that `latest` means. */
function comparedOf({ inForce, written }: Answer, ours: Settings): Settings {
  const [all, own, given] = [inForce, written, ours].map(
    (it) => (it.languageOptions ?? {}) as Settings,
  );
  const isLatest =
    all?.ecmaVersion !== undefined &&
    (given?.ecmaVersion ?? own?.ecmaVersion ?? 'latest') === 'latest';
  const languageOptions = {
    ...all,
    ...(isLatest && { ecmaVersion: 'latest' }),
    parser: own?.parser,
    parserOptions: own?.parserOptions,
  };
  return { ...inForce, language: written.language, languageOptions };
}

async function connectFlat(ESLint: LinterClass, { cwd, config }: Setup): Promise<InstalledEslint> {
  const linter = new ESLint({ cwd, overrideConfigFile: config });
  const bare = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: { files: ['**/*.*'] } });
  const sample = join(cwd, '_.js');
  const defaultsFor = async (file: string) =>
    settingsOf(
      (await bare.calculateConfigForFile(join(cwd, `_${/\.\w+$/.exec(file)?.[0] ?? '.js'}`))) ?? {},
    );
  await defaultsFor(sample);
  // typescript-eslint takes the folder of the one config that has loaded it. Here, those of all runs have.
  const withRootAt = remembering((path: string | undefined) => {
    const parserOptions = { tsconfigRootDir: path ? dirname(path) : cwd };
    return new ESLint({
      cwd,
      overrideConfigFile: config,
      baseConfig: { languageOptions: { parserOptions } },
    });
  });

  return {
    configFor: (file) => linter.findConfigFile(file),
    picksFiles: true,
    async statusOf(file) {
      if (!(await linter.findConfigFile(file))) return { status: 'unmatched' };
      const group = await linter.calculateConfigForFile(file);
      return { status: group ? 'taken' : 'ignored', group, parts: partsIn(file, group?.processor) };
    },
    async ask(file = sample, ours) {
      if (!(await linter.findConfigFile(file))) return NO_CONFIG;
      const found = await linter.calculateConfigForFile(file);
      if (!found) return { written: {}, inForce: {} };
      const [inForce, defaults] = [settingsOf(found), await defaultsFor(file)];
      // For its own parser, ESLint repeats `sourceType` among the parser's options.
      const { sourceType } = (inForce.languageOptions ?? {}) as Settings;
      const language = (defaults.languageOptions ?? {}) as Settings;
      language.parserOptions = { ...(language.parserOptions as Settings), sourceType };
      const answer = answerOf(inForce, defaults, ours);
      return { ...answer, compared: comparedOf(answer, ours) };
    },
    async judge(file = sample, setsToWork) {
      await linter.calculateConfigForFile(file);
      const found = setsToWork ? await startRules(linter, file, cwd) : [];
      const isUnsure = found.some(({ message }) => message.includes('tsconfigRootDir'));
      return isUnsure
        ? await startRules(withRootAt(await linter.findConfigFile(file)), file, cwd)
        : found;
    },
  };
}

const RC_DEFAULTS = {
  env: {},
  globals: {},
  parserOptions: {},
  settings: {},
  rules: {},
  plugins: [],
};

async function connectRc(
  ESLint: LinterClass,
  { cwd, config }: Setup,
  folder: string,
): Promise<InstalledEslint> {
  const options = { cwd, ...(config && { overrideConfigFile: config, useEslintrc: false }) };
  // It reads a config that is named as soon as it is made, and that code has to be traced first.
  let made: Linter | undefined;
  const linter = () => (made ??= new ESLint(options));
  const sample = join(cwd, '_');
  await new ESLint({ cwd, useEslintrc: false }).calculateConfigForFile(sample);

  return {
    async statusOf(file, ours) {
      if (await linter().isPathIgnored(file).catch(findsNoConfig)) return { status: 'ignored' };
      // It keeps one object of rules for each set of sections.
      const group = (await linter().calculateConfigForFile(file).catch(unlessNoConfig))?.rules;
      return { status: 'taken', group, parts: partsIn(file, processorFor(file, ours, cwd)) };
    },
    async ask(file = sample, ours) {
      try {
        const found = pick((await linter().calculateConfigForFile(file)) ?? {}, RC_KEYS);
        const inForce = { ...found, parser: found.parser ?? undefined };
        return {
          written: answerOf(inForce, RC_DEFAULTS, ours).written,
          translated: () => inFlatTerms(found, cwd, folder),
          inForce: {
            ...inForce,
            parser: inForce.parser ?? 'espree',
            noInlineConfig: found.noInlineConfig ?? false,
            reportUnusedDisableDirectives: found.reportUnusedDisableDirectives ?? false,
          },
        };
      } catch (error) {
        if (findsNoConfig(error)) return NO_CONFIG;
        throw error;
      }
    },
    // A rule that does not exist shows only in linting. No rule runs on a text that does not parse.
    async judge(filePath = sample, setsToWork) {
      const { rules = {} } = (await linter().calculateConfigForFile(filePath)) ?? {};
      const names = Object.entries(rules as Settings).flatMap(([name, it]) =>
        isOff(it) ? [] : name,
      );
      const overrideConfig = { parser: installed('espree', folder) };
      const parsing = new ESLint({ ...options, ignore: false, overrideConfig });
      await parsing.lintText(')', { filePath });
      const messages = names.map((ruleId) => ({ ruleId }));
      const known = parsing.getRulesMetaForResults([
        { filePath, messages, suppressedMessages: [] },
      ]);
      const missing = names
        .filter((name) => !(name in known))
        .map((name) => ({ message: `Definition for rule '${name}' was not found.` }));
      return setsToWork ? [...missing, ...(await startRules(linter(), filePath, cwd))] : missing;
    },
  };
}

export function connect(setup: Setup, installation: Installation): Promise<InstalledEslint> {
  // Some configs patch ESLint as they load. Loaded first, ESLint is also not traced for nothing.
  const require = requireFrom(installation.seenFrom);
  const { ESLint } = require('eslint') as { ESLint: LinterClass };
  const isFlat = usesFlatConfig(setup);
  const other = () => require('eslint/use-at-your-own-risk') as Record<string, LinterClass>;
  const isUsual = isFlat === majorOf(installation) >= 9;
  const Linter = isUsual
    ? ESLint
    : (other()[isFlat ? 'FlatESLint' : 'LegacyESLint'] as LinterClass);
  return isFlat ? connectFlat(Linter, setup) : connectRc(Linter, setup, installation.folder);
}
