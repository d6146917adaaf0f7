import { exceeded, MAX_DEPTH } from '../../core/limits';
import type { Position } from '../../core/origin';
import { smolToml } from '../../packages';
import { syntaxError, unsafeInteger, type Outline, type Syntax } from '../format';
import { outlineToml } from './outline';

/** The library rolls 30 February over into March. */
function checkDates(text: string, { start, end, children }: Outline): void {
  const [day] = /^\d{4}-\d\d-\d\d/.exec(text.slice(start, Math.min(end, start + 10))) ?? [];
  if (day && !new Date(day).toJSON()?.startsWith(day))
    syntaxError(text, start, 'Invalid TOML: that month has no such day.');
  for (const child of children?.values() ?? []) checkDates(text, child);
}

/** The mistakes that people make in TOML. Each is tried on the line, from where the parser stopped. */
const REMEDIES: [RegExp, string][] = [
  [
    /[=[,]\s*\0(?:True|False|TRUE|FALSE|yes|no|on|off)\s*(?:[#,\]}]|$)/,
    'Write true or false, or put text in quotes.',
  ],
  [/[=[,]\s*\0null\b/, 'TOML has no null. Leave the key out.'],
  [/^\s*[\w.\0-]+:/, 'Write "key = value", not "key: value".'],
  [
    /(?:=|^\s+|[[,])\s*(?:\0|[\w.-]+\0)[^\s"'[\]{},#=][^="']*$|[=[,]\s*\0[a-z]/i,
    'Put text in quotes.',
  ],
];

function remedyFor(text: string, { line, column }: Position): string {
  const written = text.split('\n', line).at(-1) ?? '';
  const marked = `${written.slice(Math.max(column - 200, 0), column - 1)}\0${written.slice(column - 1, column + 200)}`;
  const [, remedy] = REMEDIES.find(([pattern]) => pattern.test(marked)) ?? [];
  return remedy ? ` ${remedy}` : '';
}

export const toml: Syntax = {
  parse(text) {
    const { parse, TomlDate, TomlError } = smolToml();
    // A schema's message names the class of a value, which a minifier has made a letter of.
    Object.defineProperty(TomlDate, 'name', { value: 'Date' });
    try {
      const value = parse(text, { maxDepth: MAX_DEPTH + 1 });
      if (/\d-\d\d-(?:29|3)/.test(text)) checkDates(text, outlineToml(text));
      return value;
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const position = { line: error.line, column: error.column };
      const why = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '');
      if (why.includes('losslessly')) unsafeInteger(text, position);
      if (why.includes('excessively nested')) exceeded('depth', position);
      syntaxError(text, position, `Invalid TOML: ${why}.${remedyFor(text, position)}`, error);
    }
  },
  outline: (text) => outlineToml(text),
};
