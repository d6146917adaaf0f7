import { parseArgs } from 'node:util';
import { closeTo } from '../core/near-miss';
import { withHome } from '../disk/files';

const FLAGS = {
  cwd: { type: 'string', takes: '<folder>', help: 'where to start the search' },
  config: { type: 'string', takes: '<file>', help: 'read or edit this file, and do not search' },
  file: {
    type: 'string',
    multiple: true,
    takes: '<path>',
    help: 'the file to give the config for; diff compares two',
  },
  env: {
    type: 'string',
    multiple: true,
    takes: '<name>',
    help: 'the $env section to apply or edit; diff compares two',
  },
  options: {
    type: 'string',
    takes: '<module>',
    help: "a module that exports the tool's loadConfig options",
  },
  'data-only': {
    type: 'boolean',
    help: 'run no JavaScript or TypeScript config, preset or plugin',
  },
  all: { type: 'boolean', help: 'print: the config of every file in the project, for diff' },
  skip: {
    type: 'string',
    multiple: true,
    takes: '<pattern>',
    help: 'leave configs and files out of the project',
  },
  unused: { type: 'boolean', help: 'check: also find the lines that change nothing' },
  strict: { type: 'boolean', help: 'check: fail on warnings too' },
  for: { type: 'string', takes: '<pattern>', help: 'set, unset: for these files alone' },
  'dry-run': { type: 'boolean', help: 'set, unset: print the edit, and write nothing' },
  out: { type: 'string', takes: '<file>', help: 'inspect: the file to write' },
  json: { type: 'boolean', help: 'print JSON' },
  help: { type: 'boolean', short: 'h', help: 'print this text' },
  version: { type: 'boolean', short: 'v', help: 'print the version' },
} as const;

/** A tool that mounts the command has its options, and a version of its own. */
const NOT_IN_A_TOOL = ['options', 'version'];

/** Put before a word that starts like a negative number, which the parser would take for a flag. */
const NO_FLAG = '\0';

export class UsageError extends Error {}

export type Flags = ReturnType<typeof readArguments>['flags'];

export function readArguments(args: readonly string[], isInTool: boolean) {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = args.slice(0, end).map((it) => it.replace(/^(?=-\.?\d)/, NO_FLAG));
  let parsed;
  try {
    parsed = parseArgs({ args: words, options: FLAGS, allowPositionals: true });
  } catch (cause) {
    const [problem = ''] = (cause as Error).message.split(/\.\s/);
    const [, unknown] = /^Unknown option '--(.*)'/.exec(problem) ?? [];
    const [meant] = unknown ? closeTo(unknown, Object.keys(FLAGS)) : [];
    const advice = meant
      ? ` Did you mean --${meant}?`
      : unknown
        ? " The tool's own flags go after --."
        : '';
    throw new UsageError(`${problem}.${advice}`, { cause });
  }
  const flags = parsed.values;
  const unmarked = (word: string) => word.replace(NO_FLAG, '');
  for (const name of ['cwd', 'config', 'options', 'out'] as const)
    if (flags[name]) flags[name] = withHome(unmarked(flags[name]));
  if (flags.file) flags.file = flags.file.map((it) => withHome(unmarked(it)));
  if (flags.env) flags.env = flags.env.map(unmarked);
  const positionals = parsed.positionals.map(unmarked);
  const stray = isInTool && NOT_IN_A_TOOL.find((name) => name in flags);
  if (stray) throw new UsageError(`Unknown option '--${stray}'.`);
  return { flags, positionals, toolArgs: args.slice(end + 1) };
}

/** Each flag and what it does, for the help text. */
export function describeFlags(isInTool: boolean): string[][] {
  const own = Object.entries(FLAGS).filter(([name]) => !isInTool || !NOT_IN_A_TOOL.includes(name));
  return [
    ...own.map(([name, flag]) => [
      `${'short' in flag ? `-${flag.short}, ` : ''}--${name} ${'takes' in flag ? flag.takes : ''}`,
      flag.help,
    ]),
    ['-- <flags>', "flags for the tool's own from.argv()"],
  ];
}
