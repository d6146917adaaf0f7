import { isArray, setOwn, type PlainObject } from '../../core/values';
import { jsoncParser } from '../../packages';
import { syntaxError } from '../format';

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

/** What people who know another language write, and what JSON wants. */
const REMEDIES: [RegExp, string][] = [
  [/^true\b/i, 'write true, in lower case'],
  [/^false\b/i, 'write false, in lower case'],
  [/^(?:null|none|nil|undefined)\b/i, 'write null, in lower case'],
  [/^-?(?:NaN|Infinity)\b/, 'JSON has no NaN or Infinity; put it in quotes'],
  [/^[\u201c\u201d\u2018\u2019]/, 'this is a curly quote; use a straight double quote'],
  [/^[\u00a0\u2000-\u200b\u3000]/, 'this is a no-break or other unusual space; use a plain one'],
  [/^#/, 'a comment starts with //, not with #'],
  [/^=/, 'write ":" in place of "="'],
];

/** The library's own `parse` lets `__proto__` set a prototype, so the value is built here. */
export function parseWithComments(text: string): unknown {
  const { visit, printParseErrorCode } = jsoncParser();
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
        const here = name === 'InvalidSymbol' ? text.slice(offset, offset + 12) : '';
        const problem =
          REMEDIES.find(([pattern]) => pattern.test(here))?.[1] ??
          PROBLEMS[name] ??
          name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
        syntaxError(text, offset, `Invalid JSON: ${problem}.`);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}
