// The change to a file in the form that `git apply` and `patch` read.

type Line = [sign: ' ' | '-' | '+', text: string];

const linesOf = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** An edit changes a few lines here and there. After each change, the two go on at the nearest line that both have. */
function compared(old: string[], now: string[]): Line[] {
  const lines: Line[] = [];
  let [from, to] = [0, 0];
  function nextInCommon(): [gone: number, added: number] {
    for (
      let distance = 0;
      distance < Math.min(old.length - from + now.length - to, 500);
      distance++
    )
      for (let gone = 0; gone <= distance; gone++)
        if (from + gone < old.length && old[from + gone] === now[to + distance - gone])
          return [gone, distance - gone];
    return [old.length - from, now.length - to];
  }
  while (from < old.length || to < now.length) {
    const [gone, added] = nextInCommon();
    for (const text of old.slice(from, from + gone)) lines.push(['-', text]);
    for (const text of now.slice(to, to + added)) lines.push(['+', text]);
    [from, to] = [from + gone + 1, to + added + 1];
    if (from <= old.length) lines.push([' ', old[from - 1] as string]);
  }
  return lines;
}

/** `before` is absent for a file that is new. `around` is the number of lines to show beside each change. */
export function unifiedDiff(
  name: string,
  before: string | undefined,
  after: string,
  around: number,
): string {
  const lines = compared(linesOf(before ?? ''), linesOf(after));
  const hunks: [start: number, end: number][] = [];
  lines.forEach(([sign], index) => {
    const last = hunks.at(-1);
    if (sign === ' ') return;
    if (last && index - around <= last[1]) last[1] = index + around + 1;
    else hunks.push([Math.max(index - around, 0), index + around + 1]);
  });

  const shown = hunks.map(([start, end]) => {
    function range(other: Line[0]): string {
      const [above, count] = [lines.slice(0, start), lines.slice(start, end)].map(
        (it) => it.filter(([sign]) => sign !== other).length,
      ) as [number, number];
      return `${count > 0 ? above + 1 : above},${count}`;
    }
    const body = lines
      .slice(start, end)
      .map(
        ([sign, text]) =>
          sign + (text.endsWith('\n') ? text : `${text}\n\\ No newline at end of file\n`),
      );
    return `@@ -${range('+')} +${range('-')} @@\n${body.join('')}`;
  });
  return shown.length > 0
    ? `--- ${before === undefined ? '/dev/null' : `a/${name}`}\n+++ b/${name}\n${shown.join('')}`
    : '';
}
