import { skip, skipAll, skipString } from '../../core/scan';
import { smolToml } from '../../packages';
import type { Outline } from '../format';

const TRIVIA = /\s+|#[^\n]*/y;
const SPACES = /[ \t]*/y;
const BARE_KEY = /[^\s.=\]]+/y;
const BARE_VALUE = /[^\n#,\]}]*[^\s#,\]}]/y;

export const skipTomlTrivia = (text: string, offset: number) => skipAll(TRIVIA, text, offset);

/** A `[header]`, or a `key = value` outside brackets. */
export interface Statement {
  path: string[];
  /** The path of the header that it is, or is under. */
  table: string[];
  /** For a pair, its value. */
  node?: Outline;
  start: number;
  end: number;
}

/** Where each key of valid TOML is first named. Only what follows a `=` has a `kind` and a span. */
export function outlineToml(text: string, statements: Statement[] = []): Outline {
  const newNode = (at: number): Outline => ({ at, start: at, end: at });
  const root = newNode(0);
  const listsOfTables = new Set<Outline>();
  let at = 0;

  function child(parent: Outline, key: string, offset: number): Outline {
    const children = (parent.children ??= new Map<string, Outline>());
    const node = children.get(key) ?? newNode(offset);
    children.set(key, node);
    return node;
  }

  function passString(): void {
    const mark = text.charAt(at);
    const quote = text.startsWith(mark.repeat(3), at) ? mark.repeat(3) : mark;
    if (mark === '"') at = skipString(text, at, quote);
    else at = text.indexOf(quote, at + quote.length) + quote.length;
    // A multi-line string may end in up to two quotes of its own.
    while (quote.length === 3 && text[at] === mark) at++;
  }

  /** Reads a dotted key and the `=` or `]` after it, and adds its keys to `path`. */
  function readKey(table: Outline, path: string[] = []): Outline {
    let node = table;
    const enter = (key: string, offset: number) =>
      void ((node = child(node, key, offset)), path.push(key));
    do {
      // A key below a list of tables belongs to its latest table.
      if (listsOfTables.has(node)) enter(String((node.children?.size ?? 1) - 1), at);
      const start = (at = skip(SPACES, text, at));
      const isQuoted = text[at] === '"' || text[at] === "'";
      if (isQuoted) passString();
      else at = skip(BARE_KEY, text, at);
      const written = text.slice(start, at);
      enter(isQuoted ? Object.keys(smolToml().parse(`${written}=0`)).join() : written, start);
      at = skip(SPACES, text, at);
    } while (text[at++] === '.');
    return node;
  }

  function readValue(node: Outline): Outline {
    const opening = text[(node.start = at = skip(SPACES, text, at))];
    if (opening === '"' || opening === "'") passString();
    else if (opening !== '[' && opening !== '{') at = skip(BARE_VALUE, text, at);
    else {
      Object.assign(node, { kind: opening === '[' ? 'list' : 'object', children: new Map() });
      at++;
      while (!']}'.includes(text.charAt((at = skipTomlTrivia(text, at))))) {
        if (text[at] === ',') at++;
        else if (opening === '[') readValue(child(node, String(node.children?.size), at));
        else {
          const keyAt = at;
          readValue(readKey(node)).keyAt = keyAt;
        }
      }
      at++;
    }
    node.end = at;
    return node;
  }

  let [table, tablePath]: [Outline, string[]] = [root, []];
  while ((at = skipTomlTrivia(text, at)) < text.length) {
    const start = at;
    const path = text[at] === '[' ? [] : [...tablePath];
    const node = text[at] === '[' ? undefined : readValue(readKey(table, path));
    if (!node) {
      const isItem = text[++at] === '[';
      if (isItem) at++;
      [table, tablePath] = [readKey(root, path), path];
      if (isItem) {
        listsOfTables.add(table);
        path.push(String(table.children?.size ?? 0));
        table = child(table, path.at(-1) as string, start + 2);
        at = text.indexOf(']', at) + 1;
      }
    }
    statements.push({ path, table: tablePath, node, start, end: at });
  }
  return root;
}
