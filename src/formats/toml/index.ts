import { exceeded, MAX_DEPTH } from '../../core/limits';
import { syntaxError, unsafeInteger, type Syntax } from '../format';
import { smolToml, outlineToml } from './outline';

export const toml: Syntax = {
  parse(text) {
    const { parse, TomlError } = smolToml();
    try {
      return parse(text, { maxDepth: MAX_DEPTH + 1 });
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const position = { line: error.line, column: error.column };
      const why = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '');
      if (why.includes('losslessly')) unsafeInteger(text, position);
      if (why.includes('excessively nested')) exceeded('depth', position);
      syntaxError(text, position, `Invalid TOML: ${why}.`, error);
    }
  },
  outline: outlineToml,
};
