// Read here because the `dotenv` package has no positions, and passes over a line that it cannot read.
import { fail } from '../core/errors';
import type { Position } from '../core/origin';
import { isWindowsPath, positionAt, skip, skipString } from '../core/scan';
import { refuseLeftovers } from './leftovers';

const ASSIGNMENT = /(?:export[ \t]+)?(\w[\w.-]*|\.[\w.-]+)(?:[ \t]*=|:[ \t])[ \t]*/y;
const INDENT = /[^\S\n]*/y;
const REST_OF_LINE = /[^\S\n]*(?:#[^\n]*)?(?=\n|$)/y;

export interface DotenvVariable extends Position {
  name: string;
  value: string;
  /** The quote around the value, if it has one. */
  quote: string;
  /** The offsets of the assignment, and of the value as written. */
  at: number;
  start: number;
  end: number;
}

/** These errors show no code frame: any line of such a file may be a secret. */
function refuse(text: string, offset: number, problem: string): never {
  refuseLeftovers(text, { text: undefined });
  fail('SYNTAX_ERROR', `Invalid .env file: ${problem}.`, positionAt(text, offset));
}

const endOfLine = (text: string, from: number) =>
  (text.indexOf('\n', from) + 1 || text.length + 1) - 1;

function endsLine(text: string, offset: number): boolean {
  REST_OF_LINE.lastIndex = offset;
  return REST_OF_LINE.test(text);
}

/** The offset past the quote that closes the one at `opening`; `undefined` if the quotes are part of the value. */
function quotedEnd(text: string, opening: number): number | undefined {
  const quote = text.charAt(opening);
  const lineEnd = endOfLine(text, opening);
  const [plain, escaped] = [text.indexOf(quote, opening + 1) + 1, skipString(text, opening)];
  const isClosing = (end: number) => end > 0 && end <= text.length && endsLine(text, end);
  if (escaped <= lineEnd && isClosing(escaped)) return escaped;
  // In "C:\dir\" the last backslash escapes nothing.
  if (plain <= lineEnd && isClosing(plain)) return plain;
  if (escaped <= lineEnd) {
    // As for dotenv, the outer quotes of "{"a":1}" go, and those of "a" or b stay.
    const last = text.lastIndexOf(quote, lineEnd) + 1;
    return isClosing(last) ? last : undefined;
  }
  // A quote that was forgotten seems to be closed by the one that opens a later value.
  const end = [escaped, plain].find(isClosing);
  if (end && !/\n(?:export )?[A-Z_][A-Z\d_]*=$/.test(text.slice(opening, end - 1))) return end;
  return refuse(text, opening, 'this quote is never closed');
}

function readValue(text: string, start: number): Pick<DotenvVariable, 'value' | 'quote' | 'end'> {
  const quote = text.charAt(start);
  const closed = /["'`]/.test(quote) ? quotedEnd(text, start) : undefined;
  if (closed) {
    const inner = text.slice(start + 1, closed - 1);
    const unescape = (_: string, letter: string) => ({ n: '\n', r: '\r' })[letter] ?? letter;
    return {
      value: quote === '"' && !isWindowsPath(inner) ? inner.replace(/\\([nr"])/g, unescape) : inner,
      quote,
      end: closed,
    };
  }
  // As in a shell, only a space before it makes `#` start a comment.
  const line = text.slice(start - 1, endOfLine(text, start));
  const written = line
    .replace(/\s#[^]*/, '')
    .slice(1)
    .trimEnd();
  if (/\s\\$/.test(written))
    refuse(text, start, 'a backslash does not join lines. Put the value in quotes');
  return { value: written.trimStart(), quote: '', end: start + written.length };
}

export function parseDotenv(text: string): DotenvVariable[] {
  const variables = [];
  for (let lineStart = 0, line = 1; lineStart < text.length;) {
    const at = skip(INDENT, text, lineStart);
    let end = at;
    if (!endsLine(text, at)) {
      ASSIGNMENT.lastIndex = at;
      const [head, name] = ASSIGNMENT.exec(text) ?? [];
      if (head === undefined || name === undefined) refuse(text, at, 'expected NAME=value');
      const start = at + head.length;
      const value = readValue(text, start);
      variables.push({ name, ...value, at, start, line, column: at - lineStart + 1 });
      ({ end } = value);
    }
    const next = endOfLine(text, end) + 1;
    line += text.slice(lineStart, next - 1).split('\n').length;
    lineStart = next;
  }
  return variables;
}

/** What a .env file means, without its comments and positions. */
export function dotenvValues(text: string): Record<string, string> {
  return Object.fromEntries(parseDotenv(text).map(({ name, value }) => [name, value]));
}
