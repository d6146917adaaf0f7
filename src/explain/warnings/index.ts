import { formatPath } from '../../core/paths';
import { withoutUndefined } from '../../core/values';
import { type CheckInput, type Finding, factsAbout, type Warning, type WarningCode } from './check';
import { deprecatedKeys } from './deprecated-key';
import { duplicateKeys } from './duplicate-key';
import { emptyValues } from './empty-value';
import { optionsWithoutEffect, unknownOptionsOfEntries } from './entry-options';
import { misspeltEnvs } from './env-names';
import { misspeltMarkers } from './markers';
import { withoutEffect } from './no-effect';
import { oddFlags } from './odd-flag';
import { oddPatterns } from './odd-pattern';
import { misspeltSectionKeys } from './section-keys';
import { shadowedConfigs } from './shadowed-config';
import { unknownKeys } from './unknown-key';
import { unknownOptions } from './unknown-option';

const CHECKS: Record<WarningCode, (input: CheckInput) => Iterable<Finding>> = {
  UNKNOWN_OPTION: unknownOptions,
  SHADOWED_CONFIG: shadowedConfigs,
  DUPLICATE_KEY: duplicateKeys,
  UNKNOWN_KEY: (input) => {
    const own = [...misspeltSectionKeys(input), ...misspeltMarkers(input)];
    const letters = [...oddFlags(input)].flatMap(({ paths }) => paths.map(formatPath));
    const isNew = ({ filepath, line, path = [] }: Finding) =>
      !(filepath === undefined && letters.includes(formatPath(path))) &&
      !own.some(
        (it) => it.filepath === filepath && it.line === line && it.path?.at(-1) === path.at(-1),
      );
    return [...own, ...[...unknownKeys(input)].filter(isNew), ...unknownOptionsOfEntries(input)];
  },
  DEPRECATED_KEY: deprecatedKeys,
  ODD_PATTERN: oddPatterns,
  EMPTY_VALUE: emptyValues,
  NO_EFFECT: (input) => [
    ...withoutEffect(input),
    ...optionsWithoutEffect(input),
    ...oddFlags(input),
    ...misspeltEnvs(input),
  ],
};

export function warningsOf(input: CheckInput): Warning[] {
  const all = Object.entries(CHECKS).flatMap(([code, check]) =>
    [...check(input)].map(({ message, filepath, line, column, path, meant, isOfOurRules }) => {
      const warning = withoutUndefined({
        code: code as WarningCode,
        message,
        filepath,
        line,
        column,
        path,
      });
      factsAbout.set(warning, { meant, isOfOurRules });
      return warning;
    }),
  );
  // A file that is applied twice has its mistakes once.
  return [...new Map(all.map((warning) => [JSON.stringify(warning), warning])).values()];
}
