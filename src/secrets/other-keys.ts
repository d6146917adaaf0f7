// Which lines of a file that does not load can be told to hold the values of other keys than a secret's.
import { SECTION } from './hide-by-name';

/** A key with its colon or equals sign, where a key can stand. */
const KEY = /(?:^\s*(?:- +)?|[{,]\s*)(["']?)[\w$@./-]+\1\s*(?::(?=\s|$)|(?<=["']):|=(?!=*\s*$))/g;
const COMMENT = /(?:^|\s)(?:#|;|\/\/).*/;
const PUNCTUATION = /^[\s[\]{}(),;]*$|^---$/;
const STATEMENT = /^\s*(?:import|export|const|let|var|return|module\.exports|["']use strict)\b/;

/** An anchor, a block of text, a password in a URL, or a second key whose name is damaged. */
const DOUBTFUL = /&|:(?!\/\/|\d)|=|\/\/\S*@|[|>][-+]?\s*$|"""|'''|`/;

/** After a secret's key: nothing but its value, written out, or a variable of the environment. */
const IN_CODE =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|process\.env\.\w+|[\w$]+\s*:|\b(?:true|false|null|undefined)\b/g;

export interface Reading {
  /** For each line, the column from which it may hold a secret's value. */
  starts: readonly number[];
  isCode: boolean;
  /** Whether the text does not parse, so that a secret's key may be past recognition. */
  isDamaged: boolean;
}

/**
 * For each line: `pair` if its values belong to the keys on it, `code` if it is code in which only
 * texts and numbers are in doubt, and otherwise nothing.
 */
export function harmlessLines(lines: readonly string[], { starts, isCode, isDamaged }: Reading) {
  // A secret that is taken from elsewhere in the file may stand anywhere.
  let isInDoubt = lines.some((line, index) => {
    const value = line.slice(starts[index]);
    return isCode
      ? /[a-z_$]/i.test(value.replace(IN_CODE, '').replace(COMMENT, ''))
      : /(?:^|[\s[,])\*/.test(value);
  });
  let isInList = false;

  return lines.map((source, index) => {
    const line = source.replace(COMMENT, '');
    if (starts[index] !== Infinity) {
      // What belongs under a secret's key may have lost its indent.
      const indentOf = (text = '') => text.search(/\S|$/);
      if (/[:=]\s*[|>]?[-+]?\s*$/.test(line) && indentOf(lines[index + 1]) <= indentOf(line))
        isInDoubt = true;
      return undefined;
    }
    const values = line.replace(KEY, ' ');
    const hasKey =
      values !== line &&
      (line.search(KEY) === 0 || /^\s*\{/.test(line) || (isCode && STATEMENT.test(line)));
    const isPair =
      (hasKey || (isInList && /^\s*(?:- |["'])/.test(line))) &&
      !DOUBTFUL.test(isCode ? values.replace(/^[^{]*= *(?=[\w.(]*\{?)/, '') : values);
    if (hasKey) isInList = isPair && /^\s*\[?\s*$/.test(values);
    const isSound =
      isPair || PUNCTUATION.test(line) || SECTION.test(line) || (isCode && STATEMENT.test(line));
    if (!isSound && (isDamaged || !isCode)) isInDoubt = true;
    if (isInDoubt) return undefined;
    const hasWholeQuotes = !/["'`]/.test(line.replace(IN_CODE, ''));
    return isPair ? 'pair' : isCode && hasWholeQuotes ? 'code' : undefined;
  });
}
