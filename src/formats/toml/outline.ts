import { lazyPackage } from '../../core/lazy';
import { type Outline } from '../format';
import { skip, skipAll, skipString } from '../../core/scan';

export const smolToml = lazyPackage<typeof import('smol-toml')>('smol-toml', () =>
  require('smol-toml'),
);

const TRIVIA = /[\s,]+|#.*/y;
const SPACES = /[ \t]*/y;
const BARE_KEY = /[^\s.=\]]+/y;
const BARE_VALUE = /[^\n#,\]}]+/y;

/** Where each key of valid TOML is first named. TOML is not edited, so values have no span. */
export function outlineToml(text: string): Outline {
  const newNode = (at: number): Outline => ({ at, start: at, end: at });
  const root = newNode(0);
  let at = 0;

  function child(parent: Outline, key: string, offset: number): Outline {
    const children = (parent.children ??= new Map<string, Outline>());
    const node = children.get(key) ?? newNode(offset);
    children.set(key, node);
    return node;
  }

  function addItem(list: Outline, offset: number): Outline {
    list.kind = 'list';
    return child(list, String(list.children?.size ?? 0), offset);
  }

  function passString(): void {
    const mark = text.charAt(at);
    const quote = text.startsWith(mark.repeat(3), at) ? mark.repeat(3) : mark;
    if (mark === '"') at = skipString(text, at, quote);
    else at = text.indexOf(quote, at + quote.length) + quote.length;
    // A multi-line string may end in up to two quotes of its own.
    while (quote.length === 3 && text[at] === mark) at++;
  }

  /** Reads a dotted key and the `=` or `]` after it. */
  function readKey(table: Outline): Outline {
    let node = table;
    do {
      // A key below a list of tables belongs to its latest table.
      if (node.kind === 'list') node = child(node, String((node.children?.size ?? 1) - 1), at);
      const start = (at = skip(SPACES, text, at));
      const isQuoted = text[at] === '"' || text[at] === "'";
      if (isQuoted) passString();
      else at = skip(BARE_KEY, text, at);
      const written = text.slice(start, at);
      const key = isQuoted ? Object.keys(smolToml().parse(`${written}=0`)).join() : written;
      node = child(node, key, start);
      at = skip(SPACES, text, at);
    } while (text[at++] === '.');
    return node;
  }

  function readValue(node: Outline): void {
    const opening = text[(at = skip(SPACES, text, at))];
    if (opening === '"' || opening === "'") passString();
    else if (opening !== '[' && opening !== '{') at = skip(BARE_VALUE, text, at);
    else {
      at++;
      while (!']}'.includes(text.charAt((at = skipAll(TRIVIA, text, at))))) {
        readValue(opening === '[' ? addItem(node, at) : readKey(node));
      }
      at++;
    }
  }

  let table = root;
  while ((at = skipAll(TRIVIA, text, at)) < text.length) {
    if (text[at] !== '[') readValue(readKey(table));
    else if (text[++at] !== '[') table = readKey(root);
    else {
      const start = ++at;
      table = addItem(readKey(root), start);
      at = text.indexOf(']', at) + 1;
    }
  }
  return root;
}
