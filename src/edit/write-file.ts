import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, fail, messageOf } from '../core/errors';
import { realPath, statOf } from '../core/files';

/** The file that `path` stands for, even when a symlink points at one that is not there yet. */
function targetOf(path: string): string {
  const real = realPath(path);
  if (real !== undefined) return real;
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(dirname(path), fs.readlinkSync(path))) : path;
}

/** Writes beside the file and renames, so that a reader or a crash finds the old file or the new. */
export function writeAtomically(filepath: string, bytes: Buffer): void {
  let temporary: string | undefined;
  try {
    const target = targetOf(filepath);
    const old = statOf(target);
    // A rename would get round a read-only file.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(target), { recursive: true });

    const name = join(
      dirname(target),
      `.${basename(target)}.${Math.random().toString(36).slice(2)}.tmp`,
    );
    const file = fs.openSync(name, 'wx', old ? 0o600 : 0o666);
    temporary = name;
    try {
      fs.writeFileSync(file, bytes);
      if (old) copyPermissions(file, old);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    renameWithRetries(temporary, target);
  } catch (cause) {
    if (temporary) fs.rmSync(temporary, { force: true });
    fail('WRITE_FAILED', `Cannot write the file: ${messageOf(cause)}`, { filepath, cause });
  }
}

function copyPermissions(file: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(file, uid, gid);
  } catch {
    // Only root may give a file away. The writer becomes its owner, as with any editor.
  }
  fs.fchmodSync(file, mode & 0o7777);
}

/** On Windows, a virus scanner or an editor that has the file open makes a rename fail for a moment. */
function renameWithRetries(from: string, to: string): void {
  for (let wait = 5; ; wait *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (wait > 500 || !/^E(?:PERM|BUSY)$/.test(String(codeOf(error)))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}
