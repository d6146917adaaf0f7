import { inspect } from 'node:util';

/** `value` with words in place of whatever JSON cannot hold. */
function printable(value: unknown, seen: Set<unknown>): unknown {
  if (typeof value === 'function') return `[Function${value.name && ` ${value.name}`}]`;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint' || typeof value === 'symbol') return String(value);
  if (
    typeof value !== 'object' ||
    value === null ||
    ('toJSON' in value && typeof value.toJSON === 'function')
  )
    return value;
  if (value instanceof RegExp || value instanceof Map || value instanceof Set)
    return inspect(value);
  // The library hands out copies, so an object met again is on a cycle, or is one instance.
  if (seen.has(value)) return '[Circular]';
  seen.add(value);
  const inner = (item: unknown) => printable(item, seen);
  if (Array.isArray(value)) return value.map(inner);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}

export function toJson(value: unknown): string {
  return JSON.stringify(printable(value, new Set()), null, 2) ?? 'null';
}

/** On one line, cut short after `width` characters. */
export function toLine(value: unknown, width = Infinity): string {
  const line = toJson(value).replace(/(,)?\n */g, (_, comma) => (comma ? ', ' : ''));
  return line.length > width ? `${line.slice(0, width - 1)}…` : line;
}

/** A section's patterns, which a tool may also take in forms other than text. */
export function showPatterns(files: unknown): string {
  return [files]
    .flat()
    .map((pattern) =>
      typeof pattern === 'string' ? pattern : toLine(pattern).replace(/^"|"$/g, ''),
    )
    .join(', ');
}
