// The project's own packages and files.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Source } from '../index';
import { importFrom } from '../modules/host';
import { minimatch } from '../packages';
import { listOf, type Match } from './tool';

export const requireFrom = (folder: string) => createRequire(join(folder, 'config'));

/** The file of a package, if it is installed where `folder` can see it. */
export function installed(id: string, folder: string): string | undefined {
  try {
    return requireFrom(folder).resolve(id);
  } catch {
    return undefined;
  }
}

export async function importInstalled<T>(id: string, folder: string): Promise<T | undefined> {
  const file = installed(id, folder);
  if (!file) return undefined;
  const exported = (await importFrom(file)(pathToFileURL(file).href)) as { default?: T };
  return exported.default ?? (exported as T);
}

export const pathFrom = (folder: string, path: string) =>
  relative(folder, path).replaceAll(sep, '/');

/** `folder`, and each one above it. */
export function foldersFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))];
}

const compiled = new Map<string, { match(path: string): boolean }>();

export function isMatch(pattern: string, path: string): boolean {
  const matcher = compiled.get(pattern) ?? new (minimatch().Minimatch)(pattern, { dot: true });
  compiled.set(pattern, matcher);
  return matcher.match(path);
}

/** A pattern without a slash is for a file's name, in any folder. */
export function isMatchOfNameOrPath(pattern: string, path: string): boolean {
  const subject = pattern.includes('/') ? path : path.slice(path.lastIndexOf('/') + 1);
  return isMatch(pattern.replace(/^(!?)\.\//, '$1'), subject);
}

/** To Prettier and Stylelint, `*.(js|ts)` is a choice. Sections without one are left to presetry. */
export function matchGroups(ignoresKey: string): Match {
  const group = /(?<![@?*+!\\])\((?=[^()]*\|)/g;
  return ({ section, file, root }) => {
    const [files = [], ignores = []] = ['files', ignoresKey].map((key) =>
      listOf<string>(section[key] as string).map(String),
    );
    if (![...files, ...ignores].some((it) => it.search(group) !== -1)) return undefined;
    const matches = (it: string) =>
      isMatchOfNameOrPath(it.replace(group, '@('), pathFrom(root, file));
    return files.some(matches) && !ignores.some(matches);
  };
}

/** The lines of a text file, or `undefined` if there is none. */
export function readLines(filepath: string): string[] | undefined {
  if (!existsSync(filepath)) return undefined;
  const bytes = readFileSync(filepath);
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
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
        filepath,
        locate: ([, index = 0]) => ({ line: lines[Number(index)]?.line, column: 1 }),
      };
    },
  };
}
