// The items of a list keep their comments when others come and go, and take them along when they move.
import { getOwn, isContainer, isEqual } from '../core/values';
import type { Outline } from '../formats/format';
import { aboveComments, lineEnd, lineStart, type Splice } from './splice';

/** How many members two items have in common. */
function likeness(a: unknown, b: unknown): number {
  if (!isContainer(a) || !isContainer(b)) return 0;
  return Object.keys(a).filter((key) => isEqual(a[key], getOwn(b, key))).length;
}

/** For each new item, the index of the old one that it is, or is a changed form of. */
export function pairItems(old: unknown[], items: unknown[]): (number | undefined)[] {
  const sources = items.map((): number | undefined => undefined);
  const free = new Set(old.keys());
  const pair = (choose: (index: number, previous: number) => number | undefined) => {
    let previous = -1;
    for (const index of items.keys()) {
      const source = sources[index] ?? choose(index, previous);
      if (source === undefined || (sources[index] === undefined && !free.delete(source))) continue;
      sources[index] = previous = source;
    }
  };
  const isSame = (from: number, index: number) => isEqual(old[from], items[index]);

  pair((index, previous) => {
    const equals =
      free.has(previous + 1) && isSame(previous + 1, index)
        ? [previous + 1]
        : [...free].filter((from) => isSame(from, index));
    return equals.find((from) => from > previous) ?? equals[0];
  });
  pair((index) => {
    const scores = [...free].map((from) => ({ from, score: likeness(old[from], items[index]) }));
    return scores.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.from;
  });
  // What stands where an old item stood is that item, changed.
  pair((_, previous) => previous + 1);
  return sources;
}

/** The stretches that belong to an item: its value and, if it has its lines to itself, its comments. */
function stretchesOf(
  text: string,
  { start, end, after = end }: Outline,
  comment: RegExp,
): [number, number][] {
  const [first, last] = [lineStart(text, start), lineEnd(text, after)];
  const [, comma, rest] = /^([ \t]*,|)(.*)$/s.exec(text.slice(after, last)) as string[];
  const isAlone =
    /^\s*(?:-\s+|.*\[\]\s*=\s*)?$/.test(text.slice(first, start)) &&
    (rest?.trim() === '' || rest?.trimStart().search(comment) === 0);
  if (!isAlone) return [[start, after]];
  return [
    [start, after],
    [aboveComments(text, start, comment), first],
    [after + (comma?.length ?? 0), last],
  ];
}

/** Puts the text of item `order[n]` in the place of item `n`. Commas and dashes stay where they are. */
export function reorder(
  text: string,
  items: Outline[],
  order: number[],
  comment: RegExp,
): Splice[] {
  const stretches = items.map((item) => stretchesOf(text, item, comment));
  const count = Math.min(...new Set(stretches.map(({ length }) => length)));
  return order.flatMap((from, to) =>
    (stretches[to] ?? []).slice(0, count).map(([start, end], kind) => ({
      start,
      end,
      text: text.slice(...(stretches[from]?.[kind] ?? [0, 0])),
    })),
  );
}
