import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, fail, messageOf } from '../core/errors';
import { MAX_BYTES } from '../core/limits';
import { realPath, statOf } from '../disk/files';

/** The file that `path` stands for, even when a symlink points at one that is not there yet. */
function targetOf(path: string): string {
  const real = realPath(path);
  if (real !== undefined) return real;
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink
    ? targetOf(resolve(realPath(dirname(path)) ?? dirname(path), fs.readlinkSync(path)))
    : path;
}

/** What a folder that is read-only, a file that is mounted alone, or another's file gives. */
const CANNOT_REPLACE = /^E(?:ACCES|PERM|ROFS|BUSY|XDEV|INVAL)$/;

export function writeFile(filepath: string, bytes: Buffer): void {
  if (bytes.length > MAX_BYTES)
    fail(
      'LIMIT_EXCEEDED',
      'Nothing was written, as the file would be larger than the limit of 16 MiB.',
      { filepath },
    );
  writeAnySize(filepath, bytes);
}

/** The same, for a file that is no config, and so need not be read again. */
export function writeAnySize(filepath: string, bytes: Buffer): void {
  try {
    const target = targetOf(filepath);
    const old = statOf(target);
    // A rename would get round a read-only file.
    if (old) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(target), { recursive: true });
    try {
      replace(target, bytes, old);
    } catch (error) {
      if (!old || !CANNOT_REPLACE.test(String(codeOf(error)))) throw error;
      overwrite(target, bytes);
    }
  } catch (cause) {
    fail('WRITE_FAILED', `Cannot write the file: ${messageOf(cause)}`, { filepath, cause });
  }
}

function withFile(file: number, use: (file: number) => void): void {
  try {
    use(file);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Writes beside the file and renames, so that a reader or a crash finds the old file or the new. */
function replace(target: string, bytes: Buffer, old: fs.Stats | undefined): void {
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 100)}.${Math.random().toString(36).slice(2)}.tmp`,
  );
  const opened = fs.openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    withFile(opened, (file) => {
      fs.writeFileSync(file, bytes);
      if (!old) return;
      const { uid, gid } = fs.fstatSync(file);
      if (uid !== old.uid || gid !== old.gid) fs.fchownSync(file, old.uid, old.gid);
      fs.fchmodSync(file, old.mode & 0o7777);
    });
    renameWithRetries(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
  try {
    // The rename itself lasts through a power cut only once the folder is on disk.
    withFile(fs.openSync(dirname(target), 'r'), () => {});
  } catch {
    // Windows, and some file systems, cannot sync a folder.
  }
}

/** Writes in place, which is not atomic. If that fails, it puts the old bytes back. */
function overwrite(target: string, bytes: Buffer): void {
  const before = fs.readFileSync(target);
  const write = (content: Buffer) =>
    withFile(fs.openSync(target, 'r+'), (file) => {
      fs.writeFileSync(file, content);
      fs.ftruncateSync(file, content.length);
    });
  try {
    write(bytes);
  } catch (error) {
    write(before);
    throw error;
  }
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
