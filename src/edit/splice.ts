/** A stretch of text, and what takes its place. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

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

/** The start of the comment lines right above the line at `offset`, or else of that line. */
export function aboveComments(text: string, offset: number, comment: RegExp): number {
  let start = lineStart(text, offset);
  const deepest = indentAt(text, offset).length + 1;
  while (start > 0) {
    const line = text.slice(lineStart(text, start - 1), start - 1);
    if (
      line.search(comment) !== line.search(/\S/) ||
      line.search(/\S|$/) > deepest ||
      line.trim() === ''
    )
      break;
    start -= line.length + 1;
  }
  return start;
}

/** Applies splices, whose offsets are into the normalised text, to the text as it was saved. */
export function applySplices(raw: string, splices: Splice[]): string {
  const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? '\n';
  let at = raw.length - raw.replace(/^\uFEFF+/, '').length;
  let offset = 0;
  const advanceTo = (target: number) => {
    for (; offset < target; offset++) at += raw.startsWith('\r\n', at) ? 2 : 1;
    return at;
  };
  let [result, copied] = ['', 0];
  for (const { start, end, text } of splices.toSorted(
    (a, b) => a.start - b.start || a.end - b.end,
  )) {
    result += raw.slice(copied, advanceTo(start)) + text.replaceAll('\n', lineEnd);
    copied = advanceTo(end);
  }
  return result + raw.slice(copied);
}
