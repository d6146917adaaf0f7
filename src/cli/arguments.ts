import { parseArgs } from 'node:util';

const FLAGS = {
  cwd: { type: 'string', takes: '<folder>', help: 'where to start the search' },
  config: { type: 'string', takes: '<file>', help: 'read this file, and do not search' },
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
    help: 'the $env section to apply; diff compares two',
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
  strict: { type: 'boolean', help: 'check: fail on warnings too' },
  out: { type: 'string', takes: '<file>', help: 'inspect: the file to write' },
  json: { type: 'boolean', help: 'print JSON' },
  help: { type: 'boolean', short: 'h', help: 'print this text' },
  version: { type: 'boolean', short: 'v', help: 'print the version' },
} as const;

/** A tool that mounts the command has its options, and a version of its own. */
const NOT_IN_A_TOOL = ['options', 'version'];

export class UsageError extends Error {}

export type Flags = ReturnType<typeof readArguments>['flags'];

export function readArguments(args: readonly string[], isInTool: boolean) {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  let parsed;
  try {
    parsed = parseArgs({ args: args.slice(0, end), options: FLAGS, allowPositionals: true });
  } catch (cause) {
    throw new UsageError(`${(cause as Error).message.split(/\.\s/)[0]}.`, { cause });
  }
  const { values: flags, positionals } = parsed;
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
