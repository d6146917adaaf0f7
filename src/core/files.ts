import { realpathSync, statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';

/** `undefined` for anything that cannot be looked at: missing, forbidden, a symlink loop. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether `path` leads to a regular file. Reading a FIFO or a device could hang. */
export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    // The native call fails on some Windows drives, such as RAM disks, where Node's own works.
    try {
      return statOf(path) && realpathSync(path);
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
