import { getOwn, isArray, isContainer, isPlainObject } from './values';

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

/**
 * Turns a written path into keys. A dotted string may name keys that hold dots, so it is split in
 * the way that reaches furthest into one of `roots`.
 */
export function parsePath(path: PathLike, ...roots: unknown[]): Path {
  if (typeof path !== 'string') return path;
  if (path === '') return [];
  const parts = path.split('.');
  let best: Path = [];
  let reached = 0;

  const follow = (value: unknown, keys: Path, start: number): void => {
    if (start > reached) [best, reached] = [keys, start];
    if (!isContainer(value)) return;
    const last = Math.min(parts.length, start + MOST_PARTS_IN_A_KEY);
    for (let end = start + 1; end <= last && reached < parts.length; end++) {
      const key = parts.slice(start, end).join('.');
      if (!Object.hasOwn(value, key)) continue;
      follow(value[key], [...keys, isArray(value) && INDEX.test(key) ? Number(key) : key], end);
    }
  };
  for (const root of roots) follow(root, [], 0);
  return [...best, ...parts.slice(reached)];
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
