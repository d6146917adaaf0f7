// Which lines of a file that does not load can be told to hold the values of other keys than a secret's.
import type { Position } from '../core/origin';
import { SECTION } from './hide-by-name';

/** A key with its colon or equals sign, where a key can stand. */
const KEY =
  /(?:^\s*(?:- +)?|(?:\{|(?<=\{.{0,500}),)\s*)(["']?)[\w$@./-]+\1\s*(?::(?=\s|$)|(?<=["']):|=(?!=*\s*$))/g;
const COMMENT = /(?:^|\s)(?:#|;|\/\/).*/;
const PUNCTUATION = /^[\s[\]{}(),;]*$|^---$/;
const STATEMENT = /^\s*(?:import|export|const|let|var|return|module\.exports|["']use strict)\b/;

/** An anchor, a block of text, a password in a URL, or a second key whose name is damaged. */
const DOUBTFUL = /&|:(?!\/\/|\d)|=|\/\/\S*@|[|>][-+]?\s*$|"""|'''|`/;

/** After a secret's key: nothing but its value, written out, or a variable of the environment. */
const IN_CODE =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|process\.env\.\w+|[\w$]+\s*:|\b(?:true|false|null|undefined)\b/g;

const indentOf = (line = '') => line.search(/\S|$/);

/** Whether more may belong to a line with a secret's name: it is a damaged key or heading, or the next has lost its indent. */
function mayReachFurther(
  line: string,
  start: number | undefined,
  next: string | undefined,
): boolean {
  const head = line.slice(0, start);
  if (head.trim() !== '' && !/^[\s{-]*["']?[\w$@./-]+["']?\s*[:=]/.test(head)) return true;
  return /[:=]\s*[|>]?[-+]?\s*$/.test(line) && indentOf(next) <= indentOf(line);
}

export interface Reading {
  /** For each line, the column from which it may hold a secret's value. */
  starts: readonly number[];
  isCode: boolean;
  /** Where a text does not parse. A secret's key may be past recognition there. */
  damage?: Position;
}

/**
 * For each line: `pair` if its values belong to the keys on it, `code` if it is code in which only
 * texts and numbers are in doubt, and otherwise nothing.
 */
export function harmlessLines(lines: readonly string[], { starts, isCode, damage }: Reading) {
  // A secret that is taken from elsewhere in the file may stand anywhere.
  let isInDoubt = lines.some((line, index) => {
    const value = line.slice(starts[index]);
    return isCode
      ? /[a-z_$]/i.test(value.replace(IN_CODE, '').replace(COMMENT, ''))
      : /(?:^|[\s[,:])\*/.test(value);
  });
  let isInList = false;

  return lines.map((source, index) => {
    const line = source.replace(COMMENT, '');
    const isStatement = isCode && STATEMENT.test(line);
    if (starts[index] !== Infinity) {
      isInDoubt ||= !isStatement && mayReachFurther(line, starts[index], lines[index + 1]);
      return undefined;
    }
    const values = line.replace(KEY, ' ');
    const hasKey =
      values !== line && (line.search(KEY) === 0 || /^\s*\{/.test(line) || isStatement);
    const isItem = isInList && /^\s*(?:- |["'])/.test(line);
    const isPair =
      (hasKey || isItem) && !DOUBTFUL.test(isStatement ? values.replace(/^[^{]*=/, '') : values);
    const opensBlock = /[:=]\s*[[{]?\s*$/.test(line) || SECTION.test(line);
    if (hasKey) isInList = isPair && opensBlock;

    const isSound = isPair || isStatement || PUNCTUATION.test(line) || SECTION.test(line);
    isInDoubt ||= !isSound && (damage !== undefined || !isCode || opensBlock);
    // Where the parser stopped at a key, that may be what is left of a secret's.
    const isAtKey =
      damage?.line === index + 1 &&
      (SECTION.test(line) || !/[:=]/.test(source.slice(0, damage.column)));
    isInDoubt ||= isAtKey && !isStatement && (opensBlock || !/^\s*(?:- +)?["']?\w/.test(line));
    if (isInDoubt) return undefined;
    const hasWholeQuotes = !/["'`]/.test(line.replace(IN_CODE, ''));
    return isPair ? 'pair' : isCode && hasWholeQuotes ? 'code' : undefined;
  });
}
