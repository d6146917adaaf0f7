/** The number of letters to add, drop, change or swap to get from `a` to `b`. */
function distance(a: string, b: string): number {
  if (Math.abs(a.length - b.length) > 2) return Infinity;
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const changed = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, changed, swapped + 1);
    }
  }
  return at(a.length, b.length);
}

/** The words that `word` may be a misspelling of, likeliest first. */
export function closeTo(word: string, words: string[]): string[] {
  const limit = word.length > 5 ? 2 : 1;
  return words
    .map((other) => ({ other, steps: distance(word.toLowerCase(), other.toLowerCase()) }))
    .filter(({ steps }) => steps <= limit)
    .sort((a, b) => a.steps - b.steps)
    .map(({ other }) => other);
}

const simplify = (word: string) => word.toLowerCase().replace(/[-_]/g, '');

/** The name that `word` is very likely meant to be. It is wary, as a false alarm is a fault too. */
export function nearMissOf(word: string, names: readonly string[]): string | undefined {
  const simple = simplify(word);
  const limitFor = (name: string) =>
    name.length < 4 ? 0 : name.length > 7 && name[0] === simple[0] ? 2 : 1;
  const near = names
    .map((name) => ({ name, steps: distance(simple, simplify(name)) }))
    .filter(({ name, steps }) => name !== word && steps <= limitFor(simplify(name)));
  return near.sort((a, b) => a.steps - b.steps)[0]?.name;
}
