// TOML values on one line, and changes inside brackets and braces.
import { fail } from '../core/errors';
import { getAt, startsWith, type Path } from '../core/paths';
import { isArray, isContainer } from '../core/values';
import type { Outline } from '../formats/format';
import { skipTomlTrivia } from '../formats/toml/outline';
import { addMember, insertMember, removeMember } from './brackets';
import type { Change } from './editor';
import type { Splice } from './splice';

export const COMMENT = /#/;

const quote = (text: string) => JSON.stringify(text).replaceAll('\x7f', '\\u007f');
export const dotted = (path: Path) =>
  path.map((key) => (/^[\w-]+$/.test(String(key)) ? key : quote(String(key)))).join('.');

/** `oldQuote` is what the old value began with. */
export function inline(value: unknown, oldQuote?: string): string {
  if (value === null)
    fail('UPDATE_REFUSED', 'TOML cannot hold null. Use undefined to delete a key.');
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'string')
    return oldQuote === "'" && /^[^'\p{Cc}]*$/u.test(value) ? `'${value}'` : quote(value);
  if (isArray(value)) return `[${value.map((item) => inline(item)).join(', ')}]`;
  if (!isContainer(value)) return JSON.stringify(value);
  return Object.keys(value).length > 0 ? `{ ${pairsOf(value).join(', ')} }` : '{}';
}

export function pairsOf(table: object): string[] {
  return Object.entries(table).map(([key, item]) => `${dotted([key])} = ${inline(item)}`);
}

/** What stands between two commas: an item, or a pair with all of its dotted key. */
interface Member extends Outline {
  keys: Path;
}

function membersOf({ children = new Map<string, Outline>() }: Outline, above: Path = []): Member[] {
  return [...children].flatMap(([key, node]) =>
    node.start === node.end
      ? membersOf(node, [...above, key])
      : { ...node, at: node.keyAt ?? node.at, keys: [...above, key] },
  );
}

/** A change to `node`, which is the value at `at`, or to something inside it. */
export function editInline(text: string, node: Outline, at: Path, change: Change): Splice[] {
  const { path, value, inserts, after } = change;
  if (at.length === path.length || !node.kind)
    return [{ start: node.start, end: node.end, text: inline(getAt(after, at), text[node.start]) }];

  const rest = path.slice(at.length);
  const members = membersOf(node);
  const parent = { ...node, children: new Map(members.map((it, index) => [String(index), it])) };
  const pair = (keys: Path) =>
    (node.kind === 'list' ? '' : `${dotted(keys)} = `) + inline(getAt(after, [...at, ...keys]));

  const holder = members.find(({ keys }) => startsWith(rest, keys));
  if (holder && (holder.keys.length < rest.length || (value !== undefined && !inserts)))
    return editInline(text, holder, [...at, ...holder.keys], change);
  if (holder && inserts)
    return insertMember(text, parent, holder, () => inline(value), skipTomlTrivia, COMMENT);

  const [first, ...others] = members.filter(({ keys }) => startsWith(keys, rest));
  const isNamed = (keys: Path) =>
    members.some((it) => startsWith(it.keys, keys) && !startsWith(it.keys, rest));
  if (!first) {
    const depth = rest.findIndex((_, end) => !isNamed(rest.slice(0, end + 1)));
    return addMember(text, parent, () => pair(rest.slice(0, depth + 1)), skipTomlTrivia);
  }

  // A table that only its keys named would go with the last of them.
  const above = rest.slice(0, -1);
  const kept = value !== undefined ? rest : above.length > 0 && !isNamed(above) && above;
  const splices = kept ? [{ start: first.at, end: first.end, text: pair(kept) }] : [];
  const gone = kept ? others : [first, ...others];
  return [...splices, ...removeAll(text, parent, members, gone)];
}

/** Removes each member with its own comma, or else with that of the last one that stays. */
function removeAll(text: string, parent: Outline, members: Member[], gone: Member[]): Splice[] {
  const ordered = members.toSorted((a, b) => a.at - b.at);
  const tail = ordered.slice(ordered.findLastIndex((it) => !gone.includes(it)) + 1);
  const [from, to] = [tail[0], tail.at(-1)];
  // The members at the end go as one, since they share the comma before them.
  const run = from && to ? [{ ...to, at: from.at }] : [];
  const left = [...ordered.filter((it) => !tail.includes(it)), ...run];
  const holder = { ...parent, children: new Map(left.map((it, index) => [String(index), it])) };
  return [...gone.filter((it) => !tail.includes(it)), ...run].flatMap((member) =>
    removeMember(text, holder, member, skipTomlTrivia),
  );
}
