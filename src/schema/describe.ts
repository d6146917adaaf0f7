import { formatPath, type Path } from '../core/paths';
import { getOwn, toArray } from '../core/values';
import { SchemaNode } from './json-schema';
import { checkSchema, describe, type StandardSchema } from './standard-schema';

const MISSING =
  'This schema does not list its keys: it offers no JSON Schema (~standard.jsonSchema). ' +
  'Use Zod 4.2 or ArkType, or wrap a Valibot schema in toStandardJsonSchema from @valibot/to-json-schema.';

function typeName(node: SchemaNode, depth = 0): string {
  const names = node.forms.flatMap((form) => {
    const choices = SchemaNode.choicesOf(form);
    if (choices) return choices.map((choice) => JSON.stringify(choice));
    return toArray(form.type ?? []).map((type) => {
      if (type !== 'array') return type as string;
      const item = depth < 3 ? typeName(node.at(Infinity), depth + 1) : 'unknown';
      return item.includes(' ') ? `(${item})[]` : `${item}[]`;
    });
  });
  return [...new Set(names)].join(' | ') || 'unknown';
}

/** One key that holds a value, and no further keys. */
export interface KeyFacts {
  path: Path;
  type: string;
  default?: unknown;
  isRequired: boolean;
  isDeprecated?: boolean;
  description?: string;
}

/** Types that refer to each other have more paths than could ever be listed. */
const MOST_OBJECTS = 2000;

/** Every key, at every path. Past that limit, the keys of each type are listed only where it is first met. */
export function keysIn(root: SchemaNode): KeyFacts[] {
  let objects = 0;
  const all = keysBelow(root, [], root.forms, () => ++objects <= MOST_OBJECTS);
  if (objects <= MOST_OBJECTS) return all;
  const met = new Set<unknown>();
  return keysBelow(root, [], root.forms, ({ forms }) => {
    const isNew = forms.some((form) => form.properties !== undefined && !met.has(form));
    for (const form of forms) met.add(form);
    return isNew;
  });
}

function keysBelow(
  node: SchemaNode,
  path: Path,
  above: readonly unknown[],
  enters: (node: SchemaNode) => boolean,
): KeyFacts[] {
  return node.keys().flatMap((key) => {
    const inner = node.at(key);
    const at = [...path, key];
    const isRecursive = inner.forms.some((form) => above.includes(form));
    if (inner.keys().length > 0 && !isRecursive && enters(inner))
      return keysBelow(inner, at, [...above, ...inner.forms], enters);

    const inherited = node.forms
      .map((form) => getOwn(form.default, key))
      .find((it) => it !== undefined);
    const [own, description] = [inner.keyword('default'), inner.keyword('description')];
    return {
      path: at,
      type: typeName(inner),
      default: own === undefined ? inherited : own,
      isRequired: node.forms.some((form) => toArray(form.required).includes(key)),
      isDeprecated: inner.isDeprecated(),
      description: typeof description === 'string' ? description : undefined,
    };
  });
}

export function describeSchema(schema: StandardSchema): string {
  checkSchema(schema);
  const root = describe(schema);
  if (!root) return MISSING;
  const body = keysIn(root).map((key) => [
    formatPath(key.path),
    key.type,
    key.default === undefined ? (key.isRequired ? '(required)' : '') : JSON.stringify(key.default),
    key.description ?? '',
  ]);
  const rows = [
    ['Key', 'Type', 'Default', body.some((row) => row[3]) ? 'Description' : ''],
    ...body,
  ];
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = [0, 1, 2, 3].map(width);
  const line = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0));
  return rows.map((row) => line(row).join('  ').trimEnd()).join('\n');
}
