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

function rowsOf(node: SchemaNode, path: Path, above: readonly unknown[]): string[][] {
  return node.keys().flatMap((key) => {
    const inner = node.at(key);
    const at = [...path, key];
    const isRecursive = inner.forms.some((form) => above.includes(form));
    if (inner.keys().length > 0 && !isRecursive)
      return rowsOf(inner, at, [...above, ...inner.forms]);

    const field = (name: string) => inner.forms.find((form) => name in form)?.[name];
    const inherited = node.forms
      .map((form) => getOwn(form.default, key))
      .find((v) => v !== undefined);
    const fallback = field('default') === undefined ? inherited : field('default');
    const isRequired = node.forms.some((form) => toArray(form.required).includes(key));
    const shown =
      fallback === undefined ? (isRequired ? '(required)' : '') : JSON.stringify(fallback);
    const description = field('description');
    return [
      [formatPath(at), typeName(inner), shown, typeof description === 'string' ? description : ''],
    ];
  });
}

export function describeSchema(schema: StandardSchema): string {
  checkSchema(schema);
  const root = describe(schema);
  if (!root) return MISSING;
  const body = rowsOf(root, [], root.forms);
  const rows = [
    ['Key', 'Type', 'Default', body.some((row) => row[3]) ? 'Description' : ''],
    ...body,
  ];
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = [0, 1, 2, 3].map(width);
  const line = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0));
  return rows.map((row) => line(row).join('  ').trimEnd()).join('\n');
}
