// Where each key of each object was set, as far as traced code has shown it.
import type { Member, Spot } from './sites';

/** A key that was copied from an object that no traced code made, such as that of a JSON file. */
export interface Borrowed {
  from: object;
  key: string;
}

export type Setter = Spot | Borrowed;

/** A literal, as its site has it. Most are never changed, and need nothing of their own. */
interface Literal {
  spot?: Spot;
  members: Member[];
}

const known = new WeakMap<object, Literal & { setters?: Map<string, Setter | undefined> }>();

/** Where an object or a list that is a literal starts. */
export const startOf = (object: object) => known.get(object)?.spot;

export function setLiteral(object: object, literal: Literal): void {
  known.set(object, literal);
}

export function settersOf(object: object): Map<string, Setter | undefined> {
  const { spot, members = [], setters: found } = known.get(object) ?? {};
  if (found) return found;
  const setters = new Map<string, Setter | undefined>();
  for (const member of members) if ('key' in member) setters.set(member.key, member.spot);
  known.set(object, { spot, members, setters });
  return setters;
}

/** Who set a key. For one that no traced code did, that is the object itself. */
export function setterOf(object: object, key: string): Setter {
  return (known.has(object) ? settersOf(object).get(key) : undefined) ?? { from: object, key };
}
