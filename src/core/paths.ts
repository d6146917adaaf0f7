import { getOwn, isArray, isContainer, isPlainObject, type PlainObject } from './values';

/** The keys and list indexes that lead to a value. */
export type Path = readonly (string | number)[];

/** A path as people write it: `'db.port'`, or `['db', 'port']`. */
export type PathLike = string | Path;

export const INDEX = /^(?:0|[1-9]\d{0,8})$/;

const MOST_PARTS_IN_A_KEY = 100;

export function getAt(root: unknown, path: Path): unknown {
  return path.reduce(getOwn, root);
}

export function formatPath(path: Path): string {
  return path.join('.');
}

export function startsWith(path: Path, start: Path): boolean {
  return start.every((key, depth) => depth < path.length && String(key) === String(path[depth]));
}

/** `value`, wrapped in the objects that put it at `path`. */
export function nest(path: Path, value: unknown): unknown {
  return path.reduceRight((inner, key) => ({ [key]: inner }), value);
}

/** The parts of a written path, which stand between dots or are quoted: `hosts["a.b"].port`. */
export function splitPath(path: string): string[] {
  if (!/\[["']/.test(path)) return path.split('.');
  const parts = [''];
  for (const [token, , quoted] of path.matchAll(
    /\.?\[(["'])((?:\\.|(?!\1)[^\\])*)\1\](?=[.[]|$)|[^]/g,
  )) {
    if (quoted !== undefined) parts.push(quoted.replace(/\\(.)/g, '$1'));
    else if (token === '.') parts.push('');
    else parts[parts.length - 1] += token;
  }
  return path[0] === '[' && parts[0] === '' ? parts.slice(1) : parts;
}

/** `files[0]` as a key and its indexes. It means that only where the key holds a list. */
export function withIndexes(part: string): [key: string, indexes: number[]] | undefined {
  const start = part.endsWith(']') && part.length < 1000 ? part.search(/(?:\[\d{1,9}\])+$/) : -1;
  if (start === -1) return undefined;
  return [
    part.slice(0, start),
    part
      .slice(start + 1, -1)
      .split('][')
      .map(Number),
  ];
}

/** The keys that lead from `value` to what `part` names, if that is there. */
function keysFor(value: PlainObject, part: string): Path | undefined {
  if (Object.hasOwn(value, part)) return [isArray(value) && INDEX.test(part) ? Number(part) : part];
  const [key, indexes = []] = withIndexes(part) ?? [];
  const toList = key ? [key] : [];
  return key !== undefined && isArray(getAt(value, toList)) ? [...toList, ...indexes] : undefined;
}

/** Keys may hold dots, so the parts are joined in the way that reaches furthest into one of `roots`. */
function follow(parts: string[], roots: unknown[]): { path: Path; isThere: boolean } {
  let best: Path = [];
  let reached = 0;
  const visit = (value: unknown, keys: Path, start: number): void => {
    if (start > reached) [best, reached] = [keys, start];
    if (!isContainer(value)) return;
    const last = Math.min(parts.length, start + MOST_PARTS_IN_A_KEY);
    for (let end = start + 1; end <= last && reached < parts.length; end++) {
      const found = keysFor(value, parts.slice(start, end).join('.'));
      if (found) visit(getAt(value, found), [...keys, ...found], end);
    }
  };
  for (const root of roots) visit(root, [], 0);
  return { path: [...best, ...parts.slice(reached)], isThere: reached === parts.length };
}

/** Turns a written path into keys. A key that `roots` have as it is written, brackets and all, comes first. */
export function parsePath(path: PathLike, ...roots: unknown[]): Path {
  if (typeof path !== 'string') return path;
  if (path === '') return [];
  const plain = follow(path.split('.'), roots);
  return plain.isThere || !path.includes('[') ? plain.path : follow(splitPath(path), roots).path;
}

/** Whether a pattern, or a path of a list, takes back earlier ones. `!(…)` is a group. */
export const isNegated = (pattern: string) => pattern[0] === '!' && pattern[1] !== '(';

/** `root` with `value` at `path`, if the objects on the way there exist. `root` is left as it is. */
export function withValueAt(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  return isPlainObject(root)
    ? { ...root, [key]: withValueAt(getOwn(root, key), rest, value) }
    : root;
}
