import { getAt } from '../core/paths';
import { skipTrivia } from '../core/scan';
import { isArray, isContainer } from '../core/values';
import type { Outline, Syntax } from '../formats/format';
import { addMember, descend, insertMember, removeMember } from './brackets';
import type { Change, Editor } from './editor';
import { appendLines, indentAt, lineEnd, startsLine, type Splice } from './splice';

export const SLASH_COMMENT = /\/\/|\/\*|\*/;

/** How a dialect writes keys and scalars. */
export interface Style {
  key: (key: string) => string;
  scalar: (value: unknown) => string;
  /** Inside the braces of an object on one line. */
  pad: string;
  /** The last member of several lines has a comma too. */
  endsWithComma?: boolean;
}

/** On one line without `indent`; otherwise over several, to continue a line that has that indent. */
export function render(value: unknown, style: Style, unit: string, indent?: string): string {
  if (!isContainer(value)) return style.scalar(value);
  const inner = indent === undefined ? undefined : indent + unit;
  const members = Object.entries(value).map(
    ([key, item]) =>
      (isArray(value) ? '' : `${style.key(key)}: `) + render(item, style, unit, inner),
  );
  const [open, close, pad] = isArray(value) ? ['[', ']', ''] : ['{', '}', style.pad];
  if (members.length === 0) return open + close;
  if (inner === undefined) return open + pad + members.join(', ') + pad + close;
  const end = style.endsWithComma ? ',' : '';
  return `${open}\n${inner}${members.join(`,\n${inner}`)}${end}\n${indent}${close}`;
}

/** Edits JSON, or anything else that is written with its braces, brackets and commas. */
export function editBraces(
  text: string,
  root: Outline,
  { path, value, inserts, after }: Change,
  style: Style,
): Splice[] {
  const [first] = root.children?.values() ?? [];
  const step =
    first &&
    startsLine(text, first.at) &&
    indentAt(text, first.at).slice(indentAt(text, root.start).length);
  const unit = step || '  ';
  const { parent, node, depth } = descend(root, path);

  if (depth === path.length && parent) {
    if (value === undefined) return removeMember(text, parent, node, skipTrivia);
    if (inserts)
      return insertMember(
        text,
        parent,
        node,
        (indent) => render(value, style, unit, indent),
        skipTrivia,
        SLASH_COMMENT,
      );
  }
  if (depth === path.length || !node.kind) {
    const isOneLine = node.kind
      ? !text.slice(node.start, node.end).includes('\n')
      : !startsLine(text, node.at);
    // Over several lines, it would carry the comment behind it away from its key.
    const hasComment = !node.kind && /\/[/*]/.test(text.slice(node.end, lineEnd(text, node.end)));
    const indent = isOneLine || hasComment ? undefined : indentAt(text, node.at);
    return [
      {
        start: node.start,
        end: node.end,
        text: render(getAt(after, path.slice(0, depth)), style, unit, indent),
      },
    ];
  }

  const key = node.kind === 'object' ? `${style.key(String(path[depth]))}: ` : '';
  const added = getAt(after, path.slice(0, depth + 1));
  const isSpread = !parent || startsLine(text, node.at);
  const member = (indent?: string) => key + render(added, style, unit, indent);
  return addMember(text, node, member, skipTrivia, isSpread ? unit : undefined);
}

const JSON_STYLE: Style = {
  key: (key) => JSON.stringify(key),
  scalar: (value) => JSON.stringify(value),
  pad: '',
};

export function jsonEditor(syntax: Syntax): Editor {
  return {
    comment: SLASH_COMMENT,
    read: (text) => syntax.parse(text),
    outline: (text) => syntax.outline(text),
    edit(text, change) {
      const root = syntax.outline(text);
      return root
        ? editBraces(text, root, change, JSON_STYLE)
        : [appendLines(text, render(change.after, JSON_STYLE, '  ', ''))];
    },
  };
}
