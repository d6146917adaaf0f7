import { escapeRegExp, MASKED } from './mask';

const SECTION = /^\s*\[+[^\]=,]*\]+\s*$/;
const KEY = /^\s*["']?[\w$@./-]+["']?\s*(?::(?:\s|$)|=(?!=*\s*$)|(?<=["']):)/;
const CLOSER = /^[\s\]}),;]*$/;

/** Matches the last named key of any pattern, in any letter case and with any word separators. */
function keyNames(patterns: readonly string[]): RegExp {
  const names = patterns.map((pattern) => {
    const name = pattern.split('.').findLast((key) => !/^(?:\**|\d+)$/.test(key)) ?? '*';
    return [...name.replace(/[-_]/g, '')]
      .map((letter) => (letter === '*' ? '[\\w-]{0,64}' : escapeRegExp(letter)))
      .join('[-_]?');
  });
  return new RegExp(`(?:${names.join('|') || '(?!)'})(?![a-z])["']?\\s*[:=]?\\s*`, 'i');
}

/** Whether `text` leaves a bracket or a multi-line string open. */
function isUnfinished(text: string): boolean {
  const count = (pattern: RegExp) => text.split(pattern).length - 1;
  return count(/"""|'''|`/) % 2 === 1 || count(/[[{]/) > count(/[\]}]/);
}

/**
 * Hides the values of sensitive keys in a text that does not parse, so has no paths to go by. When
 * in doubt it hides: the rest of the key's line, and each line that may continue its value.
 */
export function hideByName(text: string, patterns: readonly string[]) {
  const names = keyNames(patterns);
  const hidden: string[] = [];
  let open: { indent: number; text: string; isUnfinished: boolean } | undefined;
  let inSensitiveSection = false;

  function hideFrom(line: string, start: number): string {
    const rest = line.slice(start);
    hidden.push(rest);
    if (open && (open.text === '' || open.isUnfinished) && open.text.length < 10_000) {
      open.text += `${rest}\n`;
      open.isUnfinished = isUnfinished(open.text);
    }
    return rest === '' ? line : line.slice(0, start) + MASKED;
  }

  const lines = text.split('\n').map((line) => {
    const indent = line.search(/\S/);
    if (indent === -1) return line;
    const startsAnew = KEY.test(line) || CLOSER.test(line) || SECTION.test(line);
    if (open && (open.isUnfinished || indent > open.indent || !startsAnew)) {
      return hideFrom(line, indent);
    }
    open = undefined;
    if (SECTION.test(line)) {
      inSensitiveSection = names.test(line);
      return line;
    }
    const match = inSensitiveSection ? /^(?:[^=]*=)?\s*/.exec(line) : names.exec(line);
    if (!match) return line;
    open = { indent, text: '', isUnfinished: false };
    return hideFrom(line, match.index + match[0].length);
  });
  return { text: lines.join('\n'), hidden: hidden.join('\n') };
}
