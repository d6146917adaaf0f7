// The project's own files, and the patterns that name them.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { exceeded, MAX_BYTES, MAX_IGNORE_LINES } from '../core/limits';
import { guardedPattern } from '../core/pattern-limits';
import { withSlashes } from '../disk/inside';
import type { Source } from '../index';
import { minimatch } from '../packages';

/** `relative` is slow, and most paths are plainly inside the folder. */
export const pathFrom = (folder: string, path: string) =>
  withSlashes(
    path.startsWith(folder + sep) ? path.slice(folder.length + 1) : relative(folder, path),
  );

/** `folder`, and each one above it. */
export function foldersFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))];
}

const compiled = new Map<string, (path: string) => boolean>();

function compile(pattern: string): (path: string) => boolean {
  const { matcher, inTime } = guardedPattern(minimatch(), pattern, pattern, { dot: true });
  // The text that a plain pattern starts and ends with turns most paths away at once. Any other
  // is always tried, so that one which takes too long is refused before the tool meets it.
  const isPlain = !/^!|\.\.|\(/.test(pattern) && pattern.split(/\*+/).length <= 4;
  const [start = '', end = ''] = isPlain
    ? [/^[\w-]+(?:\/[\w-]+)*/.exec(pattern)?.[0], /\w*$/.exec(pattern)?.[0]]
    : [];
  return (path) =>
    path.startsWith(start) &&
    (path.endsWith(end) || path.endsWith('/')) &&
    inTime(path, () => matcher.match(path));
}

export function isMatch(pattern: string, path: string): boolean {
  const matches = compiled.get(pattern) ?? compile(pattern);
  compiled.set(pattern, matches);
  return matches(path);
}

/** A pattern without a slash is for a file's name, in any folder. */
export function isMatchOfNameOrPath(pattern: string, path: string): boolean {
  const subject = pattern.includes('/') ? path : path.slice(path.lastIndexOf('/') + 1);
  return isMatch(pattern.replace(/^(!?)(?:\.\/)+/, '$1'), subject);
}

/** To Prettier and Stylelint, `*.(js|ts)` is a choice, and `[id]` matches those very characters too. */
export const withGroups = (pattern: string) =>
  pattern
    .replace(/(?<![@?*+!\\])\((?=[^()]*\|)/g, '@(')
    .replace(/(?<!\\)\[(\w+)\]/g, '@([$1]|\\[$1\\])');

/** The lines of a text file, or `undefined` if there is none. */
export function readLines(filepath: string): string[] | undefined {
  const stats = statSync(filepath, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  if (stats.size > MAX_BYTES) exceeded('bytes', { filepath });
  const bytes = readFileSync(filepath);
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/, MAX_IGNORE_LINES + 1);
  return lines.length > MAX_IGNORE_LINES ? exceeded('lines', { filepath }) : lines;
}

/** A source that gives the patterns of an ignore file in `cwd` as the list `key`. */
export function ignoreFile(name: string, key: string): Source {
  return {
    name: 'ignore file',
    read({ cwd }) {
      const filepath = join(cwd, name);
      const lines = (readLines(filepath) ?? [])
        .map((pattern, index) => ({ pattern, line: index + 1, column: 1 }))
        .filter(({ pattern }) => !/^(?:#|\s*$)/.test(pattern));
      if (lines.length === 0) return undefined;
      return {
        value: { [key]: lines.map(({ pattern }) => pattern) },
        // It is no config file, so only its lines name it.
        locate: ([, index = 0]) => ({ filepath, line: lines[Number(index)]?.line, column: 1 }),
      };
    },
  };
}

/** The first of `names` that is in `start`, or else in the nearest folder above it that has one. */
export function nearest(names: string[], start: string): string | undefined {
  return foldersFrom(start)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
}
