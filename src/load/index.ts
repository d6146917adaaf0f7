import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import { copy } from '../core/copy';
import type { Path } from '../core/paths';
import { runAsync, runSync, type Task } from '../core/task';
import type { BasicConfig } from '../core/types';
import type { History, Stage } from '../explain/history';
import { knownFromAll, knownFromValue, UNKNOWN } from '../convert/known';
import { postProcess } from '../lifecycle/hooks';
import { Run } from '../lifecycle/run';
import { readSettings } from '../lifecycle/settings';
import { search } from '../sources/search';
import { applySource, checkSource } from './apply-source';
import { createContext } from './context';
import { defaultsRecord, withDefaults } from './defaults';
import { Journal } from './journal';
import type { LoadOptions } from './options';
import { createResult, topFile, views, type LoadResult } from './result';

// The steps that only some options need. A call without those options does not load them.
const issues = () => require('./issues') as typeof import('./issues');
const required = () => require('./required') as typeof import('./required');
const schemas = () => require('./schema') as typeof import('./schema');
const secrets = () => require('../secrets/redact') as typeof import('../secrets/redact');

/** Sources, prompts, defaults, postProcessor, schema: in that order. */
function* load<T>(options: LoadOptions<T>, journal: Journal): Task<LoadResult<T>> {
  const { name, schema, defaults } = options;
  const cwd = resolve(options.cwd ?? '.');
  const { run, records, mask } = journal;
  const { settings } = run;

  if (defaults) records.push(defaultsRecord(defaults, settings, cwd));
  mask?.learn(defaults);
  const fromSchema = schema ? schemas().knownFromSchema(schema) : UNKNOWN;
  journal.declared = knownFromAll([fromSchema, knownFromValue(records[0]?.written)]);

  const context = createContext(journal, name, cwd);
  const sources = (options.sources ?? [search()]).flatMap((source) => (source ? [source] : []));
  sources.forEach(checkSource);
  for (const source of sources) source.prepare?.(context);
  for (const source of sources) yield* applySource(journal, source, context);

  if (options.prompts || options.prompt) {
    const read = () =>
      required().askForValues(options, withDefaults(run.result, records), context.known, mask);
    yield* applySource(journal, { name: 'prompt', read }, context);
  }

  const folded = withDefaults(run.result, records);
  const stages: Stage[] = [];
  const history: History = {
    records,
    // The postProcessor or the schema may change the config in place.
    folded: settings.postProcessor || schema ? copy(folded) : folded,
    stages,
    pluginsKey: settings.plugins?.key,
    rules: settings,
  };
  const originsOf = (path: Path) => views().shownOrigins(history, path, mask);
  mask?.learn(folded);

  const unset = options.required ? required().missingPaths(options, folded) : [];
  const missing = unset.map((path) => ({ path, message: 'is required' }));
  if (missing.length > 0) {
    issues().reportIssues(
      'MISSING_REQUIRED',
      `The ${name} config is incomplete:`,
      missing,
      originsOf,
      mask,
    );
  }

  let config: unknown = folded;
  const addStage = (source: string, hook: string | undefined, after: unknown) => {
    stages.push({ source, name: hook, before: stages.at(-1)?.after ?? history.folded, after });
    mask?.learn(config);
  };
  if (settings.postProcessor) {
    const top = { source: 'config', dirname: cwd, filepath: topFile(records) };
    config = yield* postProcess(run, top, folded);
    addStage('hook', 'postProcessor', schema ? copy(config) : config);
  }
  if (schema) {
    const verdict = yield* schemas().validate(schema, config);
    if ('problems' in verdict) {
      const heading = `The ${name} config is not valid:`;
      return issues().reportIssues('VALIDATION_FAILED', heading, verdict.problems, originsOf, mask);
    }
    config = verdict.value;
    addStage('schema', undefined, config);
  }
  return createResult(config as T, history, journal);
}

/** Checks the options, and keeps secrets out of every error that leaves `load`. */
function* guardedLoad<T>(options: LoadOptions<T>): Task<LoadResult<T>> {
  checkOptions('options', options, {
    cwd: 'a string',
    sources: 'a list',
    defaults: 'an object',
    sensitive: 'a list of paths',
    lenient: 'a boolean',
  });
  checkArgument('options.name', options.name, 'a string that is not empty');
  if (options.schema) schemas().checkSchema(options.schema);

  const envName = options.envName ?? (process.env.NODE_ENV || 'development');
  const run = new Run(readSettings({ ...options, envName }, options.name));
  const mask = options.sensitive?.length ? secrets().createMask(options.sensitive) : undefined;
  const journal = (run.observer = new Journal(run, options.lenient ?? false, mask));
  if (!mask) return yield* load(options, journal);
  try {
    return yield* load(options, journal);
  } catch (error) {
    throw secrets().redact(error, mask);
  } finally {
    for (const error of journal.errors) secrets().redact(error, mask);
  }
}

/** Finds, reads, merges and validates a tool's config, and remembers who set each value. */
export function loadConfig<T = BasicConfig>(options: LoadOptions<T>): Promise<LoadResult<T>> {
  return runAsync(guardedLoad(options));
}

/** `loadConfig` without waiting. Anything that needs waiting for is an error that says so. */
export function loadConfigSync<T = BasicConfig>(options: LoadOptions<T>): LoadResult<T> {
  return runSync(guardedLoad(options), 'loadConfig');
}
