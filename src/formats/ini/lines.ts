import { exceeded, MAX_DEPTH } from '../../core/limits';
import { syntaxError } from '../format';
import { positionAt, skip, skipString } from '../../core/scan';

/** One line that says something. Offsets are into the whole text. */
export interface IniLine {
  kind: 'section' | 'value' | 'item';
  /** The section's keys, then for a value or item its own key. */
  path: string[];
  value: string;
  at: number;
  /** The span of the value as written. */
  start: number;
  end: number;
}

const SPACES = /\s*/y;
const BLANK_OR_COMMENT = /^\s*(?:[;#]|$)/;
const SECTION_KEY = /(?:\\\.|[^.\]\n])*/y;

function unquote(written: string): string {
  if (written[0] === "'") return written.slice(1, -1);
  try {
    return JSON.parse(written) as string;
  } catch {
    // "C:\Users" is a path, not a bad escape.
    return written.slice(1, -1);
  }
}

/** The end of the quoted string that opens at `at`, if one does and it closes on this line. */
function quotedEnd(line: string, at: number): number | undefined {
  if (line[at] !== '"' && line[at] !== "'") return undefined;
  const escaped = line[at] === '"' ? skipString(line, at) : Infinity;
  return escaped <= line.length ? escaped : line.indexOf(line.charAt(at), at + 1) + 1 || undefined;
}

/** `[a.b]` is `b` inside `a`. A key that holds a dot is quoted, or has `\.` for it. */
function readSection(line: string, from: number): string[] | undefined {
  const keys: string[] = [];
  let at = from;
  do {
    const start = skip(SPACES, line, at + 1);
    const quoted = quotedEnd(line, start);
    at = quoted ? skip(SPACES, line, quoted) : skip(SECTION_KEY, line, start);
    const written = line.slice(start, at).trimEnd();
    if (written === '') return undefined;
    keys.push(quoted ? unquote(written) : written.replaceAll('\\.', '.'));
  } while (line[at] === '.' && keys.length <= MAX_DEPTH);
  const isClosed = line[at] === ']' && BLANK_OR_COMMENT.test(line.slice(at + 1));
  return isClosed || keys.length > MAX_DEPTH ? keys : undefined;
}

/** A comment starts only after a space, so `http://x/#y` and `#fff` stay whole. */
function readValue(line: string, start: number): { value: string; end: number } {
  const quoted = quotedEnd(line, start);
  if (quoted && BLANK_OR_COMMENT.test(line.slice(quoted))) {
    return { value: unquote(line.slice(start, quoted)), end: quoted };
  }
  const value = line
    .slice(start)
    .replace(/(?:^[;#](?:\s|$)|\s[;#])[^]*/, '')
    .trimEnd();
  return { value, end: start + value.length };
}

export function* readIniLines(text: string): Generator<IniLine> {
  let section: string[] = [];
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    if (BLANK_OR_COMMENT.test(line)) continue;
    const indent = skip(SPACES, line, 0);
    const at = index + indent;

    if (line[indent] === '[') {
      section = readSection(line, indent) ?? syntaxError(text, at, 'Invalid INI: expected [name].');
      if (section.length > MAX_DEPTH) exceeded('depth', positionAt(text, at));
      yield { kind: 'section', path: section, value: '', at, start: at, end: index + line.length };
      continue;
    }
    const quoted = quotedEnd(line, indent);
    const equals = line.indexOf('=', quoted ?? indent);
    const written = line.slice(indent, Math.max(equals, 0)).trimEnd();
    const kind = written.endsWith('[]') ? 'item' : 'value';
    const name = kind === 'item' ? written.slice(0, -2).trimEnd() : written;
    if (name === '') syntaxError(text, at, 'Invalid INI: expected key = value, or [name].');

    const start = skip(SPACES, line, equals + 1);
    const { value, end } = readValue(line, start);
    const path = [...section, quoted === indent + name.length ? unquote(name) : name];
    yield { kind, path, value, at, start: index + start, end: index + end };
  }
}
