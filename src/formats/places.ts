// Where things are in the text of a data file. It loads when a position is first asked for.
import type { Remark } from '../core/layer';
import type { Position } from '../core/origin';
import type { Path } from '../core/paths';
import { offsetOf, type Format, type Outline } from './format';

/** Like `positionAt`, for many offsets of one text. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  for (let at = 0; (at = text.indexOf('\n', at) + 1) > 0;) starts.push(at);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (starts[low] as number) + 1 };
  };
}

export function placesIn(text: string, format: Format): (path: Path) => Position | undefined {
  const [outline, positionOf] = [format.outline(text), positionsIn(text)];
  return (path) => {
    const offset = offsetOf(outline, path);
    return offset === undefined ? undefined : positionOf(offset);
  };
}

/** The keys that are written twice, and those of YAML that have nothing after them. */
export function remarksOn(text: string, format: Format): Remark[] {
  const positionOf = positionsIn(text);
  const remarks: Remark[] = [];
  function visit({ children, kind }: Outline, above: Path): void {
    for (const [key, child] of children ?? []) {
      const path = [...above, kind === 'list' ? Number(key) : key];
      const { at, earlier, start, end } = child;
      if (earlier !== undefined)
        remarks.push({ kind: 'repeated', path, ...positionOf(at), earlier: positionOf(earlier) });
      if (format.name === 'yaml' && start === end)
        remarks.push({ kind: 'empty', path, ...positionOf(at) });
      visit(child, path);
    }
  }
  const outline = format.outline(text);
  if (outline) visit(outline, []);
  return remarks;
}
