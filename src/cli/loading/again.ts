// Runs the command again in a new process, in which no module has run yet.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import type { Flags } from '../arguments';

/** The flags that say which config is meant. */
const PASSED_ON = ['cwd', 'config', 'file', 'env', 'options', 'data-only'] as const;

interface Circumstances {
  env?: NodeJS.ProcessEnv;
  input?: string;
}

/** Only for `presetry` itself: inside a tool, the running script is the tool's. */
export async function runAgain(words: string[], flags: Flags, { env, input }: Circumstances = {}) {
  const passed = PASSED_ON.flatMap((name) =>
    [flags[name] ?? []]
      .flat()
      .map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
  const args = [...process.execArgv, process.argv[1] ?? '', ...words, ...passed, '--json'];
  const child = spawn(process.execPath, args, { env });
  // It may end without reading.
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  // A config may print something of its own first.
  const start = [...stdout.matchAll(/^[[{]/gm)].at(-1)?.index;
  return {
    json: start === undefined ? undefined : (JSON.parse(stdout.slice(start)) as unknown),
    stderr,
  };
}
