import { resolve } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import { copy } from '../core/copy';
import type { Path } from '../core/paths';
import { runAsync, runSync, type Task } from '../core/task';
import type { BasicConfig } from '../core/types';
import type { History, Stage } from '../explain/history';
import { knownFromAll, knownFromValue, UNKNOWN } from '../formats/known';
import { processorsAlong } from '../lifecycle/overrides';
import { startRun, type Journal, type Run } from '../lifecycle/run';
import { readSettings } from '../lifecycle/settings';
import { postProcess } from '../lifecycle/walk';
import type { Mask } from '../secrets/mask';
import { search } from '../sources/search';
import { applySource, checkSource } from './apply-source';
import { createContext } from './context';
import { defaultsRecord, withDefaults } from './defaults';
import {
  askForValues,
  checkSchema,
  createMask,
  knownFromSchema,
  missingPaths,
  redact,
  reportIssues,
  validate,
} from './optional-steps';
import type { LoadOptions } from './options';
import { createResult, shownOrigins, topFile, type LoadResult } from './result';

/** Sources, prompts, defaults, postProcessor, schema: in that order. */
function* load<T>(options: LoadOptions<T>, journal: Journal, mask?: Mask): Task<LoadResult<T>> {
  const { name, schema, defaults } = options;
  const cwd = resolve(options.cwd ?? '.');
  const envName = options.envName ?? (process.env.NODE_ENV || 'development');
  const run: Run = { ...startRun(readSettings({ ...options, envName }, name)), journal };
  const { settings } = run;
  const { records } = journal;

  if (defaults) records.push(defaultsRecord(defaults, settings, cwd));
  mask?.learn(defaults);
  const fromSchema = schema ? knownFromSchema(schema) : UNKNOWN;
  run.declared = knownFromAll([fromSchema, knownFromValue(records[0]?.written)]);

  const context = createContext(run, journal, name, cwd);
  const sources = (options.sources ?? [search()]).flatMap((source) => (source ? [source] : []));
  sources.forEach(checkSource);
  for (const source of sources) source.prepare?.(context);
  for (const source of sources) yield* applySource(run, source, context);

  if (options.prompts || options.prompt) {
    const read = () =>
      askForValues(options, withDefaults(run.result, records), context.known, mask);
    yield* applySource(run, { name: 'prompt', read }, context);
  }

  const folded = withDefaults(run.result, records);
  const stages: Stage[] = [];
  const history: History = {
    records,
    // The postProcessor or the schema may change the config in place.
    folded: settings.postProcessor || schema ? copy(folded) : folded,
    stages,
    pluginsKey: settings.plugins?.key,
    processorsAlong: (layer, path) =>
      layer.source === 'defaults' ? [] : processorsAlong(settings, layer, path),
  };
  const originsOf = (path: Path) => shownOrigins(history, path, mask);
  mask?.learn(folded);

  const unset = options.required ? missingPaths(options, folded) : [];
  const missing = unset.map((path) => ({ path, message: 'is required' }));
  if (missing.length > 0) {
    reportIssues('MISSING_REQUIRED', `The ${name} config is incomplete:`, missing, originsOf, mask);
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
    const verdict = yield* validate(schema, config);
    if ('problems' in verdict) {
      const heading = `The ${name} config is not valid:`;
      return reportIssues('VALIDATION_FAILED', heading, verdict.problems, originsOf, mask);
    }
    config = verdict.value;
    addStage('schema', undefined, config);
  }
  return createResult(config as T, history, journal, mask);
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
  if (options.schema) checkSchema(options.schema);

  const journal: Journal = {
    records: [],
    files: new Set(),
    errors: options.lenient ? [] : undefined,
  };
  if (!options.sensitive?.length) return yield* load(options, journal);

  const mask = createMask(options.sensitive);
  journal.notice = (value) => mask.learn(value);
  try {
    return yield* load(options, journal, mask);
  } catch (error) {
    throw redact(error, mask);
  } finally {
    for (const error of journal.errors ?? []) redact(error, mask);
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
