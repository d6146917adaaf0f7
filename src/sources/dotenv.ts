import { resolve } from 'node:path';
import { checkOptions } from '../core/check-option';
import { withDetails } from '../core/errors';
import { isFile } from '../core/files';
import { toArray } from '../core/values';
import { parseDotenv } from '../formats/dotenv';
import { readText } from '../core/read-text';
import type { Source, SourceContext } from './source';
import { variablesLayer, type Variable, type VariableOptions } from './variables';

export interface DotenvOptions extends VariableOptions {
  /** The files, lowest first; a missing one is skipped. Default: `.env`, then `.env.<envName>`. */
  files?: string | readonly string[];
  /** Fills the unset variables of `process.env` before any config is read. Not under `dataOnly`. */
  populate?: boolean;
}

function readVariables(filepath: string): Variable[] {
  try {
    return parseDotenv(readText(filepath).text).map((variable) => ({ ...variable, filepath }));
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

/** `.env` files, read like `from.env`. */
export function dotenv(options: DotenvOptions = {}): Source {
  checkOptions('from.dotenv', options, {
    files: 'a string or a list of strings',
    prefix: 'a string',
    map: 'an object',
    populate: 'a boolean',
  });

  function readAll(context: SourceContext): Variable[] {
    const { cwd, envName } = context;
    const files = options.files ?? ['.env', ...(envName ? [`.env.${envName}`] : [])];
    const variables = toArray(files)
      .map((file) => resolve(cwd, file))
      .filter(isFile)
      .flatMap((filepath) => context.track(filepath, () => readVariables(filepath)) ?? []);
    return [...new Map(variables.map((variable) => [variable.name, variable])).values()];
  }

  return {
    name: 'dotenv',
    prepare(context) {
      // An untrusted file must not set NODE_OPTIONS for the processes that the tool starts.
      if (!options.populate || context.dataOnly) return;
      for (const { name, value } of readAll(context)) process.env[name] ??= value;
    },
    read: (context) => variablesLayer(readAll(context), options, context),
  };
}
