import { exceeded, MAX_DEPTH } from '../../core/limits';
import { isWindowsPath, positionAt, skip, skipString } from '../../core/scan';
import { syntaxError } from '../format';

/** One line that says something. Offsets are into the whole text. */
export interface IniLine {
  /** A `switch` is a key alone on its line. */
  kind: 'section' | 'value' | 'item' | 'switch';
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
const SECTION_KEY = /(?:\\\.|(?<=\s)"(?:[^"\\\n]|\\.)*"|[^.\]\n])*/y;

function unquote(written: string): string {
  if (written[0] === "'" || isWindowsPath(written.slice(1))) return written.slice(1, -1);
  try {
    return JSON.parse(written) as string;
  } catch {
    // "dir\sub" is a path, not a bad escape.
    return written.slice(1, -1);
  }
}

/** The end of the quoted string that opens at `at`, if one does and it closes on this line. */
function quotedEnd(line: string, at: number): number | undefined {
  if (line[at] !== '"' && line[at] !== "'") return undefined;
  const escaped = line[at] === '"' ? skipString(line, at) : Infinity;
  return escaped <= line.length ? escaped : line.indexOf(line.charAt(at), at + 1) + 1 || undefined;
}

/** `[a.b]` is `b` inside `a`. A dot stays in quotes, as in `[branch "v1.2"]`, or as `\.`. */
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
  const isComment = line[start] === ';' && /\s/.test(line.charAt(start - 1));
  const value = line
    .slice(start, isComment ? start : undefined)
    .replace(/(?:^[;#](?:\s|$)|\s[;#])[^]*/, '')
    .trimEnd();
  return { value, end: start + value.length };
}

/** What is wrong with a key that has no quotes, which other dialects of INI would read in another way. */
function problemWith(name: string): string | undefined {
  if (/^\/\/\s|^\/\*/.test(name)) return 'a comment starts with ; or #';
  if (/:(?:\s|$|\/\/)/.test(name)) return 'write key = value, not key: value';
  return name === '' ? 'expected key = value, or [name]' : undefined;
}

export function* readIniLines(text: string): Generator<IniLine> {
  let section: string[] = [];
  /** The key line before this one, in the same section. */
  let above: { indent: number; value: string; kind: IniLine['kind'] } | undefined;
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    if (BLANK_OR_COMMENT.test(line)) continue;
    const indent = skip(SPACES, line, 0);
    const at = index + indent;
    const refuse = (problem: string) => syntaxError(text, at, `Invalid INI: ${problem}.`);

    if (line[indent] === '[') {
      section = readSection(line, indent) ?? refuse('expected [name]');
      if (section.length > MAX_DEPTH) exceeded('depth', positionAt(text, at));
      above = undefined;
      yield { kind: 'section', path: section, value: '', at, start: at, end: index + line.length };
      continue;
    }

    const quoted = quotedEnd(line, indent);
    const stop = line.slice(quoted ?? indent).search(/=|\s[;#]|$/) + (quoted ?? indent);
    const written = line.slice(indent, stop).trimEnd();
    const kind = line[stop] !== '=' ? 'switch' : written.endsWith('[]') ? 'item' : 'value';
    const name = kind === 'item' ? written.slice(0, -2).trimEnd() : written;
    const isQuoted = quoted === indent + name.length;
    const start = kind === 'switch' ? indent + written.length : skip(SPACES, line, stop + 1);
    const { value, end } = kind === 'switch' ? { value: '', end: start } : readValue(line, start);

    // To Python and to git, a deeper line may go on with the value above it.
    const isPlainKey =
      kind !== 'switch' && (isQuoted || /^[^\s<>!~]+$/.test(name)) && line[stop + 1] !== '=';
    if (
      above &&
      indent > above.indent &&
      (!isPlainKey || (above.kind !== 'switch' && /^$|[,\\]$/.test(above.value)))
    ) {
      refuse(
        'a value cannot go on over several lines. Put it on one, or use key[] = for each item',
      );
    }
    if (/\s\\$/.test(line.slice(start, end)))
      refuse('a backslash does not join lines. Put the value on one line');
    const problem = isQuoted ? undefined : problemWith(name);
    if (problem) refuse(problem);
    if (kind === 'switch' && !/^\p{L}[\p{L}\p{N}_.-]*$/u.test(name))
      refuse('expected key = value, or [name]');

    above = { indent, value: line.slice(start, end), kind };
    yield {
      kind,
      path: [...section, isQuoted ? unquote(name) : name],
      value,
      at,
      start: index + start,
      end: index + end,
    };
  }
}
