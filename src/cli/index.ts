import type { LoadOptions } from '../index';
import { run } from './run';

export interface CommandOptions {
  /** What the user types before `args`, for the help text. Default: the tool's name, then `config`. */
  command?: string;
}

/**
 * Runs the command inside a tool, with that tool's options. `args` are the words after `command`:
 * `['explain', 'rules.semi']`. It prints, and gives the exit code.
 */
export async function runCommand(
  options: LoadOptions<unknown>,
  args: readonly string[],
  { command }: CommandOptions = {},
): Promise<number> {
  return await run(args, { tool: { options, command: command ?? `${options.name} config` } });
}
