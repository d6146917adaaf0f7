// A package.json belongs to many tools. What is wrong outside our key need not stop us.
import { skipTrivia } from '../../core/scan';
import { tokenEnd } from './tokens';

/**
 * `text` with all but the first of `keys` blanked out, so that positions stay; `undefined` if it has
 * none of them. It reads broken JSON too. Where that leaves a key's depth in doubt, it gives `text`.
 */
export function onlyKey(text: string, keys: readonly string[]): string | undefined {
  const spans = new Map<string, [start: number, end: number]>();
  let [depth, isMentioned] = [0, false];
  let open: [number, number] | undefined;
  for (let start = skipTrivia(text, 0); start < text.length;) {
    const end = tokenEnd(text, start);
    const token = text.slice(start, end);
    const next = skipTrivia(text, end);
    const key =
      text[next] === ':' && keys.find((name) => token.replace(/^["']|["']$/g, '') === name);
    if (key) isMentioned = true;
    if (key && depth === 1) spans.set(key, (open = [start, text.length]));
    if (open && depth === 1 && (token === ',' || token === '}'))
      [open[1], open] = [start, undefined];
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    // A quote that is not closed on its line turns all later text inside out.
    if (token.includes('\n'))
      return keys.some((name) => text.includes(`"${name}"`)) ? text : undefined;
    start = next;
  }
  if (depth !== 0) return isMentioned ? text : undefined;
  const span = keys.map((key) => spans.get(key)).find(Boolean);
  return span && `{${text.slice(1, span[0]).replace(/[^\n]/g, ' ')}${text.slice(...span)}}`;
}
