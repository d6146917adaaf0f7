import { fail } from '../core/errors';
import { formatPath, getAt, type Path } from '../core/paths';
import { isArray, isContainer } from '../core/values';
import type { Outline } from '../formats/format';
import { yaml } from '../formats/yaml';
import { skipYamlTrivia } from '../formats/yaml/outline';
import { addMember, descend, insertMember, removeMember } from './brackets';
import type { Change, Editor } from './editor';
import {
  aboveComments,
  appendLines,
  insert,
  lineEnd,
  lineStart,
  remove,
  startsLine,
  type Splice,
} from './splice';

const COMMENT = /#/;

const PLAIN = /^[A-Za-z_/$][\w./@$-]*(?: [\w./@$-]+)*$/;
// YAML 1.1 readers take these for booleans too.
const KEYWORD = /^(?:true|false|null|yes|no|on|off|y|n)$/i;
const UNPRINTABLE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** `quote` is what the old value began with. */
function scalar(value: unknown, quote = ''): string {
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const quoted = JSON.stringify(value).replace(UNPRINTABLE, escape);
  if (typeof value !== 'string' || quote === '"') return quoted;
  if (quote === "'" && !quoted.includes('\\')) return `'${value.replaceAll("'", "''")}'`;
  return PLAIN.test(value) && !KEYWORD.test(value) ? value : quoted;
}

function flow(value: unknown, quote?: string): string {
  if (isArray(value)) return `[${value.map((item) => flow(item)).join(', ')}]`;
  if (!isContainer(value)) return scalar(value, quote);
  const pairs = Object.entries(value).map(([key, item]) => `${scalar(key)}: ${flow(item)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

const isSpread = (value: unknown) => isContainer(value) && Object.keys(value).length > 0;

/** The lines of a list or object, the first without its indent. */
function block(value: object, indent: string, unit: string): string {
  const lines = Object.entries(value).map(([key, item]: [string, unknown]) => {
    if (isArray(value))
      return `- ${isSpread(item) ? block(item as object, `${indent}  `, unit) : flow(item)}`;
    if (!isSpread(item)) return `${scalar(key)}: ${flow(item)}`;
    return `${scalar(key)}:\n${indent}${unit}${block(item as object, indent + unit, unit)}`;
  });
  return lines.join(`\n${indent}`);
}

const columnOf = (text: string, offset: number) => ' '.repeat(offset - lineStart(text, offset));

/** Where a block's member starts: at its key, or at its dash. */
function memberStart(parent: Outline, node: Outline): number {
  return parent.kind === 'list' ? (node.lead ?? node.at) - 1 : node.at;
}

/** A comment on the key's line, when the old value goes on below that line. */
function commentOf(text: string, { start, end, lead = start }: Outline): string {
  const lineEndAt = lineEnd(text, lead);
  return (
    (end > lineEndAt &&
      /^\s*(?:[|>][-+\d]*|[[{])?(\s+#.*)/.exec(text.slice(lead, lineEndAt))?.[1]) ||
    ''
  );
}

function replaceValue(
  text: string,
  parent: Outline,
  node: Outline,
  value: unknown,
  unit: string,
): Splice[] {
  const { start, end, lead = start } = node;
  const wasFlow = node.kind !== undefined && !node.isBlock;
  if (parent.isBlock && isSpread(value) && !wasFlow) {
    if (node.isBlock && (node.kind === 'object' || isArray(value))) {
      return [{ start, end, text: block(value as object, columnOf(text, start), unit) }];
    }
    const indent = columnOf(text, parent.start) + unit;
    const lines = `\n${indent}${block(value as object, indent, unit)}`;
    // The comment on the key's line stays there.
    return [{ start: lead, end, text: commentOf(text, node) }, insert(lineEnd(text, end), lines)];
  }
  const rendered = flow(value, text[start]);
  const isInPlace = start < end && !node.isBlock;
  if (isInPlace)
    return [
      {
        start,
        end,
        text: rendered + (/[|>]/.test(text.charAt(start)) ? commentOf(text, node) : ''),
      },
    ];
  // A comment between the key and the old block stays.
  const between = text.slice(lead, start).trimEnd();
  if (between)
    return [insert(lead, ` ${rendered}`), { start: lead + between.length, end, text: '' }];
  return [{ start: lead, end, text: ` ${rendered}` }];
}

function removeFromBlock(text: string, parent: Outline, node: Outline): Splice[] {
  const start = memberStart(parent, node);
  if (startsLine(text, start)) return [remove(text, start, node.end)];
  // It shares its line with the dash of a list item. The next member moves up, unless it has comments.
  const next = skipYamlTrivia(text, node.end);
  if (!text.slice(node.end, next).includes('#')) return [{ start, end: next, text: '' }];
  return [{ start: text.slice(0, start).trimEnd().length, end: node.end, text: '' }];
}

function insertItem(
  text: string,
  parent: Outline,
  node: Outline,
  value: unknown,
  unit: string,
): Splice[] {
  if (!parent.isBlock)
    return insertMember(text, parent, node, () => flow(value), skipYamlTrivia, COMMENT);
  const start = memberStart(parent, node);
  const indent = columnOf(text, start);
  const lines = block([value], indent, unit);
  return [
    startsLine(text, start)
      ? insert(aboveComments(text, start, COMMENT), `${indent}${lines}\n`)
      : insert(start, `${lines}\n${indent}`),
  ];
}

function* nodesIn(node: Outline): Generator<Outline> {
  yield node;
  for (const child of node.children?.values() ?? []) yield* nodesIn(child);
}

/** An alias whose anchor goes would be an error or, worse, would mean an earlier anchor of that name. */
function keepAnchors(root: Outline, splices: Splice[], path: Path): Splice[] {
  const isCut = (offset = -1) => splices.some(({ start, end }) => start <= offset && offset < end);
  for (const { start, kind, borrows } of nodesIn(root)) {
    if (kind || isCut(start) || !isCut(borrows?.[0]?.anchorAt)) continue;
    fail(
      'UPDATE_REFUSED',
      `Cannot change "${formatPath(path)}": it holds an anchor that an alias uses. Edit the file by hand.`,
      { path },
    );
  }
  return splices;
}

function editYaml(
  text: string,
  root: Outline | undefined,
  { path, value, inserts, after }: Change,
): Splice[] {
  const unit = /^[^\s#-].*:\n( +)[^\s#-]/m.exec(text)?.[1] ?? '  ';
  if (!root?.kind) return [appendLines(text, block(after as object, '', unit))];
  const { parent, node, depth } = descend(root, path);
  const valueAt = (length: number) => getAt(after, path.slice(0, length));

  if (depth === path.length && parent && inserts)
    return insertItem(text, parent, node, value, unit);
  if (depth === path.length && parent && value === undefined) {
    if (!parent.isBlock) return removeMember(text, parent, node, skipYamlTrivia);
    const holder = descend(root, path.slice(0, -1)).parent;
    // A block with no members would read as null.
    if (holder && parent.children?.size === 1)
      return replaceValue(text, holder, parent, valueAt(depth - 1), unit);
    return removeFromBlock(text, parent, node);
  }
  if (parent && (depth === path.length || !node.kind)) {
    return replaceValue(text, parent, node, valueAt(depth), unit);
  }

  const added = valueAt(depth + 1);
  if (added === undefined) return [];
  const key = String(path[depth]);
  if (!node.isBlock) {
    const member = () => (node.kind === 'list' ? flow(added) : `${scalar(key)}: ${flow(added)}`);
    return addMember(text, node, member, skipYamlTrivia);
  }
  const indent = columnOf(text, node.start);
  const lines = block(node.kind === 'list' ? [added] : { [key]: added }, indent, unit);
  return [insert(lineEnd(text, node.end), `\n${indent}${lines}`)];
}

export const yamlEditor: Editor = {
  comment: COMMENT,
  read: (text) => yaml.parse(text),
  outline: (text) => yaml.outline(text),
  edit(text, change) {
    const root = yaml.outline(text);
    const splices = editYaml(text, root, change);
    return root && text.includes('&') ? keepAnchors(root, splices, change.path) : splices;
  },
  isBorrowed(text, path) {
    const root = yaml.outline(text);
    const found = root && descend(root, path);
    return found?.node.borrows !== undefined && (!found.node.kind || found.depth < path.length);
  },
};
