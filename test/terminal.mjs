import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './setup.mjs';

/** Runs Node in a real pseudo-terminal. Each step is `[text to wait for, keys to type]`. */
export function inTerminal(args, { steps = [], env, cwd } = {}) {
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
