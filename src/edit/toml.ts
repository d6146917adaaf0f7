import { fail } from '../core/errors';
import { getAt, INDEX, startsWith, type Path } from '../core/paths';
import { isArray, isPlainObject } from '../core/values';
import { nodeAt } from '../formats/format';
import { toml } from '../formats/toml';
import { outlineToml, type Statement } from '../formats/toml/outline';
import type { Editor } from './editor';
import {
  aboveComments,
  appendLines,
  indentAt,
  insert,
  lineEnd,
  remove,
  type Splice,
} from './splice';
import { COMMENT, dotted, editInline, inline, pairsOf } from './toml-inline';

/** The statements of a document, as they are changed for one path. */
class Tables {
  readonly statements: Statement[] = [];
  readonly root;

  constructor(
    readonly text: string,
    readonly after: unknown,
  ) {
    this.root = outlineToml(text, this.statements);
  }

  under(path: Path): Statement[] {
    return this.statements.filter((it) => startsWith(it.path, path));
  }

  /** A header names no indexes: it means the latest table of each list. */
  header(path: Path): string {
    return dotted(
      path.filter(
        (key, depth) =>
          !(INDEX.test(String(key)) && isArray(getAt(this.after, path.slice(0, depth)))),
      ),
    );
  }

  /** Adds a table after all that `above` holds. */
  addTable(header: string, table: object, above: Path, others: Statement[]): Splice {
    const lines = [header, ...pairsOf(table)].join('\n');
    const last = above.length > 0 ? others.findLast((it) => startsWith(it.path, above)) : undefined;
    const end = last && others.findLast((it) => it.table === last.table);
    if (end) return insert(lineEnd(this.text, end.end), `\n\n${lines}`);
    return appendLines(this.text, this.text.trim() === '' ? lines : `\n${lines}`);
  }

  /** Adds the value at `path`, of which `others` say nothing. */
  add(given: Path, others: Statement[]): Splice {
    const depth = given.findLastIndex(
      (_, end) => end === 0 || others.some((it) => startsWith(it.path, given.slice(0, end))),
    );
    const [parent, path] = [given.slice(0, depth), given.slice(0, depth + 1)];
    const value = getAt(this.after, path);
    if (isArray(getAt(this.after, parent)))
      return this.addTable(`[[${this.header(parent)}]]`, asTable(value), parent, others);

    // The statement to follow: the parent's last pair, or its header.
    const sibling = others.findLast(
      (it) => startsWith(it.path, parent) && it.table.length <= parent.length,
    );
    const isDotted = sibling !== undefined && sibling.table.length < parent.length;
    if (isPlainObject(value) && Object.keys(value).length > 0 && !isDotted) {
      return this.addTable(`[${this.header(path)}]`, value, parent, others);
    }
    const pair = `${dotted(path.slice(sibling?.table.length ?? depth))} = ${inline(value)}`;
    if (sibling)
      return insert(
        lineEnd(this.text, sibling.end),
        `\n${indentAt(this.text, sibling.start)}${pair}`,
      );
    if (depth > 0)
      return this.addTable(
        `[${this.header(parent)}]`,
        { [path.at(-1) as string]: value },
        parent,
        others,
      );
    const [first] = others;
    return first
      ? insert(aboveComments(this.text, first.start, COMMENT), `${pair}\n\n`)
      : appendLines(this.text, pair);
  }
}

function asTable(value: unknown): object {
  return isPlainObject(value)
    ? value
    : fail('UPDATE_REFUSED', 'A list of tables can hold only tables.');
}

/** Gives each date the class that it has when the file is read. */
function asToml(value: unknown): unknown {
  if (value instanceof Date) {
    if (!/^\d/.test(inline(value))) fail('UPDATE_REFUSED', 'TOML holds only the years 0 to 9999.');
    return getAt(toml.parse(`a = ${inline(value)}`), ['a']);
  }
  if (isArray(value)) return value.map(asToml);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asToml(item)]));
}

export const tomlEditor: Editor = {
  comment: COMMENT,
  read: (text) => toml.parse(text),
  store: asToml,

  /** Here a table of a list reaches from its header to the end of all that it holds. */
  outline(text) {
    const { root, statements } = new Tables(text, undefined);
    for (const { path, node, start, end } of statements) {
      const table = node ? undefined : nodeAt(root, path);
      if (table) table.start = start;
      path
        .slice(0, node ? -1 : undefined)
        .forEach((_, depth) =>
          Object.assign(nodeAt(root, path.slice(0, depth + 1)) ?? {}, { end }),
        );
    }
    return root;
  },

  edit(text, change) {
    const { path, value, inserts, after } = change;
    const tables = new Tables(text, after);
    const pair = tables.statements.find((it) => it.node && startsWith(path, it.path));
    if (pair?.node && (value !== undefined || pair.path.length < path.length))
      return editInline(text, pair.node, pair.path, change);

    const own = tables.under(path);
    const parent = path.slice(0, -1);
    if (own[0] && inserts) {
      const lines = [`[[${tables.header(parent)}]]`, ...pairsOf(asTable(value))].join('\n');
      return [insert(aboveComments(text, own[0].start, COMMENT), `${lines}\n\n`)];
    }
    const others = tables.statements.filter((it) => !own.includes(it));
    const splices = own.map(({ start, end }) => remove(text, start, end));
    // A table that only its keys named would go with the last of them.
    const isParentGone = parent.length > 0 && !others.some((it) => startsWith(it.path, parent));
    if (value !== undefined) splices.push(tables.add(path, others));
    else if (isParentGone) splices.push(tables.add(parent, others));
    return splices;
  },
};
