// The functions that compiled TypeScript calls.
import { getOwn, isObject, type PlainObject } from '../../core/values';

/** The exports of the transpiled CommonJS modules that have been imported. */
export const transpiled = new WeakSet<object>();

/**
 * To Node, the default import of a transpiled module is all its exports. Where that can be of no use
 * (a call, a spread, members that are missing), TypeScript's authors mean its `default`. A member of
 * `null` is one whose name is computed.
 */
export function unwrap(value: unknown, ...members: (string | null)[]): unknown {
  if (!transpiled.has(value as object)) return value;
  const exports = value as PlainObject;
  const hasOthers = () =>
    Object.keys(exports).some((key) => key !== 'default' && key !== '__esModule');
  const isMeant = members.some((member) =>
    member === null ? hasOthers() : Object.hasOwn(exports, member),
  );
  return isMeant ? exports : exports.default;
}

type Decorator = (target: object, key?: PropertyKey, descriptor?: unknown) => unknown;

/** Applies experimental decorators, last first: to a class or, with a `key`, to a member. */
export function decorate(
  decorators: Decorator[],
  target: object,
  key?: PropertyKey,
  isField?: boolean,
): unknown {
  if (key === undefined)
    return decorators.reduceRight((made, use) => (use(made) as object | undefined) || made, target);
  const descriptor = decorators.reduceRight<unknown>(
    (made, use) => use(target, key, made) || made,
    isField ? undefined : Object.getOwnPropertyDescriptor(target, key),
  );
  return descriptor && Object.defineProperty(target, key, descriptor);
}

/** The class for what a type's name stands for at run time: a class, an enum or one of its members. */
function classFor(read: () => unknown): unknown {
  let value: unknown;
  try {
    value = read();
  } catch {
    // The name is only a type.
    return Object;
  }
  if (typeof value === 'function' || value === null) return value ?? undefined;
  const members: unknown[] = isObject(value) ? Object.values(value) : [value];
  if (members.length > 0 && members.every((it) => typeof it === 'string')) return String;
  // An enum of numbers also leads from each number back to its name.
  const isNumeric = (it: unknown) =>
    typeof it === 'number' || typeof getOwn(value, String(it)) === 'number';
  return members.length > 0 && members.every(isNumeric) ? Number : Object;
}

/** For `emitDecoratorMetadata`: the class that all choices of a type share. `null` is a type with no values. */
export function classOf(...choices: (() => unknown)[]): unknown {
  const [first, ...others] = choices.map(classFor);
  return others.every((it) => it === first) ? first : Object;
}
