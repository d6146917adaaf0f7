import { lazyPackage } from '../core/lazy';
import { fail } from '../core/errors';
import type { Position } from '../core/origin';
import { positionAt, skip, skipString } from '../core/scan';

const dotenv = lazyPackage<typeof import('dotenv')>('dotenv', () => require('dotenv'));

const ASSIGNMENT = /(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:[ \t])[ \t]*/y;
const INDENT = /[ \t]*/y;

/**
 * The variables in a `.env` file. The `dotenv` package reads each value; the lines are walked here,
 * because it has no positions and passes over a line that it cannot read.
 */
export function parseDotenv(text: string): ({ name: string; value: string } & Position)[] {
  const variables = [];
  const endOfLine = (from: number) => (text.indexOf('\n', from) + 1 || text.length + 1) - 1;

  for (let start = 0, line = 1; start < text.length;) {
    const at = skip(INDENT, text, start);
    let end = endOfLine(at);
    if (text[at] !== '#' && text.slice(at, end).trim() !== '') {
      ASSIGNMENT.lastIndex = at;
      const [head, name] = ASSIGNMENT.exec(text) ?? [];
      // These errors show no code frame: any line of such a file may be a secret.
      if (head === undefined || name === undefined) refuse(text, at, 'expected NAME=value');

      const from = at + head.length;
      const isQuoted = /["'`]/.test(text.charAt(from));
      if (isQuoted) end = endOfLine(closingQuote(text, from));
      // The package cuts `a#b` at the `#`. As in a shell, only a space before it starts a comment.
      const written = text.slice(from, end);
      const guarded = isQuoted ? written : written.replace(/(?<=\S)#/g, '\0');
      const isBareHash = guarded[0] === '#' && head.endsWith('=');
      const { value = '' } = dotenv().parse(
        `value=${isBareHash ? `\0${guarded.slice(1)}` : guarded}`,
      );
      variables.push({ name, value: value.replaceAll('\0', '#'), line, column: at - start + 1 });
    }
    line += text.slice(start, end).split('\n').length;
    start = end + 1;
  }
  return variables;
}

function closingQuote(text: string, opening: number): number {
  const plain = text.indexOf(text.charAt(opening), opening + 1);
  if (plain === -1) refuse(text, opening, 'a quote is never closed');
  // In "C:\dir\" the last backslash escapes nothing.
  const endsLine = /^[ \t]*(?:#.*)?$/.test(text.slice(plain + 1).split('\n', 1)[0] as string);
  const escaped = skipString(text, opening) - 1;
  return endsLine || escaped >= text.length ? plain : escaped;
}

function refuse(text: string, offset: number, problem: string): never {
  fail('SYNTAX_ERROR', `Invalid .env file: ${problem}.`, positionAt(text, offset));
}
