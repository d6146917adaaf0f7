// A secret can be spelt in many ways, stand in a comment, or wait in a section that does not apply. So
// source text is not searched for secrets: all is hidden but the words that are known to be none.
import { isArray } from '../core/values';
import { MASKED } from './mask';

const ALWAYS = [
  'true false null undefined ~ - --- << | > => ...',
  '$env $replace $remove $add $schema overrides files ignores root',
  'export default import from const let var function async await return new as satisfies module.exports require',
];

/** Words that mean something to a parser, and the keys and values in `shown`, which has been masked. */
export function publicWords(shown: unknown = []): Set<string> {
  const words = new Set(ALWAYS.join(' ').split(' '));
  const waiting = new Set([shown]);
  for (const value of waiting) {
    if (typeof value === 'string' || typeof value === 'number') words.add(String(value));
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, inner] of Object.entries(value)) {
      if (!isArray(value)) words.add(key);
      waiting.add(inner);
    }
  }
  words.delete(MASKED);
  return words;
}
