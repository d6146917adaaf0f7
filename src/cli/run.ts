import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { closeTo } from '../core/near-miss';
import { getOwn } from '../core/values';
import type { Options } from '../tools/tool';
import { describeFlags, type Flags, readArguments, UsageError } from './arguments';
import { COMMANDS } from './commands';
import type { Command } from './commands/command';
import { prepare } from './commands/prepare';
import { findOptions } from './loading/find-options';
import { Reader } from './loading/reader';
import { answer, reserveStdout } from './showing/output';
import { align, note, painterFor, report } from './showing/terminal';
import { failingStalls } from './stalls';

/** A tool that runs the command as its own. */
interface Host {
  options: Options;
  command: string;
}

const argumentsOf = ({ needs = [], mayTake, needsFlag }: Command) =>
  [...needs.map((it) => `<${it}>`), mayTake && `[${mayTake}]`, needsFlag].filter(Boolean).join(' ');

function help(tool: Host | undefined): string {
  const table = (rows: string[][]) => align(rows).map((row) => `  ${row.join('')}`);
  const usage = Object.entries(COMMANDS).map(([name, command]) => [
    `${tool?.command ?? 'presetry'} ${name.padEnd(7)} ${tool ? '' : '<name> '}${argumentsOf(command)}`,
    command.summary,
  ]);
  const aboutName = ['', '<name> is the tool\'s name: "example" reads .examplerc and its kin.'];
  const flags = table(describeFlags(tool !== undefined));
  return ['Usage', ...table(usage), ...(tool ? [] : aboutName), '', 'Flags', ...flags].join('\n');
}

/** What other programs call these commands. */
const SYNONYMS: Record<string, string> = {
  get: 'print',
  show: 'print',
  why: 'explain',
  validate: 'check',
  delete: 'unset',
  remove: 'unset',
};

function refuseCommand(word: string, next = ''): never {
  const names = Object.keys(COMMANDS);
  const meant = (getOwn(SYNONYMS, word) as string | undefined) ?? closeTo(word, names)[0];
  const advice = names.includes(next)
    ? `The command comes first: "${next} ${word}".`
    : meant
      ? `Did you mean "${meant}"?`
      : `Give one of: ${names.join(', ')}.`;
  throw new UsageError(`Unknown command "${word}". ${advice}`);
}

function readCommand([word, ...rest]: string[], afterDashes: string[], tool: Host | undefined) {
  if (word === undefined)
    throw new UsageError(`Give a command: ${Object.keys(COMMANDS).join(', ')}.`);
  if (!Object.hasOwn(COMMANDS, word)) refuseCommand(word, rest[0]);
  const command = COMMANDS[word] as Command;
  const [name, ...words] = tool ? [tool.options.name, ...rest] : rest;
  if (!name) throw new UsageError(`"${word}" needs the tool's name.`);
  const { needs = [], mayTake, takesAnyValue } = command;
  if (takesAnyValue && words.length === needs.length - 1) words.push(...afterDashes.splice(0, 1));
  const missing = needs.slice(words.length).map((it) => `a ${it}`);
  if (missing.length > 0) throw new UsageError(`"${word}" needs ${missing.join(' and ')}.`);
  const extra = words[needs.length + (mayTake ? 1 : 0)];
  if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}".`);
  return { command, name, words };
}

function unusedFlags(flags: Flags, { takes }: Command): string[] {
  const used: string[] = ['cwd', 'options', 'data-only', 'json', ...takes];
  return Object.keys(flags).filter((flag) => !used.includes(flag));
}

/** Prints, and gives the exit code. */
export async function run(
  args: readonly string[],
  { tool, worker }: { tool?: Host; worker?: string },
): Promise<number> {
  const { argv } = process;
  const releaseStdout = reserveStdout();
  let json: boolean | undefined;
  try {
    const { flags, positionals, toolArgs } = readArguments(args, tool !== undefined);
    json = flags.json;
    if (flags.help || flags.version) {
      answer(flags.help ? help(tool) : version);
      return 0;
    }
    const { command, name, words } = readCommand(positionals, toolArgs, tool);
    if (flags.cwd !== undefined && !existsSync(flags.cwd))
      throw new UsageError(`The folder "${flags.cwd}" does not exist.`);

    // The tool's `from.argv()` must not take this command's flags for settings.
    process.argv = [...argv.slice(0, 2), ...toolArgs];
    for (const flag of unusedFlags(flags, command))
      note(`"${positionals[0]}" has no use for --${flag}, and passes it over.`);
    return await failingStalls(async () => {
      const given = tool?.options ?? (await findOptions(name, flags));
      const loading = await prepare(new Reader(name, flags, given, worker), command);
      const paint = painterFor(process.stdout);
      const code = await command.run({ ...loading, words, flags, paint });
      return code || (loading.wasRefused() ? 1 : 0);
    });
  } catch (error) {
    report(error, json);
    if (!(error instanceof UsageError)) return 1;
    if (!json) console.error(`Run "${tool?.command ?? 'presetry'} --help" for usage.`);
    return 2;
  } finally {
    process.argv = argv;
    releaseStdout();
  }
}
