import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import type { LayerRecord } from '../explain/history';
import type { Run } from '../lifecycle/run';
import { readSettings, type Settings } from '../lifecycle/settings';
import { knownFromAll, knownFromValue, UNKNOWN } from '../schema/known';
import defer * as schemas from '../schema/standard-schema';
import { realVariable } from '../sources/populated';
import { checkedSources, withParts } from '../sources/read-source';
import { search } from '../sources/search';
import type { OwnSource } from '../sources/source';
import { defaultsRecord } from './defaults';
import defer * as ignoring from './ignored/options';
import type { Journal } from './journal';
import type { LoadOptions } from './options';

/** The options, checked and with their defaults. */
export interface Plan<T> {
  options: LoadOptions<T>;
  cwd: string;
  sources: OwnSource[];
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

/** The tool's name as it goes into the names of files and variables. */
export const fileNameOf = (name: string) => name.replace(/^@/, '').replaceAll('/', '-');

export function readPlan<T>(options: LoadOptions<T>): Plan<T> {
  checkOptions('options', options, {
    cwd: 'a string',
    sources: 'a list',
    defaults: 'an object',
    sensitive: 'a list of paths',
    lenient: 'a boolean',
    trace: 'a boolean',
    invoke: 'a function',
  });
  checkArgument('options.name', options.name, 'a string that is not empty');
  if (options.schema) schemas.checkSchema(options.schema);
  const envName = options.envName ?? (realVariable('NODE_ENV') || 'development');
  const settings = readSettings({ ...options, envName }, options.name);
  const sources = checkedSources(options.sources ?? [search()]);
  const otherKeys = sources.flatMap(withParts).flatMap(({ packageKey }) => packageKey ?? []);
  settings.trace = options.trace;
  settings.packageKeys = [...otherKeys, options.name, fileNameOf(options.name)];
  if (options.ignore) ignoring.checkIgnoreOptions(options.ignore);
  const cwd = resolve(options.cwd ?? '.');
  const defaults = options.defaults && defaultsRecord(options.defaults, settings, cwd);
  if (options.schema || defaults) {
    const fromSchema = options.schema ? schemas.knownFromSchema(options.schema) : UNKNOWN;
    settings.declared = knownFromAll([fromSchema, knownFromValue(defaults?.written)]);
  }
  return { options, cwd, sources, settings, defaults: defaults ?? undefined };
}
