// Code that copies keys one by one first lists them. So a key that is then computed is taken for a copy of
// a listed one if it is alike: by its name or the end of its name, and by its value.
import { isArray, isContainer } from '../../core/values';
import { isInert, peek } from '../peek';
import type { Spot } from './sites';
import { copiedAt, setterOf, type Setter } from './spots';

interface Listing {
  source: object;
  keys: string[];
  /** The keys that have been copied. */
  taken: Set<string>;
  /** The index of the first key that has not, and that key in its simple form. */
  next: number;
  simpleNext?: string;
  byEnd?: Map<string, string[]>;
}

/** A key in the forms in which it is compared. */
interface Key {
  key: string;
  end: string;
  simple: string;
}

/** Those that are not used up, latest first, for each package. */
const listings = new Map<string, Listing[]>();
const MOST_LISTINGS = 12;

export function forgetListings(): void {
  listings.clear();
}

export function noteListing(source: unknown, { file }: Spot): void {
  if (!isInert(source) || isArray(source)) return;
  const others = (listings.get(file.owner) ?? []).filter(
    (it) => it.source !== source && it.next < it.keys.length,
  );
  listings.set(file.owner, [
    { source, keys: Object.keys(source), taken: new Set(), next: 0 },
    ...others.slice(0, MOST_LISTINGS),
  ]);
}

/** `semi` for `@stylistic/semi`: a prefix is what is most often renamed. */
export const endOf = (key: string) => key.slice(key.lastIndexOf('/') + 1);
const simplify = (key: string) => key.toLowerCase().replace(/[-_]/g, '');

function isAlike(a: unknown, b: unknown, depth = 3): boolean {
  if (Object.is(a, b)) return true;
  if (!isInert(a) || !isInert(b) || !isContainer(a) || !isContainer(b)) return false;
  const keys = Object.keys(a);
  return (
    depth === 0 ||
    (keys.length === Object.keys(b).length &&
      keys.every((key) => isAlike(peek(a, key), peek(b, key), depth - 1)))
  );
}

/** The open keys that `key` may be a copy of, likeliest first. */
function candidatesIn(listing: Listing, { key, end, simple }: Key): string[] {
  const { keys, taken, source } = listing;
  const next = keys[listing.next];
  if (next === undefined) return [];
  if (!listing.byEnd) {
    listing.byEnd = new Map();
    for (const it of keys)
      if (!listing.byEnd.get(endOf(it))?.push(it)) listing.byEnd.set(endOf(it), [it]);
  }
  const simpleNext = (listing.simpleNext ??= simplify(next));
  const isNextAlike = next !== '' && (simple.includes(simpleNext) || simpleNext.includes(simple));
  const sameEnd = listing.byEnd.get(end);
  if (!sameEnd) return isNextAlike ? [next] : [];
  return [
    ...(Object.hasOwn(source, key) ? [key] : []),
    ...sameEnd,
    ...(isNextAlike ? [next] : []),
  ].filter((it) => !taken.has(it));
}

function take(listing: Listing, key: string): void {
  listing.taken.add(key);
  while (listing.taken.has(listing.keys[listing.next] as string)) listing.next++;
  listing.simpleNext = undefined;
}

function copyOf(listing: Listing, key: string, spot: Spot): Setter {
  take(listing, key);
  return copiedAt(spot, setterOf(listing.source, key));
}

/** Who set a key that `spot` computed: whoever set the key that it is a copy of, or else `spot`. */
export function setterOfComputed(key: string, value: unknown, spot: Spot): Setter {
  const recent = listings.get(spot.file.owner) ?? [];
  const forms = { key, end: endOf(key), simple: simplify(key) };
  for (const listing of recent) {
    const same = candidatesIn(listing, forms).find((it) =>
      isAlike(peek(listing.source, it), value),
    );
    if (same !== undefined) return copyOf(listing, same, spot);
  }
  // The code has changed the value on the way, so the value is its own.
  const [latest] = recent;
  const [changed] = latest ? candidatesIn(latest, forms) : [];
  if (latest && changed !== undefined) take(latest, changed);
  return spot;
}

/** For an object whose keys were all renamed beyond recognition: the listing that has its values, in order. */
export function settersByOrder(object: object, spot: Spot): Setter[] | undefined {
  const values = Object.keys(object).map((key) => peek(object, key));
  const [latest] = listings.get(spot.file.owner) ?? [];
  const keys = latest?.taken.size === 0 ? latest.keys : [];
  const isSame =
    keys.length === values.length &&
    keys.every((key, at) => Object.is(peek(latest?.source as object, key), values[at]));
  return latest && isSame ? keys.map((key) => copyOf(latest, key, spot)) : undefined;
}
