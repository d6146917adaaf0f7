import { keyNames } from './mask';

export const SECTION = /^\s*\[+[^\]=,]*\]+\s*$/;
const KEY = /^\s*["']?[\w$@./-]+["']?\s*(?::(?:\s|$)|=(?!=*\s*$)|(?<=["']):)/;
const CLOSER = /^[\s\]}),;]*$/;

/** Whether `text` leaves a bracket or a string open. */
function isUnfinished(text: string): boolean {
  const count = (pattern: RegExp) => text.split(pattern).length - 1;
  const hasOpenQuote = /["']/.test(text.replace(/"(?:[^"\\]|\\[^])*"|'[^']*'|\s(?:#|\/\/).*/g, ''));
  return hasOpenQuote || count(/"""|'''|`/) % 2 === 1 || count(/[[{]/) > count(/[\]}]/);
}

/**
 * For each line of a text that does not parse, the column from which it may hold the value of a
 * sensitive key. When in doubt it says so: the rest of the key's line, and each line that may continue it.
 */
export function sensitiveStarts(lines: readonly string[], patterns: readonly string[]): number[] {
  const names = new RegExp(`${keyNames(patterns)}["']?\\s*[:=]?\\s*`, 'i');
  let open: { indent: number; text: string; isUnfinished: boolean } | undefined;
  let inSensitiveSection = false;

  function from(line: string, start: number): number {
    if (open && (open.text === '' || open.isUnfinished) && open.text.length < 10_000) {
      open.text += `${line.slice(start)}\n`;
      open.isUnfinished = isUnfinished(open.text);
    }
    return start;
  }

  return lines.map((line) => {
    const indent = line.search(/\S/);
    if (indent === -1) return Infinity;
    const startsAnew = KEY.test(line) || CLOSER.test(line) || SECTION.test(line);
    if (open && (open.isUnfinished || indent > open.indent || !startsAnew))
      return from(line, indent);
    open = undefined;
    if (SECTION.test(line)) {
      inSensitiveSection = names.test(line);
      return Infinity;
    }
    const match = inSensitiveSection ? /^(?:[^=]*=)?\s*/.exec(line) : names.exec(line);
    if (!match) return Infinity;
    open = { indent, text: '', isUnfinished: false };
    return from(line, match.index + match[0].length);
  });
}
