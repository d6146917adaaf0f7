// Makes source text safe to show, in an error or on the page. Any value in it may be a secret.
import type { ErrorDetails } from '../core/errors';
import { SECTION, sensitiveStarts } from './hide-by-name';
import type { Span } from './literals';
import defer * as code from './literals';
import { lookAlikeWords } from './look-alike';
import { MASKED } from './mask';
import { harmlessLines } from './other-keys';
import { publicWords } from './public-words';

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
  const quotesIn = (line = '') => line.replace(/\\./g, '').split('"').length - 1;
  return lines.map((line, index) => {
    const indent = line.search(/\S|$/);
    if (indent > blockIndent || line.trim() === '') return true;
    const wasOpen = isOpen;
    if (line.split(/"""|'''|`/).length % 2 === 0) isOpen = !isOpen;
    blockIndent = /(?:^|\s)[|>][-+\d]{0,2}\s*(?:#.*)?$/.test(line.slice(-200)) ? indent : Infinity;
    // A line break has got into a string.
    return wasOpen || (quotesIn(lines[index - 1]) % 2 === 1 && quotesIn(line) % 2 === 1);
  });
}

/** Whether a stretch of a line holds nothing but punctuation and public words. */
function isPublic(stretch: string, words: Set<string>): boolean {
  const isWord = (token: string) => words.has(token.replace(/^(["'`])([^]*)\1$/, '$2'));
  const isHarmless = (token: string) =>
    isWord(token) || /^[\s{}[\](),;:=]+$/.test(token) || token.split('.').every(isWord);
  return isWord(stretch.trim()) || (stretch.match(TOKEN) ?? []).every(isHarmless);
}

/** For each line, the stretches to hide. From `starts` on, a line is hidden whatever it says. */
function hiddenSpans(lines: readonly string[], patterns: readonly string[], words: Set<string>) {
  const [starts, isInside] = [sensitiveStarts(lines, patterns), insideStrings(lines)];
  return (index: number, isWanted = true): Span[] => {
    const source = lines[index] ?? '';
    const start = isInside[index]
      ? source.search(/\S|$/)
      : Math.min(starts[index] ?? Infinity, source.length);
    const values = isWanted ? valuesIn(source).filter(([from]) => from < start) : [];
    const spans = values.flatMap(([from, end]): Span[] => {
      if (end > start) return [[from, source.length]];
      // A comment after a value may say anything.
      const comment = from + source.slice(from, end).search(/(?<=\s)(?:#|;|\/\/)|$/);
      return isPublic(source.slice(from, comment), words) ? [[comment, end]] : [[from, end]];
    });
    if (spans.at(-1)?.[1] !== source.length) spans.push([start, source.length]);
    return spans.filter(([from, end]) => from !== end);
  };
}

const withHidden = (source: string, spans: Span[]) =>
  spans.reduceRight((text, [from, end]) => text.slice(0, from) + MASKED + text.slice(end), source);

const isCodeFile = (filepath: string) => /\.[cm]?[jt]sx?$/i.test(filepath);

/** Gives a line of a file, by its index, or the part of it from a column on. */
export type LineReader = (index: number, from?: number) => string;

/** The parser says where the literals are. If it cannot, all is hidden. */
function safeCode(
  text: string,
  patterns: readonly string[],
  words: Set<string>,
  filepath: string,
): LineReader {
  const [lines, literals] = [text.split('\n'), code.literalsByLine(filepath, text)];
  const isShown = (literal: string) =>
    /^(?:(["'`]).*\1|[\w$.]+)$/.test(literal) && isPublic(literal, words);
  const withoutLiterals = (index: number, from: number) => {
    const source = lines[index] ?? '';
    const spans = literals?.[index]?.spans ?? [[source.search(/\S|$/), source.length]];
    const hidden = spans
      .filter(([start, end]) => end > Math.max(start, from) && !isShown(source.slice(start, end)))
      .map(([start, end]): Span => [Math.max(start - from, 0), end - from]);
    return withHidden(source.slice(from), hidden);
  };
  // Whatever follows a sensitive key is hidden too, as the name of a variable may give it away.
  const withoutValues = (all: string[]) => {
    const starts = sensitiveStarts(all, patterns);
    return all.map((it, index) => {
      const start = starts[index] ?? Infinity;
      return start < it.length ? withHidden(it, [[start, it.length]]) : it;
    });
  };
  const shown = withoutValues(lines.map((_, index) => withoutLiterals(index, 0)));
  return (index, from) =>
    (from ? withoutValues([withoutLiterals(index, from)])[0] : shown[index]) ?? '';
}

function safeData(text: string, patterns: readonly string[], words: Set<string>): LineReader {
  const lines = text.split('\n');
  const spansOf = hiddenSpans(lines, patterns, words);
  return (index, from) => {
    const source = lines[index] ?? '';
    if (from) return safeData(`{${source.slice(from, from + 500)}`, patterns, words)(0).slice(1);
    const spans = spansOf(index);
    // The real keys are known here. What only looks like one may be a line of a longer secret.
    const variable = /^(?:export )?[A-Z_][A-Z\d_]*=(?!=*$)/.exec(source)?.[0] ?? '';
    const head = source.slice(variable.length, spans[0]?.[0]);
    const isSafe =
      isPublic(head, words) ||
      (words.has(head.replace(/^[^:=]*[:=]/, '').trim()) &&
        isPublic(head.replace(/[:=].*/, ''), words));
    return withHidden(source, isSafe ? spans : [[source.search(/\S/), source.length]]);
  };
}

/** The lines of a file that has loaded, with all but `words` and keys hidden. */
export function safeLines(
  text: string,
  patterns: readonly string[],
  words: Set<string>,
  filepath: string,
): LineReader {
  return isCodeFile(filepath)
    ? safeCode(text, patterns, words, filepath)
    : safeData(text, patterns, words);
}

/** The stretches of a line that `pattern` finds. */
const spansOf = (source: string, pattern: RegExp) =>
  [...source.matchAll(pattern)].map(({ 0: { length }, index }): Span => [index, index + length]);

const COMMENT = /(?<=^|\s)(?:#|;|\/\/|\/\*).*/g;

/** In code that does not parse, any of these may open a literal, and nothing says where that ends. */
const FROM_FIRST_LITERAL = /(?:["'`/]|\b\d).*?(?=[\s\]}),;]*$)/g;

/** From here on, what looks like code may be the inside of a template or of a comment. */
const MAY_OPEN_LONG_LITERAL = /`|\/\*(?!.*\*\/)|\\$/;

/** A file of any size may have an error, and the search for look-alikes is slow. */
const MOST_TO_SEARCH = 200_000;

/**
 * The text up to a little past the line of an error, with all hidden that may be a secret's value.
 * Also gives where the column has moved to, and the text that is hidden.
 */
export function safeFrame(text: string, given: readonly string[], place: ErrorDetails) {
  const { filepath = '', line = 1, column = 1 } = place;
  const isSmall = text.length < MOST_TO_SEARCH;
  // In a folder of configs, the name of a file or a folder is a key.
  const isAllSecret = lookAlikeWords(filepath.replace(/[/\\.]/g, ' '), given).length > 0;
  const patterns = isAllSecret
    ? ['*']
    : [...given, ...(isSmall ? lookAlikeWords(text, given) : [])];
  const all = text.split('\n', isSmall ? undefined : line + 2);
  const starts = sensitiveStarts(all, patterns);
  const isCode = isCodeFile(filepath);
  const literals = isCode && isSmall ? code.literalsByLine(filepath, text) : undefined;
  const firstInDoubt =
    isCode && !literals ? all.findIndex((it) => MAY_OPEN_LONG_LITERAL.test(it)) : -1;
  const kinds =
    isSmall && !isAllSecret
      ? harmlessLines(all, { starts, isCode, damage: place.column ? { line, column } : undefined })
      : [];
  const secrets = all.flatMap(
    (source, index) => source.slice(starts[index]).match(/\w{4,}/g) ?? [],
  );
  const [valuesOf, isInside] = [hiddenSpans(all, patterns, publicWords()), insideStrings(all)];

  /** Whether a line may start inside a template or a comment that was opened on another. */
  const isInLongLiteral = (index: number) =>
    literals ? literals[index]?.startsInside : firstInDoubt !== -1 && index > firstInDoubt;

  function hiddenIn(source: string, index: number): Span[] {
    if (isInLongLiteral(index)) return source.trim() ? [[source.search(/\S/), source.length]] : [];
    const kind = isInside[index] ? undefined : kinds[index];
    if (!kind || secrets.some((word) => source.includes(word)))
      return valuesOf(index, index >= line - 3);
    const spans =
      kind === 'pair'
        ? spansOf(source, COMMENT)
        : (literals?.[index]?.spans ?? spansOf(source, FROM_FIRST_LITERAL));
    // The name of a module is no secret.
    const isModule = ([from, end]: Span) =>
      /\b(?:from |import[ (]|require\()$/.test(source.slice(0, from)) &&
      /^(["'])[^"']*\1$/.test(source.slice(from, end));
    return spans.filter((span) => !isModule(span));
  }

  const hidden: string[] = [];
  let caret = column;
  const shown = all.slice(0, line + 2).map((source, index) => {
    const spans = index >= line - 3 ? hiddenIn(source, index) : valuesOf(index, false);
    hidden.push(...spans.map(([from, end]) => source.slice(from, end)));
    for (const [from, end] of index === line - 1 ? spans : []) {
      if (column > end) caret += MASKED.length - (end - from);
      else if (column > from) caret -= column - from - 1;
    }
    return index < line - 3 ? '' : withHidden(source, spans);
  });
  return { text: shown.join('\n'), caret, hidden: hidden.join('\n') };
}
