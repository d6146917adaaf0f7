// The project's files: those below a folder that git does not ignore, and that are in no node_modules.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { foldersUp, isFile, statOf } from '../../disk/files';
import { createLoader } from '../../index';

function listedByGit(cwd: string): string[] | undefined {
  // A repository's own settings may name a program to run for `fsmonitor`.
  const list = [
    '-c',
    'core.fsmonitor=false',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ];
  const args = [...list, '--exclude=node_modules'];
  const { status, stdout } = spawnSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (status !== 0 || stdout === '') return undefined;
  const names = new Set(
    stdout.split('\0').filter((it) => it !== '' && !/(?:^|\/)node_modules\//.test(it)),
  );
  // It also lists what has been deleted since the last commit, and submodules.
  return [...names].map((name) => join(cwd, name)).filter(isFile);
}

function walked(cwd: string, isInRepository: boolean): string[] {
  const ignore = { files: '.gitignore' };
  const loader = isInRepository
    ? createLoader({ name: 'git', cwd, sources: [], ignore })
    : undefined;
  const [folders, files] = [[cwd], [] as string[]];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.name === 'node_modules' || entry.name === '.git') continue;
      if (loader?.loadSync(entry.isDirectory() ? path + sep : path).ignored) continue;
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

/** Absolute paths, sorted. */
export function projectFiles(cwd: string): string[] {
  const isInRepository = [...foldersUp(cwd)].some((it) => statOf(join(it, '.git')));
  // A folder that its repository ignores whole is a project by itself.
  const files = (isInRepository && listedByGit(cwd)) || walked(cwd, isInRepository);
  return (files.length > 0 ? files : walked(cwd, false)).sort();
}
