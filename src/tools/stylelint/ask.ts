// Asks the installed Stylelint: 16, 17 or 18.
import { join } from 'node:path';
import { inspect } from 'node:util';
import { getOwn, isEqual, withoutUndefined } from '../../core/values';
import { importInstalled, requireFrom } from '../installation';
import {
  fileStatus,
  type Finding,
  type Installation,
  type Installed,
  type Settings,
  type Setup,
} from '../tool';
import { isObject, without } from '../values';

type Messages = { text: string }[];

interface Stylelint {
  resolveConfig(file: string, options: object): Promise<Settings | undefined>;
  lint(options: object): Promise<{
    results: {
      ignored?: boolean;
      warnings: Messages;
      invalidOptionWarnings: Messages;
      deprecations: Messages;
    }[];
  }>;
}

/** What Stylelint's manual gives. Its API does not fill them in. */
const DEFAULTS = {
  defaultSeverity: 'error',
  ...Object.fromEntries(
    'fix cache allowEmptyInput ignoreDisables reportNeedlessDisables reportInvalidScopeDisables reportDescriptionlessDisables reportUnscopedDisables'
      .split(' ')
      .map((key) => [key, false]),
  ),
};

/** It makes paths or code of these. Their lines say more. */
const REWORKED =
  /^_|^(?:plugins|pluginFunctions|processors|customSyntax|ignoreFiles|referenceFiles|overrides|extends|\$schema)$/;

const CSS = 'a { top: 0; }\n';

const findsNoConfig = (error: unknown) =>
  isObject(error) && String(error.message).startsWith('No configuration provided');

/** It gives an empty list for a rule that it does not know, whatever was written. */
const withUnknownRules = (rules: Settings, ours: unknown) =>
  Object.fromEntries(
    Object.entries(rules).map(([name, it]) => [
      name,
      isEqual(it, []) ? (getOwn(ours, name) ?? it) : it,
    ]),
  );

export async function connect(
  { cwd, config: configFile }: Setup,
  installation: Installation,
): Promise<Installed> {
  const stylelint = await importInstalled<Stylelint>('stylelint', installation.seenFrom);
  await stylelint.resolveConfig('_', { cwd, config: { rules: {} } });

  const sample = join(cwd, '_');
  const lint = async (codeFilename: string, more?: object) =>
    (
      await stylelint.lint({
        code: CSS,
        codeFilename,
        cwd,
        configFile,
        cache: false,
        fix: false,
        ...more,
      })
    ).results[0];

  return {
    async statusOf(file) {
      try {
        const found = await stylelint.resolveConfig(file, { cwd, configFile });
        // With no rule to run, linting says only whether the file is ignored.
        const config = { rules: {}, ignoreFiles: found?.ignoreFiles ?? [] };
        const result = await lint(file, { config, configFile: undefined });
        const group = inspect(without(found ?? {}, ['pluginFunctions']), {
          depth: 8,
          maxArrayLength: null,
        });
        return { ...fileStatus(!result || result.ignored), group };
      } catch (error) {
        if (findsNoConfig(error)) return { status: 'unmatched' };
        throw error;
      }
    },
    async ask(file = sample, ours) {
      try {
        const found = { ...(await stylelint.resolveConfig(file, { cwd, configFile })) };
        if (isObject(found.rules)) found.rules = withUnknownRules(found.rules, ours.rules);
        const keys = Object.keys({ ...ours, ...found }).filter((key) => !REWORKED.test(key));
        const written = Object.fromEntries(keys.map((key) => [key, found[key]]));
        return {
          written,
          inForce: { ...DEFAULTS, ...found },
          compared: { ...DEFAULTS, ...withoutUndefined(written) },
        };
      } catch (error) {
        if (findsNoConfig(error)) return { written: {}, inForce: {}, hasNoConfig: true };
        throw error;
      }
    },
    async judge(file = `${sample}.css`) {
      // A rule checks its options when it runs, and a syntax such as HTML's finds no CSS in the scrap.
      const { parse, stringify } = requireFrom(installation.folder)('postcss') as Settings;
      const results = [await lint(file), await lint(file, { customSyntax: { parse, stringify } })];
      return results.flatMap((result): Finding[] => {
        const { warnings = [], invalidOptionWarnings = [], deprecations = [] } = result ?? {};
        const refusals = [
          ...warnings.filter(({ text }) => text.startsWith('Unknown rule')),
          ...invalidOptionWarnings,
        ];
        return [
          ...refusals.map(({ text }) => ({ message: text })),
          ...deprecations.map(({ text }) => ({ message: text, isWarning: true })),
        ];
      });
    },
  };
}
