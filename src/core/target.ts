// The file that a config is for. Its path is absolute, and ends in a separator if it is a folder.
import { dirname, resolve, sep } from 'node:path';

/** `.`, `..` and a final slash name a folder, and never a file beside it. */
export const endsInFolder = (path: string) => /(?:^|[/\\])\.{0,2}$/.test(path);

export function targetPath(cwd: string, file: string | undefined): string | undefined {
  if (!file) return undefined;
  const path = resolve(cwd, file);
  return endsInFolder(file) && !isFolder(path) ? path + sep : path;
}

export const isFolder = (target: string) => target.endsWith(sep);

/** The folder in which a search for the target's config starts. */
export const searchFolderOf = (target: string) =>
  isFolder(target) ? resolve(target) : dirname(target);
