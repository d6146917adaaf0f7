import * as dependencies from '../core/dependencies';
import { exceeded, MAX_DEPTH } from '../core/limits';
import { syntaxError, unsafeInteger, type Syntax } from './format';
import { outlineToml } from './toml-outline';

export const toml: Syntax = {
  parse(text) {
    const { parse, TomlError } = dependencies.toml();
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
