// Writes an edit, unless the file has changed since it was read. Only for that moment is there a lock.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { codeOf } from '../../core/errors';
import { isFile, realPath, statOf } from '../../disk/files';
import { writeFile } from '../../edit/write-file';
import { textOf } from '../loading/read-json';

/** No write takes this long, in milliseconds. */
const LONGEST_WRITE = 5000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

export const bytesOf = (filepath: string) =>
  isFile(filepath) ? readFileSync(filepath) : undefined;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Takes away a lock whose process has died, and the half-written file that it may have left. */
function clearIfLeftBehind(lock: string, target: string): void {
  const stats = statOf(lock);
  const [host, pid] = textOf(lock).split(' ');
  const hasDied = host === hostname() && !isRunning(Number(pid));
  if (!stats || !(hasDied || Date.now() - stats.mtimeMs > LONGEST_WRITE)) return;
  const isLeftOver = (name: string) =>
    name.startsWith(`.${basename(target)}.`) && /\.[a-z\d]{8,}\.tmp$/.test(name);
  for (const name of readdirSync(dirname(target)).filter(isLeftOver))
    rmSync(join(dirname(target), name), { force: true });
  // Another process may have cleared it meanwhile, and taken its own.
  if (statOf(lock)?.mtimeMs === stats.mtimeMs) rmSync(lock, { force: true });
}

/** Runs `step` with the lock, and gives `undefined` if another has that. */
function withLock<T>(lock: string, step: () => T): T | undefined {
  try {
    writeFileSync(lock, `${hostname()} ${process.pid}`, { flag: 'wx' });
  } catch (error) {
    // A folder that is not there yet, or that is read-only, can have no lock.
    return codeOf(error) === 'EEXIST' ? undefined : step();
  }
  try {
    return step();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** A signal that comes during `step` acts once that is done. */
async function withoutInterruption<T>(step: () => T): Promise<T> {
  let caught: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals) => (caught = signal);
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    return step();
  } finally {
    await nextTurn();
    for (const signal of SIGNALS) process.off(signal, hold);
    if (caught && process.listenerCount(caught) === 0) process.kill(process.pid, caught);
  }
}

/** Gives `false`, and writes nothing, if the file no longer holds the bytes that were `read`. */
export async function commit(
  filepath: string,
  read: Buffer | undefined,
  bytes: Buffer,
): Promise<boolean> {
  const target = realPath(filepath) ?? filepath;
  const lock = join(dirname(target), `.${basename(target).slice(0, 100)}.presetry-lock`);
  function write(): boolean {
    if (!isDeepStrictEqual(bytesOf(filepath), read)) return false;
    writeFile(filepath, bytes);
    return true;
  }
  for (;;) {
    const isWritten = await withoutInterruption(() => withLock(lock, write));
    if (isWritten !== undefined) return isWritten;
    clearIfLeftBehind(lock, target);
    await sleep(10);
  }
}
