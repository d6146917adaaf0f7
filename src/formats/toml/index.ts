import { exceeded, MAX_DEPTH } from '../../core/limits';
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

export const toml: Syntax = {
  parse(text) {
    const { parse, TomlError } = smolToml();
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
      syntaxError(text, position, `Invalid TOML: ${why}.`, error);
    }
  },
  outline: (text) => outlineToml(text),
};
