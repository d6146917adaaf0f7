import { fail } from '../core/errors';
import { dotenvValues, parseDotenv } from '../formats/dotenv';
import type { Editor } from './editor';
import { appendLines, remove } from './splice';

function readsAs(written: string, value: string): boolean {
  try {
    return !written.includes('\r') && dotenvValues(`A=${written} # a\nB="'\`"`).A === value;
  } catch {
    return false;
  }
}

/** The first spelling that reads back, starting with the quote that the old value had. */
function spell(value: string, oldQuote = ''): string {
  const escaped = value.replace(/["\n\r]/g, (char) => JSON.stringify(char).slice(1, -1));
  const spellings: Record<string, string | false> = {
    '': /^[\w./:@+,=-]*$/.test(value) && value,
    "'": !value.includes("'") && `'${value}'`,
    '"': `"${escaped}"`,
    '`': !value.includes('`') && `\`${value}\``,
  };
  // Single quotes and backticks keep `${A}` from being expanded.
  const order = value.includes('${')
    ? ["'", '`', '"']
    : [oldQuote, '', value.includes('\n') ? '"' : "'", "'", '`', '"'];
  const found = order
    .map((quote) => spellings[quote])
    .find((it) => typeof it === 'string' && readsAs(it, value));
  return typeof found === 'string'
    ? found
    : fail('UPDATE_REFUSED', 'No kind of quote in a .env file can hold this text.');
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
