// Where each key of each object was set, as far as traced code has shown it.
import { types } from 'node:util';
import type { Member, Spot } from './sites';

/** A key that was copied from an object that no traced code made, such as that of a JSON file. */
export interface Borrowed {
  from: object;
  key: string;
}

export type Setter = Spot | Borrowed;

/** Most literals are never changed, and share the members of their site. */
const known = new WeakMap<object, Map<string, Setter | undefined> | Member[]>();

/** Where each object or list that is a literal starts. */
export const starts = new WeakMap<object, Spot>();

/** Whether looking at a value's keys runs none of its code. */
export const isInert = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !types.isProxy(value);

export function setLiteral(object: object, members: Member[]): void {
  known.set(object, members);
}

export function settersOf(object: object): Map<string, Setter | undefined> {
  const found = known.get(object);
  if (found instanceof Map) return found;
  const setters = new Map<string, Setter | undefined>();
  for (const member of found ?? []) if ('key' in member) setters.set(member.key, member.spot);
  known.set(object, setters);
  return setters;
}

/** Who set a key. For one that no traced code did, that is the object itself. */
export function setterOf(object: object, key: string): Setter {
  return (known.has(object) ? settersOf(object).get(key) : undefined) ?? { from: object, key };
}

/** A key's value, unless reading it would run a getter. */
export function peek(object: object, key: string): unknown {
  try {
    return Object.getOwnPropertyDescriptor(object, key)?.value;
  } catch {
    // It is an export of a module that has not run yet.
    return undefined;
  }
}
