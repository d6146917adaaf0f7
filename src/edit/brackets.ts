import type { Path } from '../core/paths';
import type { Outline } from '../formats/format';
import {
  aboveComments,
  indentAt,
  insert,
  lineEnd,
  remove,
  startsLine,
  type Splice,
} from './splice';

type SkipTrivia = (text: string, offset: number) => number;

/** The deepest node on `path` that is written in place, with its parent and how far it is. */
export function descend(root: Outline, path: Path) {
  let [parent, node, depth]: [Outline | undefined, Outline, number] = [undefined, root, 0];
  for (const key of path) {
    const child: Outline | undefined = node.children?.get(String(key));
    if (!child) break;
    [parent, node, depth] = [node, child, depth + 1];
  }
  return { parent, node, depth };
}

/** A member, with the types that follow its value. */
const whole = (node: Outline): Outline => ({ ...node, end: node.after ?? node.end });

function inOrder(parent: Outline): Outline[] {
  return [...(parent.children?.values() ?? [])].sort((a, b) => a.at - b.at).map(whole);
}

/** Adds a last member between brackets, laid out like the one before it. */
export function addMember(
  text: string,
  parent: Outline,
  render: (indent: string | undefined) => string,
  skipTrivia: SkipTrivia,
  unit?: string,
): Splice[] {
  const last = inOrder(parent).at(-1);
  if (!last) {
    const closing = parent.end - 1;
    const hasComment =
      text.slice(parent.start + 1, closing).includes('\n') &&
      text.slice(parent.start + 1, closing).trim() !== '';
    if (unit === undefined && !hasComment) return [insert(parent.start + 1, render(undefined))];
    unit ??= '  ';
    const outer = indentAt(text, parent.start);
    const member = `\n${outer}${unit}${render(outer + unit)}`;
    const start = parent.start + text.slice(parent.start, closing).trimEnd().length;
    return [insert(start, startsLine(text, closing) ? member : `${member}\n${outer}`)];
  }

  const next = skipTrivia(text, last.end);
  const hasComma = text[next] === ',';
  if (
    !startsLine(text, last.at) &&
    !/\n/.test(text.slice(last.end, parent.end).replace(/^\s*,?\s*$|^\s*,?\s*.$/, ''))
  )
    return [insert(last.end, `, ${render(undefined)}`)];
  const indent = indentAt(text, last.at);
  const end = hasComma ? next + 1 : last.end;
  // A comment on the last member's line stays with that member.
  const rest = text.slice(end, lineEnd(text, end));
  const at = /^\s*(?:\/\/.*|#.*|\/\*(?:(?!\*\/).)*\*\/\s*)?$/.test(rest) ? end + rest.length : end;
  const member = insert(at, `\n${indent}${render(indent)}${hasComma ? ',' : ''}`);
  return hasComma ? [member] : [insert(last.end, ','), member];
}

/** Adds an item between brackets in front of `node`, and of the comments that belong to that. */
export function insertMember(
  text: string,
  parent: Outline,
  node: Outline,
  render: (indent: string | undefined) => string,
  skipTrivia: SkipTrivia,
  comment: RegExp,
): Splice[] {
  if (startsLine(text, node.at)) {
    const indent = indentAt(text, node.at);
    return [insert(aboveComments(text, node.at, comment), `${indent}${render(indent)},\n`)];
  }
  const previous = inOrder(parent).findLast(({ at }) => at < node.at);
  const gap = previous ? skipTrivia(text, previous.end) + 1 : parent.start + 1;
  return [insert(gap + text.slice(gap, node.at).search(/\S|$/), `${render(undefined)}, `)];
}

/** Removes a member between brackets, with the one comma that it makes needless. */
export function removeMember(
  text: string,
  parent: Outline,
  member: Outline,
  skipTrivia: SkipTrivia,
) {
  const node = whole(member);
  const comma = (at: number): Splice => ({ start: at, end: at + 1, text: '' });
  const next = skipTrivia(text, node.end);
  if (text[next] === ',') {
    const isAdjacent = text.slice(node.end, next).trim() === '';
    return isAdjacent
      ? [remove(text, node.at, next + 1)]
      : [remove(text, node.at, node.end), comma(next)];
  }
  const previous = inOrder(parent).at(-2);
  if (!previous) return [remove(text, node.at, node.end)];
  const before = skipTrivia(text, previous.end);
  if (/^[ \t]*$/.test(text.slice(before + 1, node.at)))
    return [{ start: before, end: node.end, text: '' }];
  return [comma(before), remove(text, node.at, node.end)];
}
