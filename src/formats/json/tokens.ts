import { exceeded, MAX_DEPTH, MAX_VALUES } from '../../core/limits';
import { positionAt, skip, skipString, skipTrivia } from '../../core/scan';
import { checkInteger, type Outline } from '../format';

const WORD = /[^\s"'[\]{},:/]+|[^]/y;

export function tokenEnd(text: string, start: number): number {
  const isString = text[start] === '"' || text[start] === "'";
  return isString ? skipString(text, start) : skip(WORD, text, start);
}

/** Refuses rounded integers, and whatever is past a limit, before a parser spends memory on it. */
export function checkTokens(text: string): void {
  let depth = 0;
  let commas = 0;
  for (let start = skipTrivia(text, 0); start < text.length;) {
    const end = tokenEnd(text, start);
    const first = text[start];
    if (first === ',' && ++commas > MAX_VALUES) exceeded('values');
    if (first === '}' || first === ']') depth--;
    else if (first === '{' || first === '[') depth++;
    else if (end - start > 15 && first !== '"') checkInteger(text.slice(start, end), text, start);
    if (depth > MAX_DEPTH) exceeded('depth', positionAt(text, start));
    start = skipTrivia(text, end);
  }
}

/** The outline of valid JSON, JSONC or JSON5. `readKey` turns a key as written into the key. */
export function outlineJson(text: string, readKey: (token: string) => string): Outline | undefined {
  function value(start: number, at = start): Outline {
    const opening = text[start];
    if (opening !== '{' && opening !== '[') return { at, start, end: tokenEnd(text, start) };

    const children = new Map<string, Outline>();
    let next = skipTrivia(text, start + 1);
    while (next < text.length && text[next] !== '}' && text[next] !== ']') {
      let key = String(children.size);
      let child: Outline;
      if (opening === '[') child = value(next);
      else {
        const keyEnd = tokenEnd(text, next);
        key = readKey(text.slice(next, keyEnd));
        child = value(skipTrivia(text, skipTrivia(text, keyEnd) + 1), next);
      }
      if (children.has(key)) child.earlier = children.get(key)?.at;
      children.set(key, child);
      next = skipTrivia(text, child.end);
      if (text[next] === ',') next = skipTrivia(text, next + 1);
    }
    return { at, start, end: next + 1, kind: opening === '{' ? 'object' : 'list', children };
  }

  const start = skipTrivia(text, 0);
  return start < text.length ? value(start) : undefined;
}
