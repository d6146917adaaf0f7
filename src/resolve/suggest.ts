import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { foldersUp } from '../core/files';
import type { ResolveOptions } from '../core/types';
import { toArray } from '../core/values';
import { isPath, scopeOf, splitPackageName } from './names';

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The number of letters to add, drop, change or swap to get from `a` to `b`. */
function distance(a: string, b: string): number {
  if (Math.abs(a.length - b.length) > 2) return Infinity;
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number) => rows[i]?.[j] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const changed = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, changed, swapped + 1);
    }
  }
  return at(a.length, b.length);
}

function closeTo(word: string, words: string[]): string[] {
  const limit = word.length > 5 ? 2 : 1;
  return words
    .map((other) => ({ other, steps: distance(word.toLowerCase(), other.toLowerCase()) }))
    .filter(({ steps }) => steps <= limit)
    .sort((a, b) => a.steps - b.steps)
    .map(({ other }) => other);
}

function nearbyFiles(id: string, folder: string): string[] {
  const files = list(dirname(resolve(folder, id)));
  const names = [...files, ...files.map((file) => basename(file, extname(file)))];
  return closeTo(basename(id), names).map((name) => `${dirname(id)}/${name}`);
}

function nearbyPackages(id: string, folder: string, options: ResolveOptions): string[] {
  const { name, subpath } = splitPackageName(id);
  const scope = name.startsWith('@') ? `${dirname(name)}/` : '';
  const prefixes = [...toArray(options.prefix || []), ...toArray(options.orgPrefix ?? [])];
  const installed = [...foldersUp(folder)].flatMap((up) => list(join(up, 'node_modules', scope)));
  const shortened = installed.flatMap((full) =>
    prefixes
      .filter((prefix) => full.startsWith(`${prefix}-`))
      .map((prefix) => full.slice(prefix.length + 1)),
  );
  const close = closeTo(name.slice(scope.length), [...shortened, ...installed]);
  return close.map((other) => scope + other + subpath);
}

/** Other spellings that the author may have meant, likeliest first. The caller checks each. */
export function otherSpellings(id: string, folder: string, options: ResolveOptions): string[] {
  if (isPath(id)) return nearbyFiles(id, folder);
  const inOrg = options.org && !id.startsWith('@') ? [`${scopeOf(options.org)}/${id}`] : [];
  return [`module:${id}`, ...inOrg, `./${id}`, ...nearbyPackages(id, folder, options)];
}
