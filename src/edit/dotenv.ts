import { fail } from '../core/errors';
import { dotenvValues, parseDotenv } from '../formats/dotenv';
import type { Editor } from './editor';
import { appendLines, remove } from './splice';

/**
 * Each way to write a value, and the text that it cannot hold. Node and the `dotenv` package read the
 * file too, and all three have to agree: in double quotes, `\n` is the only escape that they share.
 */
const CANNOT_HOLD: Record<string, RegExp> = {
  '': /^["'`\s]|\s$|\s\\$|[#\n\u2028\u2029]/,
  "'": /'|\\$/,
  '"': /"|\\(?:[nr]|$)/,
  '`': /`|\\$/,
};

function readsAs(written: string, value: string): boolean {
  try {
    return dotenvValues(`A=${written} # a\nB="'\`"`).A === value;
  } catch {
    return false;
  }
}

/** The first spelling that reads back, starting with the quote that the old value had. */
function spell(value: string, oldQuote = ''): string {
  const isPlain = /^[\w./:@+,=-]*$/.test(value);
  // Single quotes and backticks keep `${A}` from being expanded.
  const liked = value.includes('${')
    ? ["'", '`']
    : [oldQuote || (isPlain ? '' : value.includes('\n') ? '"' : "'")];
  for (const quote of value.includes('\r') ? [] : [...liked, "'", '`', '"', '']) {
    const written = quote + (quote === '"' ? value.replaceAll('\n', '\\n') : value) + quote;
    if (!CANNOT_HOLD[quote]?.test(value) && readsAs(written, value)) return written;
  }
  return spellForDotenv(value);
}

/**
 * The last resort, for a carriage return or for quotes of all kinds, neither of which Node can read.
 * dotenv reads `\r`, and takes the outer quotes off a value that has more of them inside.
 */
function spellForDotenv(value: string): string {
  const written = `"${value.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
  const isMisread =
    /\\(?:[nr]|$)/.test(value) || (value.includes('"') && /[#\u2028\u2029]/.test(value));
  if (!isMisread && readsAs(written, value)) return written;
  fail(
    'UPDATE_REFUSED',
    'No kind of quote in a .env file holds this text so that dotenv reads it back.',
  );
}

export const dotenvEditor: Editor = {
  comment: /#/,
  isFlat: true,
  read: dotenvValues,
  outline: () => undefined,
  store(value) {
    if (value === null)
      fail('UPDATE_REFUSED', 'A .env file cannot hold null. Use undefined to delete a variable.');
    return typeof value === 'string' ? value : JSON.stringify(value);
  },
  edit(text, { path: [name], value }) {
    const variables = parseDotenv(text);
    const own = variables.filter((variable) => variable.name === name);
    if (typeof value !== 'string') return own.map(({ at, end }) => remove(text, at, end));

    const last = own.at(-1);
    if (last) {
      const space = text[last.end] === '#' ? ' ' : '';
      return [{ start: last.start, end: last.end, text: spell(value, last.quote) + space }];
    }
    const isExported =
      variables.length > 0 && variables.every(({ at }) => /^export\s/.test(text.slice(at, at + 7)));
    return [appendLines(text, `${isExported ? 'export ' : ''}${name}=${spell(value)}`)];
  },
};
