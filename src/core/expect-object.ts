import { fail, type ErrorParts } from './errors';
import { isConfigObject, kindOf, type PlainObject } from './values';

/** Refuses a config that is no object. `where` is asked only then, as it may have to scan a file. */
export function expectObject(
  value: unknown,
  where?: () => Partial<ErrorParts>,
  what = 'A config',
): PlainObject {
  if (isConfigObject(value)) return value;
  fail('INVALID_CONFIG', `${what} must be an object, but it is ${kindOf(value)}.`, where?.());
}
