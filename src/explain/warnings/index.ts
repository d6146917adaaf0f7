import { withoutUndefined } from '../../core/values';
import type { CheckInput, Finding, Warning, WarningCode } from './check';
import { duplicateKeys } from './duplicate-key';
import { emptyValues } from './empty-value';
import { withoutEffect } from './no-effect';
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
    const own = [...misspeltSectionKeys(input)];
    const isNew = ({ filepath, line, path }: Finding) =>
      !own.some(
        (it) => it.filepath === filepath && it.line === line && it.path?.at(-1) === path?.at(-1),
      );
    return [...own, ...[...unknownKeys(input)].filter(isNew)];
  },
  ODD_PATTERN: oddPatterns,
  EMPTY_VALUE: emptyValues,
  NO_EFFECT: withoutEffect,
};

export function warningsOf(input: CheckInput): Warning[] {
  const all = Object.entries(CHECKS).flatMap(([code, check]) =>
    [...check(input)].map(({ message, filepath, line, column, path }) =>
      withoutUndefined({ code: code as WarningCode, message, filepath, line, column, path }),
    ),
  );
  // A file that is applied twice has its mistakes once.
  return [...new Map(all.map((warning) => [JSON.stringify(warning), warning])).values()];
}
