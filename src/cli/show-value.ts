import { inspect } from 'node:util';

/** `value` with words in place of whatever JSON cannot hold. */
function printable(value: unknown, above: unknown[]): unknown {
  if (typeof value === 'function') return `[Function${value.name && ` ${value.name}`}]`;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint' || typeof value === 'symbol') return String(value);
  if (
    typeof value !== 'object' ||
    value === null ||
    ('toJSON' in value && typeof value.toJSON === 'function')
  )
    return value;
  if (above.includes(value)) return '[Circular]';
  const inner = (item: unknown) => printable(item, [...above, value]);
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof RegExp || value instanceof Map || value instanceof Set)
    return inspect(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}

export function toJson(value: unknown): string {
  return JSON.stringify(printable(value, []), null, 2) ?? 'null';
}

/** On one line, cut short after `width` characters. */
export function toLine(value: unknown, width = Infinity): string {
  const line = toJson(value).replace(/(,)?\n */g, (_, comma) => (comma ? ', ' : ''));
  return line.length > width ? `${line.slice(0, width - 1)}…` : line;
}
