import { parseArgs } from 'node:util';

export const HELP = `Usage
  presetry print   <name> [key]   the final config, or one value
  presetry explain <name> <key>   every layer that set the key, with file:line
  presetry tree    <name>         the presets and plugins as a tree
  presetry check   <name>         exit 0, or the errors and exit 1

<name> is the tool's name: "example" reads .examplerc and its kin.

Flags
  --cwd <folder>       where to start the search
  --config <file>      read this file, and do not search
  --file <path>        the file to give the config for
  --env <name>         the $env section to apply
  --options <module>   a module that exports the tool's loadConfig options
  --data-only          run no JavaScript or TypeScript config, preset or plugin
  --json               print JSON
  -h, --help           print this text
  -v, --version        print the version
  -- <flags>           flags for the tool's own from.argv()`;

const FLAGS = {
  cwd: { type: 'string' },
  config: { type: 'string' },
  file: { type: 'string' },
  env: { type: 'string' },
  options: { type: 'string' },
  'data-only': { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** The fewest and the most arguments of each command. */
const ARITY = { print: [1, 2], explain: [2, 2], tree: [1, 1], check: [1, 1] } as const;

export class UsageError extends Error {}

export type Flags = ReturnType<typeof readArguments>['flags'];

export function readArguments(args: string[]) {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  try {
    const own = args.slice(0, end);
    const { values, positionals } = parseArgs({
      args: own,
      options: FLAGS,
      allowPositionals: true,
    });
    return { flags: values, positionals, toolArgs: args.slice(end + 1) };
  } catch (cause) {
    throw new UsageError(`${(cause as Error).message.split(/\.\s/)[0]}.`, { cause });
  }
}

export function readCommand([given, ...rest]: string[]) {
  if (given === undefined) throw new UsageError('Give a command: print, explain, tree or check.');
  if (!Object.hasOwn(ARITY, given)) throw new UsageError(`Unknown command "${given}".`);
  const command = given as keyof typeof ARITY;
  const [fewest, most] = ARITY[command];
  const [name, key] = rest;
  if (!name) throw new UsageError(`"${command}" needs the tool's name.`);
  if (rest.length < fewest) throw new UsageError(`"${command}" needs a key.`);
  if (rest.length > most) throw new UsageError(`Unexpected argument "${rest[most]}".`);
  return { command, name, key };
}
