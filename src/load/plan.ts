import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import type { KnownKey } from '../core/known-key';
import type { PathLike } from '../core/paths';
import type { History, LayerRecord } from '../explain/history';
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
import defer * as renaming from './renamed';
import type { Rename } from './renamed';

/** An option of the command's own. It is given the error for a config that is not valid, and the load goes on. */
export const ON_REFUSAL = Symbol();

export type OwnOptions<T> = LoadOptions<T> & { [ON_REFUSAL]?: (error: unknown) => void };

/** The options, checked and with their defaults. */
export interface Plan<T> {
  options: OwnOptions<T>;
  cwd: string;
  sources: OwnSource[];
  settings: Settings;
  defaults?: LayerRecord;
  /** The keys that the schema and the defaults know, without their old names. */
  declared?: KnownKey;
  sensitive: readonly PathLike[];
  renames?: Rename[];
}

/** One loading of the config for one file. */
export interface Load<T = unknown> extends Plan<T> {
  run: Run;
  journal: Journal;
  /** What the sources have worked out during this load. */
  scratch: Map<string, unknown>;
  /** Present once every layer is in. */
  history?: History;
}

/** The tool's name as it goes into the names of files and variables. */
export const fileNameOf = (name: string) => name.replace(/^@/, '').replaceAll('/', '-');

export function readPlan<T>(options: LoadOptions<T>): Plan<T> {
  checkOptions('options', options, {
    cwd: 'a string',
    sources: 'a list',
    defaults: 'an object',
    renamed: 'an object',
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
  const defaults = options.defaults ? defaultsRecord(options.defaults, settings, cwd) : undefined;
  if (options.schema || defaults) {
    const fromSchema = options.schema ? schemas.knownFromSchema(options.schema) : UNKNOWN;
    settings.declared = knownFromAll([fromSchema, knownFromValue(defaults?.written)]);
  }
  const { declared } = settings;
  const plan = {
    options,
    cwd,
    sources,
    settings,
    defaults,
    declared,
    sensitive: options.sensitive ?? [],
  };
  return options.renamed
    ? { ...plan, ...renaming.setUp(options.renamed, settings, plan.sensitive) }
    : plan;
}
