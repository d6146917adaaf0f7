// A secret under a key that is misspelt, or at the wrong depth, is a secret all the same.
import type { KnownKey } from '../core/known-key';
import { closeTo, nearMissesOf } from '../core/near-miss';
import { INDEX } from '../core/paths';

const isAlike = (key: string, name: string) =>
  key.toLowerCase() === name.toLowerCase() ||
  nearMissesOf([name])(key) !== undefined ||
  nearMissesOf([key])(name) !== undefined;

/** Whether the schema or the defaults know these keys, which leave out the indexes of lists. */
function isDeclared(declared: KnownKey | undefined, keys: readonly string[]): boolean {
  let known = declared;
  for (const key of keys) {
    if (known?.types().includes('array')) known = known.at(0);
    if (!known || (!known.keys().includes(key) && known.at(key).types().length === 0)) return false;
    known = known.at(key);
  }
  return true;
}

/** Gives a test of whether the keys of a path were probably meant as one of `patterns`. */
export function lookAlikesOf(
  patterns: readonly string[],
  declared?: KnownKey,
): (keys: string[]) => boolean {
  const all = patterns.map((pattern) => {
    const names = pattern.split('.').filter((it) => !INDEX.test(it));
    // What stands before a `*` says nothing about the depth of the rest.
    const named = names.at(-1) === '*' ? names.slice(0, -1) : names;
    const tail = named.slice(named.findLastIndex((it) => it.includes('*')) + 1);
    return { tail, isAnywhere: tail.length < named.length };
  });
  return (keys) =>
    all.some(({ tail, isAnywhere }) => {
      const count = Math.min(keys.length, tail.length);
      const isNear =
        count > 0 &&
        tail.slice(-count).every((name, at) => isAlike(keys.at(at - count) as string, name));
      if (!isNear) return false;
      const isInPlace = isAnywhere ? keys.length > tail.length : keys.length === tail.length;
      // The slip may be the tool's own, in its list of secrets.
      if (isDeclared(declared, keys))
        return isInPlace && !isAnywhere && !isDeclared(declared, tail);
      return isInPlace || declared !== undefined;
    });
}

/** The words of `text` that are, give or take a slip, the last name of one of `patterns`. */
export function lookAlikeWords(text: string, patterns: readonly string[]): string[] {
  const names = patterns.flatMap(
    (it) => it.split('.').findLast((key) => !/\*|^\d+$/.test(key)) ?? [],
  );
  // The slip may be a sign in the middle of the word.
  const found = [/[a-z][\w-]{1,40}/gi, /[a-z][\w@$./-]{1,40}/gi].flatMap(
    (it) => text.match(it) ?? [],
  );
  const words = [...new Set(found)];
  return words.filter((word) =>
    names.some((name) => isAlike(word, name) || closeTo(name, [word]).length > 0),
  );
}
