import type { Path } from '../core/paths';

/** A stretch of text, and what takes its place. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** One key to set; or, with `undefined`, to delete. */
export interface Change {
  path: Path;
  value: unknown;
  /** The whole document as it has to read afterwards. */
  after: unknown;
}

/** Gives the splices for one change, in order and not overlapping. */
export type Editor = (text: string, change: Change) => Splice[];

export function insert(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end === -1 ? text.length : end;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === '';
}

/** Removes a stretch, and its lines too when nothing else is on them. A comment stays. */
export function remove(text: string, start: number, end: number): Splice {
  const rest = text.slice(end, lineEnd(text, end));
  if (!startsLine(text, start) || rest.trim() !== '') {
    return { start, end: end + rest.length - rest.trimStart().length, text: '' };
  }
  return {
    start: lineStart(text, start),
    end: Math.min(end + rest.length + 1, text.length),
    text: '',
  };
}

/** Adds lines at the end of the text. */
export function appendLines(text: string, lines: string): Splice {
  return insert(text.length, `${text === '' || text.endsWith('\n') ? '' : '\n'}${lines}\n`);
}
