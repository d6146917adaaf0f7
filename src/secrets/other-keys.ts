// Which lines of a file that does not load can be told to hold the values of other keys than a secret's.
// No parser can help here, so each line is judged by its looks. From the first line that cannot be
// accounted for, no line is harmless.
import type { Position } from '../core/origin';
import { SECTION } from './hide-by-name';

/** A key with its colon or equals sign, where a key can stand: `a:`, `- a:`, `{ "a":` or `a =`. */
const KEY =
  /(?:^\s*(?:- +)?|(?:\{|(?<=\{.{0,500}),)\s*)(["']?)[\w$@./-]+\1\s*(?::(?=\s|$)|(?<=["']):|=(?!=*\s*$))/g;
const WHOLE_KEY_AT_START = /^[\s{-]*["']?[\w$@./-]+["']?\s*[:=]/;
const WORD_AT_START = /^\s*(?:- +)?["']?\w/;
const LIST_ITEM = /^\s*(?:- |["'])/;
const COMMENT = /(?:^|\s)(?:#|;|\/\/).*/;
const ONLY_PUNCTUATION = /^[\s[\]{}(),;]*$|^---$/;
const STATEMENT = /^\s*(?:import|export|const|let|var|return|module\.exports|["']use strict)\b/;
const YAML_ALIAS = /(?:^|[\s[,:])\*/;

/** The line ends in `key:`, `key: [` or `key: {`. */
const OPENS_BLOCK = /[:=]\s*[[{]?\s*$/;
/** The line ends in `key:` or `key: |`. */
const VALUE_IS_BELOW = /[:=]\s*[|>]?[-+]?\s*$/;

/** An anchor, a block of text, a password in a URL, or a second key whose name is damaged. */
const DOUBTFUL_VALUE = /&|:(?!\/\/|\d)|=|\/\/\S*@|[|>][-+]?\s*$|"""|'''|`/;

/** What code may hold without naming one of its variables: a string, `process.env.X`, a key or a constant. */
const WRITTEN_OUT =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|process\.env\.\w+|[\w$]+\s*:|\b(?:true|false|null|undefined)\b/g;

export interface Reading {
  /** For each line, the column from which it may hold a secret's value. `Infinity` if it holds none. */
  starts: readonly number[];
  isCode: boolean;
  /** Where a text does not parse. A secret's key may be past recognition there. */
  damage?: Position;
}

interface Line {
  source: string;
  /** The source without its comment. */
  text: string;
  secretStart: number;
  isStatement: boolean;
  /** Whether its values belong to the keys on it, or to the key of the list that it is an item of. */
  isPair: boolean;
  opensBlock: boolean;
}

const hasSecret = ({ secretStart }: Line) => secretStart !== Infinity;
const indentOf = (line = '') => line.search(/\S|$/);

function readLines(sources: readonly string[], { starts, isCode }: Reading): Line[] {
  let lastWithKey: Line | undefined;
  return sources.map((source, index) => {
    const text = source.replace(COMMENT, '');
    const isStatement = isCode && STATEMENT.test(text);
    const withoutKeys = text.replace(KEY, ' ');
    const hasKey =
      withoutKeys !== text && (text.search(KEY) === 0 || /^\s*\{/.test(text) || isStatement);
    const isItem = !!lastWithKey?.isPair && lastWithKey.opensBlock && LIST_ITEM.test(text);
    // The `=` of `const config = {` is no second key.
    const values = isStatement ? withoutKeys.replace(/^[^{]*=/, '') : withoutKeys;
    const line = {
      source,
      text,
      secretStart: starts[index] ?? Infinity,
      isStatement,
      isPair: (hasKey || isItem) && !DOUBTFUL_VALUE.test(values),
      opensBlock: OPENS_BLOCK.test(text) || SECTION.test(text),
    };
    if (hasKey && !hasSecret(line)) lastWithKey = line;
    return line;
  });
}

/** `password: *shared` or `password: shared`. The secret itself may then stand on any line. */
function takesSecretFromElsewhere({ source, secretStart }: Line, isCode: boolean): boolean {
  const value = source.slice(secretStart);
  if (!isCode) return YAML_ALIAS.test(value);
  return /[a-z_$]/i.test(value.replace(WRITTEN_OUT, '').replace(COMMENT, ''));
}

/** Whether more may belong to a line with a secret's name than its indent says. */
function secretMayReachFurther({ text, secretStart, isStatement }: Line, next?: Line): boolean {
  if (isStatement) return false;
  const head = text.slice(0, secretStart);
  const hasDamagedKey = head.trim() !== '' && !WHOLE_KEY_AT_START.test(head);
  const nextLostItsIndent = VALUE_IS_BELOW.test(text) && indentOf(next?.source) <= indentOf(text);
  return hasDamagedKey || nextLostItsIndent;
}

/** Whether a line is nothing that we know. Code that parses is full of those, so there only a block counts. */
function isStrange({ text, isPair, isStatement, opensBlock }: Line, reading: Reading): boolean {
  if (isPair || isStatement || ONLY_PUNCTUATION.test(text) || SECTION.test(text)) return false;
  const isSoundCode = reading.isCode && !reading.damage;
  return !isSoundCode || opensBlock;
}

/** Whether the parser, which stopped at `column`, stopped in what may be left of a secret's key. */
function mayBeBrokenKey({ source, text, isStatement, opensBlock }: Line, column: number): boolean {
  const stoppedInKey = SECTION.test(text) || !/[:=]/.test(source.slice(0, column));
  return stoppedInKey && !isStatement && (opensBlock || !WORD_AT_START.test(text));
}

/** The index of the first line that any secret may stand on or after. */
function firstInDoubt(lines: readonly Line[], reading: Reading): number {
  const { isCode, damage } = reading;
  if (lines.some((line) => takesSecretFromElsewhere(line, isCode))) return 0;
  const found = lines.findIndex((line, index) => {
    if (hasSecret(line)) return secretMayReachFurther(line, lines[index + 1]);
    if (isStrange(line, reading)) return true;
    return damage?.line === index + 1 && mayBeBrokenKey(line, damage.column);
  });
  return found === -1 ? lines.length : found;
}

/**
 * For each line: `pair` if its values belong to the keys on it, `code` if it is code in which only
 * texts and numbers are in doubt, and otherwise nothing.
 */
export function harmlessLines(sources: readonly string[], reading: Reading) {
  const lines = readLines(sources, reading);
  const end = firstInDoubt(lines, reading);
  return lines.map((line, index) => {
    if (index >= end || hasSecret(line)) return undefined;
    if (line.isPair) return 'pair';
    const hasOpenQuote = /["'`]/.test(line.text.replace(WRITTEN_OUT, ''));
    return reading.isCode && !hasOpenQuote ? 'code' : undefined;
  });
}
