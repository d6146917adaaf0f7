// The project's files: those below a folder that git does not ignore, and that are in no node_modules.
import { spawnSync } from 'node:child_process';
import { lstatSync, readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { foldersUp, isFile, statOf } from '../../disk/files';
import { createLoader } from '../../index';
import type { Options } from '../../tools/tool';

export interface Listing {
  /** Absolute, and sorted. */
  files: string[];
  /** What git knows of, and the disk lacks: files outside a sparse checkout, and the folders of empty submodules. */
  absent: string[];
}

function listedByGit(cwd: string): Listing | undefined {
  // A repository's own settings may name a program to run for `fsmonitor`.
  const args =
    '-c core.fsmonitor=false ls-files -z -t --cached --others --exclude-standard --exclude=node_modules';
  const { status, stdout } = spawnSync('git', args.split(' '), {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0 || stdout === '') return undefined;
  const parts: Listing[] = [];
  const own: Listing = { files: [], absent: [] };
  // Each entry is a letter, a space and a path. `S` is for a file that a sparse checkout leaves out.
  for (const entry of new Set(stdout.split('\0'))) {
    if (entry === '' || /[ /]node_modules\//.test(entry)) continue;
    const path = resolve(cwd, entry.slice(2));
    const stats = statOf(path);
    if (stats?.isFile()) own.files.push(path);
    else if (!stats && entry[0] === 'S') own.absent.push(path);
    else if (stats && !lstatSync(path).isSymbolicLink()) {
      // git does not enter a submodule, or a repository inside this one.
      if (statOf(join(path, '.git')))
        parts.push(listedByGit(path) ?? { files: filesBelow(path), absent: [] });
      else if (entriesOf(path).length === 0) own.absent.push(path + sep);
    }
  }
  const all = [own, ...parts];
  return { files: all.flatMap(({ files }) => files), absent: all.flatMap(({ absent }) => absent) };
}

/** Gives a test of whether patterns, as those of a .gitignore, leave a path out. A folder's ends in a separator. */
export function ignoringBy(cwd: string, ignore: Options['ignore']): (path: string) => boolean {
  const { loadSync } = createLoader({ name: 'git', cwd, sources: [], ignore });
  return (path) => Boolean(loadSync(path).ignored);
}

/** All the files on the disk, but for those in node_modules. */
export function filesBelow(cwd: string, isIgnored?: (path: string) => boolean): string[] {
  const [folders, files] = [[cwd], [] as string[]];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.name === 'node_modules' || entry.name === '.git') continue;
      if (isIgnored?.(entry.isDirectory() ? path + sep : path)) continue;
      if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile() || isFile(path)) files.push(path);
    }
  }
  return files;
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // No tool can read its files either.
    return [];
  }
}

export const repositoryOf = (cwd: string) =>
  [...foldersUp(cwd)].find((it) => statOf(join(it, '.git')));

export function listProject(cwd: string): Listing {
  const isInRepository = repositoryOf(cwd) !== undefined;
  const byGit = isInRepository ? listedByGit(cwd) : undefined;
  const files =
    byGit?.files ??
    (isInRepository ? filesBelow(cwd, ignoringBy(cwd, { files: '.gitignore' })) : []);
  // A folder that its repository ignores whole is a project by itself.
  return {
    files: (files.length > 0 ? files : filesBelow(cwd)).sort(),
    absent: byGit?.absent ?? [],
  };
}

/** Those of the sorted `files` that are inside a folder. */
export function filesInside(files: string[], folder: string): string[] {
  const start = folder.endsWith(sep) ? folder : folder + sep;
  function firstFrom(text: string): number {
    let [low, high] = [0, files.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((files[middle] as string) < text) low = middle + 1;
      else high = middle;
    }
    return low;
  }
  return files.slice(firstFrom(start), firstFrom(`${start}\uffff`));
}
