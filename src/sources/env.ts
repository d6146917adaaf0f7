import { checkOptions } from '../core/check-option';
import type { OwnSource, Source } from './source';
import { variableFor, variablesLayer, type VariableOptions } from './variables';

export interface EnvOptions extends VariableOptions {
  /** The variables to read. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
}

/** Environment variables: `EXAMPLE_DB_PORT` sets `db.port`. */
export function env(options: EnvOptions = {}): Source {
  const checked = checkOptions('from.env', options, {
    prefix: 'a string',
    map: 'an object',
    env: 'an object',
  });
  const source: OwnSource = {
    name: 'env',
    options: checked,
    nameFor: (path, context) => variableFor(path, options, context),
    read(context) {
      const variables = Object.entries(options.env ?? process.env).flatMap(([name, value]) =>
        value === undefined ? [] : [{ name, value }],
      );
      return variablesLayer(variables, options, context);
    },
  };
  return source;
}
