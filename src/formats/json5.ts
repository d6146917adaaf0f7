import { messageOf } from '../core/errors';
import { isOnlyTrivia } from '../core/scan';
import { json5Parser } from '../packages';
import { syntaxError, type Syntax } from './format';
import { checkTokens, outlineJson } from './json/tokens';

/** The library warns on the console about U+2028 in a string, which is valid JSON5. */
function parseQuietly(text: string): unknown {
  const { parse } = json5Parser();
  const { warn } = console;
  console.warn = () => {};
  try {
    return parse(text);
  } finally {
    console.warn = warn;
  }
}

export const json5: Syntax = {
  parse(text) {
    if (isOnlyTrivia(text)) return undefined;
    checkTokens(text);
    try {
      return parseQuietly(text);
    } catch (error) {
      const { lineNumber, columnNumber } = error as { lineNumber?: number; columnNumber: number };
      if (lineNumber === undefined) throw error;
      const why = messageOf(error).replace(/^JSON5: | at \d+:\d+$/g, '');
      const position = { line: lineNumber, column: columnNumber || 1 };
      syntaxError(text, position, `Invalid JSON5: ${why}.`, error);
    }
  },
  outline: (text) =>
    // Unlike JSON with comments, JSON5 ends a comment at U+2028 and U+2029.
    outlineJson(text.replace(/(?<=(?:^|\s)\/\/.*)[\u2028\u2029]/g, '\n'), (token) =>
      Object.keys(parseQuietly(`{${token}:0}`) as object).join(),
    ),
};
