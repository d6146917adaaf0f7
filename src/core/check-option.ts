import { fail } from './errors';
import { isArray, isObject, kindOf } from './values';

const isString = (value: unknown) => typeof value === 'string';
const isPath = (value: unknown) => isString(value) || isArray(value);

const KINDS = {
  'a string': isString,
  'a string that is not empty': (value: unknown) => isString(value) && value !== '',
  'a string or false': (value: unknown) => isString(value) || value === false,
  'a string or a list of strings': (value: unknown) =>
    isString(value) || (isArray(value) && value.every(isString)),
  'a list of strings': (value: unknown) => isArray(value) && value.every(isString),
  'a path': isPath,
  'a list of paths': (value: unknown) => isArray(value) && value.every(isPath),
  'a positive number': (value: unknown) => typeof value === 'number' && value > 0,
  'a boolean': (value: unknown) => typeof value === 'boolean',
  'a function': (value: unknown) => typeof value === 'function',
  'a boolean or an object': (value: unknown) => typeof value === 'boolean' || isObject(value),
  'a boolean or "replace"': (value: unknown) => typeof value === 'boolean' || value === 'replace',
  '"file", "root" or "module"': (value: unknown) =>
    value === 'file' || value === 'root' || value === 'module',
  '"import" or "require"': (value: unknown) => value === 'import' || value === 'require',
  'a string or a number': (value: unknown) => isString(value) || typeof value === 'number',
  'a list': isArray,
  'an object': isObject,
};

type Kind = keyof typeof KINDS;

/** Refuses an argument of the wrong kind. */
export function checkArgument(name: string, value: unknown, kind: Kind): void {
  if (KINDS[kind](value)) return;
  // Among a few choices, a text is no secret, and "a string" would not say what is wrong.
  const given = kind.includes('"') && isString(value) ? `"${value}"` : kindOf(value);
  fail('INVALID_OPTION', `"${name}" must be ${kind}, but it is ${given}.`);
}

/** An object of options that the tool passed, with the names that it may hold. */
export interface GivenOptions {
  at: string;
  given: object;
  names: readonly string[];
}

/** Refuses options of the wrong kind. One that is absent or `null` is not set. */
export function checkOptions<T extends object>(
  name: string,
  options: T,
  kinds: Partial<Record<keyof T, Kind>>,
): GivenOptions {
  checkArgument(name, options, 'an object');
  for (const key in kinds) {
    const value = options[key];
    if (value != null) checkArgument(`${name}.${key}`, value, kinds[key] as Kind);
  }
  return { at: `${name}.`, given: options, names: Object.keys(kinds) };
}
