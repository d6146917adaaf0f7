import type { Format } from '../format';
import defer * as comments from './comments';
import defer * as tokens from './tokens';

/** Below this length, nesting is too cheap to need refusing before the parse. */
const SHORT = 65_536;

/** JSON, with comments and trailing commas. Plain JSON loads no library. */
export const json: Format = {
  name: 'json',
  parse(text) {
    const needsCheck = text.length > SHORT || /\d{16}/.test(text);
    if (needsCheck) tokens.checkTokens(text);
    try {
      return JSON.parse(text) as unknown;
    } catch {
      if (!needsCheck) tokens.checkTokens(text);
      return comments.parseWithComments(text);
    }
  },
  outline: (text) => tokens.outlineJson(text, (token) => JSON.parse(token) as string),
};
