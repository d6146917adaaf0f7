import { getAt } from '../core/paths';
import { isArray, isContainer } from '../core/values';
import type { Outline } from '../formats/format';
import { yaml } from '../formats/yaml';
import { skipYamlTrivia } from '../formats/yaml/outline';
import { addMember, descend, removeMember } from './brackets';
import { appendLines, insert, lineEnd, lineStart, remove, startsLine } from './splice';
import type { Editor, Splice } from './splice';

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
    return [{ start: lead, end, text: `\n${indent}${block(value as object, indent, unit)}` }];
  }
  const rendered = flow(value, text[start]);
  const isInPlace = start < end && !node.isBlock;
  if (isInPlace) return [{ start, end, text: rendered }];
  // A comment between the key and the old block stays.
  const between = text.slice(lead, start).trimEnd();
  if (between)
    return [insert(lead, ` ${rendered}`), { start: lead + between.length, end, text: '' }];
  return [{ start: lead, end, text: ` ${rendered}` }];
}

function removeFromBlock(text: string, parent: Outline, node: Outline): Splice[] {
  const start = memberStart(parent, node);
  if (startsLine(text, start)) return [remove(text, start, node.end)];
  // It shares its line with the dash of a list item; the next member moves up to that dash.
  return [{ start, end: skipYamlTrivia(text, node.end), text: '' }];
}

export const editYaml: Editor = (text, { path, value, after }) => {
  const root = yaml.outline(text);
  const unit = /^[^\s#-].*:\n( +)[^\s#-]/m.exec(text)?.[1] ?? '  ';
  if (!root?.kind) return [appendLines(text, block(after as object, '', unit))];
  const { parent, node, depth } = descend(root, path);
  const valueAt = (length: number) => getAt(after, path.slice(0, length));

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
};
