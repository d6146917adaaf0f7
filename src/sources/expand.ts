import { fail } from '../core/errors';
import { exceeded, MAX_BYTES, MAX_DEPTH } from '../core/limits';
import type { Variable } from './variables';

export interface Definition extends Variable {
  /** In single quotes or backticks. */
  isLiteral: boolean;
}

/** The offset of the `}` that closes the reference whose `${` is at `start`. */
function closingBrace(text: string, start: number): number {
  for (let [at, depth] = [start + 1, 0]; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return -1;
}

/**
 * Fills in `${A}`, `${A:-b}` and `${A-b}`. A name means the variable of the process, or else its last
 * definition; in its own definition, the one before.
 */
export function expandAll(
  definitions: Definition[],
  outside: (name: string) => string | undefined,
): Variable[] {
  const byName = new Map<string, Definition[]>();
  for (const it of definitions) if (!byName.get(it.name)?.push(it)) byName.set(it.name, [it]);
  const done = new Map<Definition, string>();
  const open: Definition[] = [];
  let size = 0;

  function refuse({ filepath, line, column }: Definition, problem: string): never {
    fail('INVALID_VALUE', problem, { filepath, line, column });
  }

  function lookUp(
    name: string,
    from: Definition,
    hasFallback: boolean,
    depth: number,
  ): string | undefined {
    const all = byName.get(name) ?? [];
    const meant =
      name === from.name
        ? (all[all.indexOf(from) - 1] ?? (hasFallback ? undefined : from))
        : all.at(-1);
    return outside(name) ?? (meant && valueOf(meant, depth));
  }

  function fill(text: string, from: Definition, depth: number): string {
    if (depth > MAX_DEPTH) exceeded('depth', { filepath: from.filepath, line: from.line });
    let [filled, at] = ['', 0];
    for (let start; (start = text.indexOf('$', at)) !== -1;) {
      const isEscaped = text[start - 1] === '\\';
      const isPlain = isEscaped || text[start + 1] !== '{';
      filled += text.slice(at, isEscaped ? start - 1 : start);
      const end = isPlain ? start : closingBrace(text, start);
      const [, name, operator, fallback = ''] =
        /^(\w[\w.]*)(?:(:?-)([^]*))?$/.exec(text.slice(start + 2, Math.max(end, 0))) ?? [];
      at = end + 1;
      if (isPlain) filled += '$';
      else if (!name)
        refuse(
          from,
          `In ${from.name}, write \${NAME} or \${NAME:-default}, or put the value in single quotes.`,
        );
      else {
        const value = lookUp(name, from, operator !== undefined, depth + 1);
        const piece =
          (operator === ':-' ? value || undefined : value) ?? fill(fallback, from, depth + 1);
        if ((size += piece.length) > MAX_BYTES)
          exceeded('bytes', { filepath: from.filepath, line: from.line });
        filled += piece;
      }
    }
    return filled + text.slice(at);
  }

  function valueOf(definition: Definition, depth: number): string {
    if (open.includes(definition)) {
      const names = [...open.slice(open.indexOf(definition)), definition].map(({ name }) => name);
      refuse(definition, `These variables refer to each other in a cycle: ${names.join(' → ')}.`);
    }
    if (!done.has(definition)) {
      open.push(definition);
      done.set(
        definition,
        definition.isLiteral ? definition.value : fill(definition.value, definition, depth),
      );
      open.pop();
    }
    return done.get(definition) as string;
  }

  return [...byName.values()]
    .map((all) => all.at(-1) as Definition)
    .map((last) => ({ ...last, value: valueOf(last, 0) }));
}
