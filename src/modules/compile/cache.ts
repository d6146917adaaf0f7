// Compiled and traced code is kept on disk, so that a later run need not load a compiler.
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MOST_ENTRIES = 10_000;
const MOST_AGE = 14 * 24 * 60 * 60 * 1000;

/** A folder that all users share would let one plant code for another. */
function privateCache(): string | false {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `presetry-${user ?? 'cache'}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    const isOurs = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isOurs && folder;
  } catch {
    return false;
  }
}

function hashOf(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++)
    hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0;
  return hash.toString(36);
}

let isPruned = false;

/** Once in a process that adds to the cache, removes the entries that are old, or too many. */
function prune(folder: string): void {
  if (isPruned) return;
  isPruned = true;
  readdirSync(folder)
    .map((name) => join(folder, name))
    .map((path) => ({ path, age: Date.now() - lstatSync(path).mtimeMs }))
    .sort((a, b) => a.age - b.age)
    .filter(({ age }, index) => age > MOST_AGE || index >= MOST_ENTRIES)
    .forEach(({ path }) => rmSync(path, { force: true }));
}

/** What `make` gives, or gave for the same `input`. Each `name` has one entry, so edits do not pile up. */
export function cached<T>(name: string, input: string, make: () => T): T {
  const folder = privateCache();
  if (!folder) return make();
  const path = join(folder, `${hashOf(name)}.json`);
  try {
    const entry = JSON.parse(readFileSync(path, 'utf8')) as { input: string; output: T };
    if (entry.input === input) return entry.output;
  } catch {
    // There is no entry yet.
  }
  const output = make();
  try {
    writeFileSync(`${path}.${process.pid}`, JSON.stringify({ input, output }));
    renameSync(`${path}.${process.pid}`, path);
    prune(folder);
  } catch {
    // A full or read-only disk only costs the next run some time.
  }
  return output;
}
