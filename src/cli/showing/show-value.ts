import { inspect } from 'node:util';
import { isArray, isPlainObject } from '../../core/values';

/** Instances may lead to each other in more ways than could ever be printed. */
const MOST_REPEATS = 10_000;

/** `root` with words in place of whatever JSON cannot hold. */
function printable(root: unknown): unknown {
  const [above, seen] = [new Set<unknown>(), new Set<unknown>()];
  let repeats = 0;

  function visit(value: unknown): unknown {
    if (typeof value === 'function') return `[Function${value.name && ` ${value.name}`}]`;
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (typeof value === 'bigint' || typeof value === 'symbol') return String(value);
    if (typeof value !== 'object' || value === null) return value;
    if ('toJSON' in value && typeof value.toJSON === 'function') return value;
    if (value instanceof RegExp || value instanceof Map || value instanceof Set)
      return inspect(value);
    if (above.has(value)) return '[Circular]';
    if (seen.has(value) && ++repeats > MOST_REPEATS) return '[Repeated]';
    seen.add(value);
    above.add(value);
    const shown = Array.isArray(value)
      ? value.map(visit)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item)]));
    above.delete(value);
    return shown;
  }
  return visit(root);
}

export function toJson(value: unknown): string {
  return JSON.stringify(printable(value), null, 2) ?? 'null';
}

/** As it would be read back from JSON. */
export function toData(value: unknown): unknown {
  return value === undefined ? undefined : JSON.parse(JSON.stringify(printable(value)));
}

/** On one line, cut short after `width` characters. */
export function toLine(value: unknown, width = Infinity): string {
  const line = toJson(value).replace(/(,)?\n */g, (_, comma) => (comma ? ', ' : ''));
  return line.length > width ? `${line.slice(0, width - 1)}…` : line;
}

/** As JSON, in lines of at most `width` characters where it can be: a part that fits stays on one line. */
export function wrapped(value: unknown, width = 72): string {
  function wrap(it: unknown, indent: string, taken: number): string {
    const line = toLine(it);
    if (taken + line.length <= width || typeof it !== 'object' || it === null) return line;
    const inner = `${indent}  `;
    const parts = Object.entries(it).map(([key, item]) => {
      const start = Array.isArray(it) ? inner : `${inner}${JSON.stringify(key)}: `;
      return start + wrap(item, inner, start.length);
    });
    return `${line[0]}\n${parts.join(',\n')}\n${indent}${line.at(-1)}`;
  }
  return wrap(JSON.parse(toJson(value)), '', 0);
}

/** A copy of plain data, with each text and each key changed. */
export function mapTexts(
  data: unknown,
  change: (text: string) => string,
  changeKey = change,
): unknown {
  if (typeof data === 'string') return change(data);
  if (isArray(data)) return data.map((item) => mapTexts(item, change, changeKey));
  if (!isPlainObject(data)) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, item]) => [changeKey(key), mapTexts(item, change, changeKey)]),
  );
}
