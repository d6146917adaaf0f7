import { jsonc } from '../core/dependencies';
import { isArray, setOwn, type PlainObject } from '../core/values';
import { syntaxError, type Format } from './format';
import { checkTokens, outlineJson } from './json-tokens';

/** Below this length, nesting is too cheap to need refusing before the parse. */
const SHORT = 65_536;

const PROBLEMS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; keys and strings need double quotes',
  InvalidCharacter: 'a string holds a raw tab or control character',
  InvalidEscapeCharacter: 'a string holds an unknown escape; write a backslash as \\\\',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected "," before this',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'expected the end of the file',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a string is never closed',
  UnexpectedEndOfNumber: 'a number is incomplete',
};

/** The library's own `parse` lets `__proto__` set a prototype, so the value is built here. */
function parseWithComments(text: string): unknown {
  const { visit, printParseErrorCode } = jsonc();
  const top: unknown[] = [];
  const open: (PlainObject | unknown[])[] = [];
  let key = '';

  const add = (value: unknown) => {
    const parent = open.at(-1) ?? top;
    if (isArray(parent)) parent.push(value);
    else setOwn(parent, key, value);
  };
  const begin = (container: PlainObject | unknown[]) => {
    add(container);
    open.push(container);
  };
  const end = () => void open.pop();

  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty: (name) => void (key = name),
      onLiteralValue: add,
      onError(error, offset) {
        const name = printParseErrorCode(error);
        const problem = PROBLEMS[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
        syntaxError(text, offset, `Invalid JSON: ${problem}.`);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}

/** JSON, with comments and trailing commas. Plain JSON loads no library. */
export const json: Format = {
  name: 'json',
  parse(text) {
    const needsCheck = text.length > SHORT || /\d{16}/.test(text);
    if (needsCheck) checkTokens(text);
    try {
      return JSON.parse(text) as unknown;
    } catch {
      if (!needsCheck) checkTokens(text);
      return parseWithComments(text);
    }
  },
  outline: (text) => outlineJson(text, (token) => JSON.parse(token) as string),
};
