// Where each key of each object was set, as far as traced code has shown it.
import { isOwn, siteAt, type Site, type Spot, type TracedFile } from './sites';

/** A key that was copied from an object that no traced code made, such as that of a JSON file. */
export interface Borrowed {
  from: object;
  key: string;
}

export type Setter = (Spot | Borrowed) & {
  /** For a key of a package's: where the project's own code copied it, and the setter before that. */
  used?: { at: Spot; setter: Setter };
};

/** The setter of a key that the code at `spot` has copied. */
export function copiedAt(spot: Spot, setter: Setter): Setter {
  const isNew = isOwn(spot) && !setter.used && !('file' in setter && isOwn(setter));
  return isNew ? { ...setter, used: { at: spot, setter } } : setter;
}

export function isSameSetter(one: Setter, other: Setter): boolean {
  const [a, b] = [one.used?.setter ?? one, other.used?.setter ?? other];
  return a === b || ('from' in a && 'from' in b && a.from === b.from && a.key === b.key);
}

interface Known {
  /** Where an object or a list that is a literal starts. */
  start?: Spot;
  setters: Map<string, Setter | undefined>;
}

/** A literal with only plain keys is known by its site, until more is asked. */
const known = new WeakMap<object, Known | [TracedFile, site: number]>();

export function setPlainLiteral(object: object, file: TracedFile, site: number): void {
  known.set(object, [file, site]);
}

export function setLiteral(object: object, start: Spot | undefined): Known {
  const own = { start, setters: new Map<string, Setter | undefined>() };
  known.set(object, own);
  return own;
}

function knownOf(object: object): Known | undefined {
  const found = known.get(object);
  if (!Array.isArray(found)) return found;
  const { spot, members } = siteAt(...found) as Extract<Site, { kind: 'literal' }>;
  const own = setLiteral(object, spot);
  for (const member of members) if ('key' in member) own.setters.set(member.key, member.spot);
  return own;
}

export const startOf = (object: object) => knownOf(object)?.start;

export const settersOf = (object: object) =>
  (knownOf(object) ?? setLiteral(object, undefined)).setters;

/** Who set a key. For one that no traced code did, that is the object itself. */
export function setterOf(object: object, key: string): Setter {
  return knownOf(object)?.setters.get(key) ?? { from: object, key };
}
