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
  '"file" or "root"': (value: unknown) => value === 'file' || value === 'root',
  'a list': isArray,
  'an object': isObject,
};

type Kind = keyof typeof KINDS;

/** Refuses an argument of the wrong kind. */
export function checkArgument(name: string, value: unknown, kind: Kind): void {
  if (KINDS[kind](value)) return;
  fail('INVALID_OPTION', `"${name}" must be ${kind}, but it is ${kindOf(value)}.`);
}

/** Refuses options of the wrong kind. One that is absent or `null` is not set. */
export function checkOptions<T extends object>(
  name: string,
  options: T,
  kinds: Partial<Record<keyof T, Kind>>,
): void {
  checkArgument(name, options, 'an object');
  for (const key in kinds) {
    const value = options[key];
    if (value != null) checkArgument(`${name}.${key}`, value, kinds[key] as Kind);
  }
}
