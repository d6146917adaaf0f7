// Editors save by rename, and Kubernetes swaps a symlink. So what is watched is each folder on the way
// to a path, for the one name that leads on.
import { lstatSync, readlinkSync, watch, type FSWatcher } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { codeOf, fail, messageOf } from '../../core/errors';
import { isInPackage } from '../../core/layer';

const ANY = sep;
const MOST_LINKS = 40;

/** For each real folder on the way to `paths`, the names in it that matter, in lower case. */
function namesByFolder(paths: readonly string[]): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  const reached = new Map<string, string | undefined>();
  const add = (folder: string, name: string) =>
    names.set(folder, (names.get(folder) ?? new Set<string>()).add(name.toLowerCase()));

  /** The real folder that `path` is, if it is one. */
  function follow(path: string, links: number): string | undefined {
    if (path === dirname(path)) return path;
    if (reached.has(path)) return reached.get(path);
    const parent = follow(dirname(path), links);
    let real: string | undefined;
    if (parent !== undefined) {
      add(parent, basename(path));
      const here = join(parent, basename(path));
      try {
        const stats = lstatSync(here, { throwIfNoEntry: false });
        if (stats?.isDirectory()) real = here;
        else if (stats?.isSymbolicLink() && links < MOST_LINKS)
          real = follow(resolve(parent, readlinkSync(here)), links + 1);
      } catch {
        // It may not be looked at, or has just gone. Its folder will tell when that changes.
      }
    }
    reached.set(path, real);
    return real;
  }

  for (const path of paths) {
    const real = follow(resolve(path), 0);
    if (real !== undefined && path.endsWith(sep)) add(real, ANY);
  }
  return names;
}

export class Folders {
  #watchers: FSWatcher[] = [];

  constructor(readonly onEvent: () => void) {}

  /**
   * Watches the way to `paths`, and `files` themselves: a file that is mounted alone, or changed
   * through a hard link, gives its folder no event. All are opened anew, as a folder may have been replaced.
   */
  cover(paths: readonly string[], files: readonly string[]): void {
    const before = this.#watchers;
    this.#watchers = [];
    try {
      for (const [folder, names] of namesByFolder(paths)) {
        this.#watch(
          folder,
          (name) => name === null || names.has(ANY) || names.has(name.toLowerCase()),
        );
      }
      for (const file of files) if (!isInPackage(file)) this.#watch(file, () => true);
    } catch (error) {
      // What was watched stays watched.
      this.close();
      this.#watchers = before;
      throw error;
    }
    for (const watcher of before) watcher.close();
  }

  close(): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
  }

  #watch(filepath: string, matters: (name: string | null) => boolean): void {
    try {
      this.#watchers.push(
        watch(filepath, (_, name) => matters(name) && this.onEvent()).on('error', this.onEvent),
      );
    } catch (cause) {
      if (/^E(?:NOENT|NOTDIR|ACCES|PERM|LOOP)$/.test(String(codeOf(cause)))) return;
      const remedy = /^E(?:NOSPC|MFILE)$/.test(String(codeOf(cause)))
        ? 'The system has run out of watches. On Linux, raise fs.inotify.max_user_watches and fs.inotify.max_user_instances with sysctl.'
        : messageOf(cause);
      fail('WATCH_FAILED', `Cannot watch it. ${remedy}`, { filepath, cause });
    }
  }
}
