// A stable sort: go down the list, and before each item put those that must precede it.

/** `first` has to come before `then`, for the reason `why`. */
export interface Constraint<T, Why> {
  first: T;
  then: T;
  why: Why;
}

/** Gives the items in order, or else the constraints that form a circle, in the order in which they would run. */
export function sortStably<T, Why>(
  items: readonly T[],
  constraints: readonly Constraint<T, Why>[],
): { sorted: T[] } | { circle: Constraint<T, Why>[] } {
  const indexes = new Map(items.map((item, index) => [item, index]));
  const needs = new Map(items.map((item) => [item, [] as Constraint<T, Why>[]]));
  // Each list is worked off from its end, so it has the earliest item last.
  const byFirst = constraints.toSorted(
    (a, b) => (indexes.get(b.first) ?? 0) - (indexes.get(a.first) ?? 0),
  );
  for (const constraint of byFirst) needs.get(constraint.then)?.push(constraint);

  const placed = new Set<T>();
  for (const start of items) {
    // A chain may be thousands long, so this keeps its own stack: the constraints that led here.
    const way: Constraint<T, Why>[] = [];
    const waiting = new Set([start]);
    while (!placed.has(start)) {
      const item = way.at(-1)?.first ?? start;
      const next = needs.get(item)?.pop();
      if (!next) {
        placed.add(item);
        waiting.delete(item);
        way.pop();
      } else if (waiting.has(next.first)) {
        const all = [...way, next];
        return { circle: all.slice(all.findIndex(({ then }) => then === next.first)).reverse() };
      } else if (!placed.has(next.first)) {
        way.push(next);
        waiting.add(next.first);
      }
    }
  }
  return { sorted: [...placed] };
}
