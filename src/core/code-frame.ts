const LINES_AROUND = 2;
const WIDTH = 100;
/** All control characters but the tab. `\p{Cc}` would cost every start-up a Unicode table. */
const CONTROL = /[^\t -~\xa0-\uffff]/g;

/** The lines around a place in `text`, with a caret under the column. */
export function codeFrame(text: string, line: number, column?: number): string {
  const first = Math.max(1, line - LINES_AROUND);
  const lines = text.split('\n', line + LINES_AROUND).slice(first - 1);
  while (lines.at(-1) === '' && first + lines.length - 1 > line) lines.pop();
  const gutter = String(first + lines.length - 1).length;
  // A minified file is one long line: show only the stretch around the column.
  const start = column !== undefined && column > WIDTH ? column - WIDTH / 2 : 0;

  const rows = lines.map((source, index) => {
    const number = String(first + index).padStart(gutter);
    const shown = source.slice(start, start + WIDTH).replace(CONTROL, '\uFFFD');
    if (first + index !== line) return `  ${number} | ${shown}`.trimEnd();
    const row = `> ${number} | ${shown}`.trimEnd();
    if (column === undefined) return row;
    const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
    return `${row}\n  ${' '.repeat(gutter)} | ${indent}^`;
  });
  return rows.join('\n');
}
