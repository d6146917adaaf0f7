// A section's patterns, which a tool may also take in forms other than text.
import { toArray } from '../../core/values';
import { withSlashes } from '../../disk/inside';
import { Patterns } from '../../lifecycle/sections/patterns';
import { toLine } from './show-value';

const MOST_PATTERNS = 3;

const asText = (pattern: unknown) =>
  typeof pattern === 'string' || pattern instanceof RegExp
    ? String(pattern)
    : toLine(pattern).replace(/^"|"$/g, '');

/** All of them. */
export function showPatterns(files: unknown): string {
  return toArray(files).map(asText).join(', ');
}

/** The folder that a pattern starts at is not known here, so any above the file will do. */
function mayMatch(pattern: unknown, file: string): boolean {
  if (Array.isArray(pattern)) return pattern.every((it) => mayMatch(it, file));
  if (pattern instanceof RegExp) return file.search(pattern) !== -1;
  if (typeof pattern !== 'string') return false;
  const names = withSlashes(file).split('/');
  const patterns = new Patterns([pattern], true, pattern[0] === '!');
  return names.some((_, start) =>
    patterns.match({ root: '', file, path: names.slice(start).join('/') }),
  );
}

/** The one that matched `file`; or else the first few. In a list inside the list, each has to match. */
export function showMatch(files: unknown, file: string | undefined): string {
  const all = toArray(files);
  const show = (it: unknown) => [...new Set(toArray(it).map(asText))].join(' and ');
  const matched =
    file !== undefined && all.length > 1 ? all.find((it) => mayMatch(it, file)) : undefined;
  if (matched !== undefined) return show(matched);
  const more = all.length > MOST_PATTERNS ? ` and ${all.length - MOST_PATTERNS} more` : '';
  return all.slice(0, MOST_PATTERNS).map(show).join(', ') + more;
}
