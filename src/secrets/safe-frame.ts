// A file that does not parse has no paths to go by, so any of its values may be a secret.
import { SECTION, sensitiveStarts } from './hide-by-name';
import { MASKED } from './mask';

const TOKEN = /\s+|"(?:[^"\\]|\\.){0,500}"|'[^']{0,500}'|[{}[\](),;:=]|[^\s{}[\](),;:=]+/g;
const KEY = /^(?:"[\w$@./ -]+"|'[\w$@./ -]+'|[\w$@./-]+|<<)$/;
/** A line of base64 ends in `=`, and is no key for that. */
const AFTER_KEY = /^(?:\s*=(?!=*\s*["',]*$)|\s+=|:(?:\s|$)|(?<=["'])\s*:)/;

/** The stretches of one line that are neither keys nor punctuation. */
function valuesIn(line: string): [start: number, end: number][] {
  if (SECTION.test(line) && line[0] === '[' && !/["']/.test(line)) return [];
  const values: [number, number][] = [];
  let [mayBeKey, braces] = [true, 0];
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    const end = index + token.length;
    if (token.trim() === '' || (token === '-' && mayBeKey)) continue;
    const isQuoted = /^["']/.test(token);
    const rest = line.slice(end, end + 100);
    if (mayBeKey && KEY.test(token) && (AFTER_KEY.test(rest) || (isQuoted && /^\s*:/.test(rest))))
      mayBeKey = false;
    else if (/^[{}[\](),;:=]$/.test(token)) {
      braces += token === '{' ? 1 : token === '}' ? -1 : 0;
      mayBeKey = token === '{' || (token === ',' && (braces > 0 || /^\s*"/.test(rest)));
    } else if (isQuoted || braces > 0) {
      values.push([index, end]);
      mayBeKey = false;
    } else {
      // Without quotes, a value may hold any punctuation.
      const closers = /[\s\]}),;]*$/.exec(line.slice(-100))?.[0] ?? '';
      return [...values, [index, Math.max(end, line.length - closers.length)]];
    }
  }
  return values;
}

/** Whether each line is inside a string of several lines, where what looks like a key is none. */
function insideStrings(lines: readonly string[]): boolean[] {
  let [blockIndent, isOpen] = [Infinity, false];
  return lines.map((line) => {
    const indent = line.search(/\S|$/);
    if (indent > blockIndent || line.trim() === '') return true;
    const wasOpen = isOpen;
    if (line.split(/"""|'''|`/).length % 2 === 0) isOpen = !isOpen;
    blockIndent = /(?:^|\s)[|>][-+\d]{0,2}\s*(?:#.*)?$/.test(line.slice(-200)) ? indent : Infinity;
    return wasOpen;
  });
}

/**
 * The text up to a little past `line`, with keys and punctuation shown around that line and all else
 * hidden. Also gives where `column` has moved to, and the text that is hidden.
 */
export function safeFrame(text: string, patterns: readonly string[], line: number, column = 1) {
  const lines = text.split('\n', line + 2);
  const [starts, isInside] = [sensitiveStarts(lines, patterns), insideStrings(lines)];
  const hidden: string[] = [];
  let caret = column;

  const shown = lines.map((source, index) => {
    const start = isInside[index]
      ? source.search(/\S|$/)
      : Math.min(starts[index] ?? Infinity, source.length);
    if (index < line - 3) return (hidden.push(source.slice(start)), '');
    const before = valuesIn(source).filter(([from]) => from < start);
    const spans = before.some(([, end]) => end > start)
      ? [...before.slice(0, -1), [before.at(-1)?.[0] ?? start, source.length]]
      : [...before, [start, source.length]];
    let [result, at] = ['', 0];
    for (const [from = 0, end = 0] of spans.filter(([from, end]) => from !== end)) {
      result += source.slice(at, from);
      if (index === line - 1 && column > from)
        caret = result.length + (column > end ? MASKED.length + column - end : 1);
      hidden.push(source.slice(from, end));
      [result, at] = [result + MASKED, end];
    }
    return result + source.slice(at);
  });
  return { text: shown.join('\n'), caret, hidden: hidden.join('\n') };
}
