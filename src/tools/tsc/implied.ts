// TypeScript does not say which option implies which, so this table does.
import type { Settings } from '../tool';

export const STRICT_FAMILY = [
  'noImplicitAny',
  'noImplicitThis',
  'strictNullChecks',
  'strictFunctionTypes',
  'strictBindCallApply',
  'strictPropertyInitialization',
  'strictBuiltinIteratorReturn',
  'useUnknownInCatchVariables',
];

/** Each option, and those that may decide it when it is not written, strongest first. */
const IMPLIED_BY: Partial<Record<string, string[]>> = {
  ...Object.fromEntries(STRICT_FAMILY.map((name) => [name, ['strict']])),
  alwaysStrict: ['strict'],
  allowImportingTsExtensions: ['rewriteRelativeImportExtensions'],
  allowJs: ['checkJs'],
  allowSyntheticDefaultImports: ['esModuleInterop', 'moduleResolution', 'module'],
  declaration: ['composite'],
  esModuleInterop: ['module'],
  incremental: ['composite'],
  isolatedModules: ['verbatimModuleSyntax'],
  module: ['target'],
  moduleDetection: ['module'],
  moduleResolution: ['module'],
  preserveConstEnums: ['isolatedModules', 'verbatimModuleSyntax'],
  resolveJsonModule: ['moduleResolution', 'module'],
  resolvePackageJsonExports: ['moduleResolution'],
  resolvePackageJsonImports: ['moduleResolution'],
  target: ['module'],
  useDefineForClassFields: ['target'],
};

/** The written option that gives `name` its value, if that is not simply its default. */
export function implierOf(
  name: string,
  written: Settings,
  inForce: Settings,
  defaults: Settings,
): string | undefined {
  // `strict` is the line to edit, even in a version where it only repeats the default.
  if (STRICT_FAMILY.includes(name) && 'strict' in written) return 'strict';
  const isChanged = (it: string) => inForce[it] !== defaults[it];
  const reached = new Set(isChanged(name) ? [name] : []);
  for (const option of reached) {
    if (option in written) return option;
    for (const other of IMPLIED_BY[option] ?? []) if (isChanged(other)) reached.add(other);
  }
  return undefined;
}
