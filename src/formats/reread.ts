// Settles what a format left in doubt, by the types that the schema and the defaults know.
import { copy } from '../core/copy';
import type { KnownKey } from '../core/known-key';
import type { Path } from '../core/paths';
import { isArray, isContainer, isPlainObject, setOwn, type PlainObject } from '../core/values';
import type { Document } from './document';

/** What is known of the keys of a document, which has markers and sections where the config has none. */
function knownInside(
  known: KnownKey,
  root: KnownKey,
  key: string | number,
  sectionsKey: string | undefined,
): KnownKey {
  if (key === '$replace' || key === '$add' || key === '$remove') return known;
  const holdsLayers = known === root && (key === '$env' || key === sectionsKey);
  if (holdsLayers) return { types: () => [], keys: () => [], at: () => root };
  return known === root && typeof key === 'number' ? root : known.at(key);
}

export function rereadAll(
  document: Document,
  root: KnownKey,
  mount: Path,
  sectionsKey?: string,
): Document {
  const { reread, locate, isUntyped } = document;
  /** Each key that was given the known spelling, by the JSON of its new path. */
  const spellings = new Map<string, string>();
  const written = (path: Path) =>
    path.map((key, depth) => spellings.get(JSON.stringify(path.slice(0, depth + 1))) ?? key);
  const seen = new Set<unknown>();

  /** People who write INI do not mind letter case. */
  function respell(object: PlainObject, known: KnownKey, path: Path): PlainObject {
    const keys = known.keys();
    const byLowerCase = new Map(
      keys.filter((key) => !Object.hasOwn(object, key)).map((key) => [key.toLowerCase(), key]),
    );
    if (byLowerCase.size === 0) return object;
    const entries = Object.entries(object).map(([key, value]) => {
      const right = keys.includes(key) ? undefined : byLowerCase.get(key.toLowerCase());
      if (right !== undefined) spellings.set(JSON.stringify([...path, right]), key);
      return [right ?? key, value] as const;
    });
    return Object.fromEntries(entries);
  }

  function visit(given: unknown, knownHere: () => KnownKey, path: Path): unknown {
    if (!isContainer(given))
      return reread?.(given, written(path), () => knownHere().types()) ?? given;
    if (seen.has(given)) return given;
    seen.add(given);
    let known: KnownKey | undefined;
    const value =
      isUntyped && isPlainObject(given) ? respell(given, (known ??= knownHere()), path) : given;
    for (const name of Object.keys(value)) {
      const key = isArray(value) ? Number(name) : name;
      const inner = () => knownInside((known ??= knownHere()), root, key, sectionsKey);
      setOwn(value, key, visit(value[key], inner, [...path, key]));
    }
    return value;
  }

  // In a copy, what a YAML alias puts at two places can be read for each.
  const value = visit(
    copy(document.value),
    () => mount.reduce((known, key) => known.at(key), root),
    [],
  );
  return { ...document, value, locate: locate && ((path) => locate(written(path))) };
}
