import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import { fail } from '../core/errors';
import { isObject } from '../core/values';
import type { LayerRecord } from '../explain/history';
import type { Run } from '../lifecycle/run';
import { readSettings, type Settings } from '../lifecycle/settings';
import { knownFromAll, knownFromValue, UNKNOWN } from '../schema/known';
import defer * as schemas from '../schema/standard-schema';
import { realVariable } from '../sources/populated';
import { search } from '../sources/search';
import type { Source } from '../sources/source';
import { defaultsRecord } from './defaults';
import type { Journal } from './journal';
import type { LoadOptions } from './options';

/** The options, checked and with their defaults. */
export interface Plan<T> {
  options: LoadOptions<T>;
  cwd: string;
  sources: Source[];
  settings: Settings;
  defaults?: LayerRecord;
}

/** One loading of the config for one file. */
export interface Load<T = unknown> extends Plan<T> {
  run: Run;
  journal: Journal;
  /** What the sources have worked out during this load. */
  scratch: Map<string, unknown>;
}

function checkSource(source: unknown): asserts source is Source {
  if (isObject(source) && typeof source.name === 'string' && typeof source.read === 'function')
    return;
  const hint = typeof source === 'function' ? ' Call it: from.env(), not from.env.' : '';
  fail(
    'INVALID_OPTION',
    `Each of "sources" must be an object with a name and a read function.${hint}`,
  );
}

export function readPlan<T>(options: LoadOptions<T>): Plan<T> {
  checkOptions('options', options, {
    cwd: 'a string',
    sources: 'a list',
    defaults: 'an object',
    sensitive: 'a list of paths',
    lenient: 'a boolean',
    invoke: 'a function',
  });
  checkArgument('options.name', options.name, 'a string that is not empty');
  if (options.schema) schemas.checkSchema(options.schema);
  const envName = options.envName ?? (realVariable('NODE_ENV') || 'development');
  const settings = readSettings({ ...options, envName }, options.name);
  const sources = (options.sources ?? [search()]).flatMap((source) => (source ? [source] : []));
  sources.forEach(checkSource);
  const cwd = resolve(options.cwd ?? '.');
  const defaults = options.defaults && defaultsRecord(options.defaults, settings, cwd);
  if (options.schema || defaults) {
    const fromSchema = options.schema ? schemas.knownFromSchema(options.schema) : UNKNOWN;
    settings.declared = knownFromAll([fromSchema, knownFromValue(defaults?.written)]);
  }
  return { options, cwd, sources, settings, defaults: defaults ?? undefined };
}
