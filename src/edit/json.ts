import { getAt } from '../core/paths';
import { json } from '../formats/json';
import { skipTrivia } from '../core/scan';
import { addMember, descend, removeMember } from './brackets';
import { appendLines, indentAt, startsLine, type Editor } from './splice';

/** On one line without `indent`; otherwise over several, to continue a line that has that indent. */
function render(value: unknown, unit: string, indent?: string): string {
  if (indent !== undefined)
    return JSON.stringify(value, null, unit).replaceAll('\n', `\n${indent}`);
  return JSON.stringify(value, null, 1).replace(/(,)?\n */g, (_, comma) => (comma ? ', ' : ''));
}

export const editJson: Editor = (text, { path, value, after }) => {
  const root = json.outline(text);
  if (!root) return [appendLines(text, render(after, '  ', ''))];
  const [first] = root.children?.values() ?? [];
  const unit = (first && startsLine(text, first.at) && indentAt(text, first.at)) || '  ';
  const { parent, node, depth } = descend(root, path);

  if (depth === path.length && parent && value === undefined) {
    return removeMember(text, parent, node, skipTrivia);
  }
  if (depth === path.length || !node.kind) {
    const isOneLine = node.kind
      ? !text.slice(node.start, node.end).includes('\n')
      : !startsLine(text, node.at);
    const indent = isOneLine ? undefined : indentAt(text, node.at);
    const rendered = render(getAt(after, path.slice(0, depth)), unit, indent);
    return [{ start: node.start, end: node.end, text: rendered }];
  }

  const key = node.kind === 'object' ? `${JSON.stringify(String(path[depth]))}: ` : '';
  const added = getAt(after, path.slice(0, depth + 1));
  const isSpread = !parent || startsLine(text, node.at);
  const member = (indent?: string) => key + render(added, unit, indent);
  return addMember(text, node, member, skipTrivia, isSpread ? unit : undefined);
};
