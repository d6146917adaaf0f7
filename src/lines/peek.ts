// Looking at a value without running any of its code.
import { types } from 'node:util';

/** Whether looking at a value's keys runs none of its code. */
export const isInert = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !types.isProxy(value);

/** A key's value, unless reading it would run a getter. */
export function peek(object: object, key: string): unknown {
  try {
    return Object.getOwnPropertyDescriptor(object, key)?.value;
  } catch {
    // It is an export of a module that has not run yet.
    return undefined;
  }
}
