import { escapeControls, escapeLines, shortPaths } from '../../explain/for-terminal';
import { answer } from './output';
import { toJson } from './show-value';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (colour, text) => (hasColour && text ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

export function printJson(value: unknown): void {
  answer(escapeLines(toJson(value)));
}

/** A longer cell sticks out of its column, and does not widen that for all rows. */
const WIDEST_COLUMN = 100;

/** Pads each cell but a row's last to the width of its column. Empty columns go. */
export function align(rows: string[][]): string[][] {
  const cells = rows.map((row) => row.map(escapeControls));
  const width = (column: number) =>
    cells
      .map((row) => row[column]?.length ?? 0)
      .reduce((most, it) => Math.max(most, it > WIDEST_COLUMN ? 1 : it), 0);
  const widths = cells[0]?.map((_, column) => width(column)) ?? [];
  return cells.map((row) => {
    const last = row.findLastIndex(Boolean);
    return row.map((cell, column) =>
      column < last && widths[column] ? `${cell.padEnd(widths[column])}  ` : cell,
    );
  });
}

/** How many characters a row may have. */
export const rowWidth = () => (process.stdout.isTTY && process.stdout.columns) || 100;

/** Breaks notes such as `a, b, c` into lines of at most `width` characters, where their commas allow. */
export function wrapNotes(notes: string, width: number): string[] {
  const lines: string[] = [];
  for (const part of notes ? notes.split(/(?<=,) (?=[a-z$]+ )/) : []) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + part.length < width)
      lines[lines.length - 1] += ` ${part}`;
    else lines.push(part);
  }
  return lines;
}

/** Says something beside the answer, where it does not get into what is piped. */
export function note(text: string): void {
  console.error(`${painterFor(process.stderr)('yellow', 'note')} ${escapeControls(text)}`);
}

export function report(error: unknown, json?: boolean): void {
  const message = error instanceof Error ? error.message : String(error);
  const fields = error instanceof Error ? { ...error, message } : { message };
  const label = painterFor(process.stderr)('red', 'error');
  console.error(
    json ? escapeLines(toJson(fields)) : `${label} ${escapeLines(shortPaths(message))}`,
  );
}

/** A word as it has to be typed in a shell. */
export const quoted = (word: string) =>
  /^[\w@./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
