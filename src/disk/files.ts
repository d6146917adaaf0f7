import { constants, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { MAX_BYTES } from '../core/limits';
import { currentFootprint } from './footprint';

function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const kindOf = (stats: Stats | undefined) => stats && stats.mode & constants.S_IFMT;

/** `undefined` for anything that cannot be looked at: missing, forbidden, a symlink loop. */
export function statOf(path: string): Stats | undefined {
  const stats = stat(path);
  currentFootprint()?.add(`kind ${path}`, {
    seen: kindOf(stats),
    again: () => kindOf(stat(path)),
    paths: () => [path],
  });
  return stats;
}

/** Notes, for a watcher, the bytes of a file that is about to be read, or that is not there. */
export function noteContent(path: string): void {
  const again = () => {
    const stats = stat(path);
    try {
      return stats?.isFile() && stats.size <= MAX_BYTES
        ? readFileSync(path, 'latin1')
        : kindOf(stats);
    } catch {
      return 'unreadable';
    }
  };
  currentFootprint()?.add(`content ${path}`, { seen: again(), again, paths: () => [path] });
}

/** Whether `path` leads to a regular file. Reading a FIFO or a device could hang. */
export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function realPath(path: string): string | undefined {
  const seen = follow(path);
  currentFootprint()?.add(`real ${path}`, { seen, again: () => follow(path), paths: () => [path] });
  return seen;
}

function follow(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    // The native call fails on some Windows drives, such as RAM disks, where Node's own works.
    try {
      return stat(path) && realpathSync(path);
    } catch {
      return undefined;
    }
  }
}

/** `start` and each folder above it, up to `stop` or the root. */
export function* foldersUp(start: string, stop?: string): Generator<string> {
  for (let folder = start; ; folder = dirname(folder)) {
    yield folder;
    if (folder === stop || folder === dirname(folder)) return;
  }
}

/** The user's home folder. A container's user may have none. */
export function homeFolder(): string | undefined {
  try {
    // The variable is what `os.homedir()` reads first; asking it here saves loading `os`.
    const variable = process.env[process.platform === 'win32' ? 'USERPROFILE' : 'HOME'];
    return (variable ?? process.getBuiltinModule('node:os').homedir()) || undefined;
  } catch {
    return undefined;
  }
}

/** `~/` at the start of a path is the home folder. */
export function withHome(path: string): string {
  const home = /^~[/\\]/.test(path) && homeFolder();
  return home ? home + path.slice(1) : path;
}
