import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { isWindows, ROOT, skipTest } from './setup.mjs';

/** Runs Node in a real pseudo-terminal. Each step is `[text to wait for, keys to type]`. */
export function inTerminal(args, { steps = [], env, cwd } = {}) {
  if (isWindows || spawnSync('python3', ['--version']).status !== 0) {
    skipTest('A pseudo-terminal needs python3, on Linux or macOS.');
  }
  const command = [
    join(ROOT, 'test/terminal.py'),
    JSON.stringify(steps),
    process.execPath,
    ...args,
  ];
  return JSON.parse(
    execFileSync('python3', command, { cwd, env: { ...process.env, TERM: 'xterm', ...env } }),
  );
}
