/** The number of letters to add, drop, change or swap to get from `a` to `b`, or more than `limit`. */
function distance(a: string, b: string, limit: number, i = 0, j = 0): number {
  if (Math.abs(a.length - i - (b.length - j)) > limit) return Infinity;
  for (; i < a.length && a[i] === b[j]; i++) j++;
  if (i >= a.length || j >= b.length) return a.length - i + (b.length - j);
  if (limit === 0) return Infinity;
  const isSwapped = a[i] === b[j + 1] && a[i + 1] === b[j];
  return (
    1 +
    Math.min(
      distance(a, b, limit - 1, i + 1, j + 1),
      distance(a, b, limit - 1, i + 1, j),
      distance(a, b, limit - 1, i, j + 1),
      isSwapped ? distance(a, b, limit - 1, i + 2, j + 2) : Infinity,
    )
  );
}

/** The words that `word` may be a misspelling of, likeliest first. */
export function closeTo(word: string, words: string[]): string[] {
  const limit = word.length > 5 ? 2 : 1;
  return words
    .map((other) => ({ other, steps: distance(word.toLowerCase(), other.toLowerCase(), limit) }))
    .filter(({ steps }) => steps <= limit)
    .sort((a, b) => a.steps - b.steps)
    .map(({ other }) => other);
}

const simplify = (word: string) => word.toLowerCase().replace(/[-_]/g, '');

/** Gives the name that a word is very likely meant to be. It is wary, as a false alarm is a fault too. */
export function nearMissesOf(names: readonly string[]): (word: string) => string | undefined {
  const simpleNames = names.map(simplify);
  return (word) => {
    const simple = simplify(word);
    let best = { name: undefined as string | undefined, steps: Infinity };
    simpleNames.forEach((name, index) => {
      const limit = name.length < 4 ? 0 : name.length > 7 && name[0] === simple[0] ? 2 : 1;
      const steps = distance(simple, name, limit);
      if (steps <= limit && steps < best.steps && names[index] !== word)
        best = { name: names[index], steps };
    });
    return best.name;
  };
}
