import type { Position } from './origin';

/** `raw` without a byte-order mark, and with `\n` for every line end. */
export function normalize(raw: string): string {
  const text = raw[0] === '\uFEFF' ? raw.replace(/^\uFEFF+/, '') : raw;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function positionAt(text: string, offset: number): Position {
  let line = 1;
  let start = 0;
  for (let end; (end = text.indexOf('\n', start)) !== -1 && end < offset; start = end + 1) line++;
  return { line, column: offset - start + 1 };
}

/** The offset just past what the sticky `pattern` matches at `offset`; `offset` when it does not. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Like `skip`, as often as `pattern` matches. A repeated group would overflow on a long run. */
export function skipAll(pattern: RegExp, text: string, offset: number): number {
  let at = offset;
  for (let next; (next = skip(pattern, text, at)) > at;) at = next;
  return at;
}

/** The offset just past the string that opens at `offset`, in which a backslash escapes. */
export function skipString(text: string, offset: number, quote = text.charAt(offset)): number {
  let at = offset + quote.length;
  while (at < text.length && !text.startsWith(quote, at)) at += text[at] === '\\' ? 2 : 1;
  return at + quote.length;
}

/** White space, or a comment of JavaScript and its kin. */
const TRIVIA = /\s+|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/y;

/** The offset of the next thing that is neither white space nor a comment. */
export function skipTrivia(text: string, offset: number): number {
  return skipAll(TRIVIA, text, offset);
}

/** Whether `text` is nothing but white space and closed comments. */
export function isOnlyTrivia(text: string): boolean {
  // A comment that is never closed swallows the added line too.
  return skipTrivia(text, 0) === text.length && skipTrivia(`${text}\n.`, 0) === text.length + 1;
}

/** In double quotes, `C:\new` and `.\temp` hold no escapes. */
export function isWindowsPath(text: string): boolean {
  return /^(?:[a-z]:|\.\.?|%\w+%)\\[^\\"]/i.test(text);
}
