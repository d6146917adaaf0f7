import { resolve } from 'node:path';
import { checkOptions } from '../core/check-option';
import { withDetails } from '../core/errors';
import type { Task } from '../core/task';
import { toArray } from '../core/values';
import { homeFolder, statOf } from '../disk/files';
import { decodeText, readText } from '../disk/read-text';
import { dotenvValues, parseDotenv } from '../formats/dotenv';
import { expandAll, type Definition } from './expand';
import { populated, realVariable } from './populated';
import { readPipe } from './read-pipe';
import type { OwnContext, OwnSource, Source } from './source';
import { variableFor, variablesLayer, type Variable, type VariableOptions } from './variables';

export interface DotenvOptions extends VariableOptions {
  /** The files, lowest first; a missing one is skipped. Default: `.env`, then `.env.<envName>`. */
  files?: string | readonly string[];
  /** Fills the unset variables of `process.env` before any config is read. Not under `dataOnly`. */
  populate?: boolean;
  /** Fills in `${NAME}` and `${NAME:-default}`, except in single quotes. */
  expand?: boolean;
  /** How long to wait for a file that is a named pipe, in milliseconds. Default: 10,000. */
  timeout?: number;
}

function* readDefinitions(
  filepath: string,
  dataOnly: boolean,
  timeout: number,
): Task<Definition[] | undefined> {
  const stats = statOf(filepath);
  // A repository that is not trusted could make an editor wait on a pipe.
  if (!stats?.isFile() && (!stats?.isFIFO() || dataOnly)) return undefined;
  try {
    const { text } = stats.isFile()
      ? readText(filepath, dotenvValues)
      : decodeText(yield* readPipe(filepath, timeout), dotenvValues);
    return parseDotenv(text).map(({ name, value, line, column, quote }) => {
      return { name, value, filepath, line, column, isLiteral: quote !== '' && quote !== '"' };
    });
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

function pathsOf({ files }: DotenvOptions, { cwd, envName }: OwnContext): string[] {
  return toArray(files ?? ['.env', ...(envName ? [`.env.${envName}`] : [])]).flatMap((file) => {
    if (!/^~[/\\]/.test(file)) return resolve(cwd, file);
    const home = homeFolder();
    return home ? resolve(home, file.slice(2)) : [];
  });
}

function* readAll(options: DotenvOptions, context: OwnContext): Task<Variable[]> {
  const { dataOnly } = context;
  const definitions: Definition[][] = [];
  for (const filepath of pathsOf(options, context)) {
    try {
      // A pipe gives its text only once.
      const found = yield* context.once(`dotenv\0${filepath}`, () =>
        readDefinitions(filepath, dataOnly, options.timeout ?? 10_000),
      );
      if (found) context.track(filepath, () => definitions.push(found));
    } catch (error) {
      context.track(filepath, () => {
        throw error;
      });
    }
  }
  // A file that is not trusted must not read the secrets of the process.
  if (options.expand)
    return expandAll(definitions.flat(), dataOnly ? () => undefined : realVariable);
  return [...new Map(definitions.flat().map((variable) => [variable.name, variable])).values()];
}

/** `.env` files, read like `from.env`. */
export function dotenv(options: DotenvOptions = {}): Source {
  const checked = checkOptions('from.dotenv', options, {
    files: 'a string or a list of strings',
    prefix: 'a string',
    map: 'an object',
    populate: 'a boolean',
    expand: 'a boolean',
    timeout: 'a positive number',
  });

  function* populate(context: OwnContext): Task<void> {
    // An untrusted file must not set NODE_OPTIONS for the processes that the tool starts.
    if (!options.populate || context.dataOnly) return;
    const variables = yield* readAll(options, context);
    // What these files set last time gives way to what they say now.
    const owner = JSON.stringify([context.cwd, options.files]);
    for (const [name, earlier] of populated) {
      if (earlier.owner !== owner) continue;
      if (process.env[name] === earlier.value) delete process.env[name];
      populated.delete(name);
    }
    for (const { name, value } of variables) {
      if (Object.hasOwn(process.env, name)) continue;
      process.env[name] = value;
      populated.set(name, { value, owner });
    }
  }

  const source: OwnSource = {
    name: 'dotenv',
    options: checked,
    nameFor: (path, context) => variableFor(path, options, context),
    prepare: populate,
    *read(context: OwnContext) {
      return variablesLayer(yield* readAll(options, context), options, context);
    },
  };
  return source;
}
