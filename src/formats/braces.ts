// An rc file in braces is JSON or JSON5. It is never read as YAML, which would take broken JSON for text.
import { codeOf, partsOf, rewrite } from '../core/errors';
import type { Syntax } from './format';
import { json } from './json';
import { json5 } from './json5';

/** Lines of `#` comments may come first, as they may for cosmiconfig. */
const withoutHeader = (text: string) =>
  text.replace(/^(?:\s*#[^\n]*)+/, (header) => header.replace(/[^\n]/g, ' '));

export const braces: Syntax = {
  parse(written) {
    const text = withoutHeader(written);
    const errors: unknown[] = [];
    for (const syntax of [json, json5]) {
      try {
        return syntax.parse(text);
      } catch (error) {
        if (codeOf(error) !== 'SYNTAX_ERROR') throw error;
        errors.push(error);
      }
    }
    const [asJson, asJson5] = errors.map(partsOf);
    // The reading that got further is the one that the author meant.
    const isJson5 = (asJson5?.line ?? 0) > (asJson?.line ?? 0);
    const [error, parts] = isJson5 ? [errors[1], asJson5] : [errors[0], asJson];
    if (parts) rewrite(error as Error, { ...parts, text: written });
    throw error;
  },
  outline(written) {
    const text = withoutHeader(written);
    try {
      json.parse(text);
    } catch {
      return json5.outline(text);
    }
    return json.outline(text);
  },
};
