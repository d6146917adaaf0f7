import { copy } from '../core/copy';
import { topLayer } from '../core/layer';
import type { Task } from '../core/task';
import type { History, Stage } from '../explain/history';
import { postProcess } from '../lifecycle/hooks';
import defer * as schemas from '../schema/standard-schema';
import defer * as bySchema from './by-schema';
import { withDefaults } from './defaults';
import defer * as ignoring from './ignored';
import defer * as issues from './issues';
import type { Load } from './plan';
import defer * as required from './required';
import { createResult, topLayerOf, type LoadResult } from './result';

/** Once every layer is in: required values, the postProcessor, the schema. */
export function* finish<T>(load: Load<T>): Task<LoadResult<T>> {
  const { options, cwd, run, journal } = load;
  const { schema } = options;
  const { records, mask } = journal;
  const { settings } = run;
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
  load.history = history;
  mask?.learn(folded);

  const unset = options.required ? required.missingPaths(options, folded) : [];
  if (unset.length > 0) issues.reportMissing(unset, load, history);

  let config: unknown = folded;
  const addStage = (source: string, hook: string | undefined, after: unknown) => {
    stages.push({ source, name: hook, before: stages.at(-1)?.after ?? history.folded, after });
    mask?.learn(config);
  };
  if (settings.postProcessor) {
    const { root = cwd, filepath } = topLayerOf(records) ?? {};
    const top = { ...topLayer('config', cwd, root), filepath };
    config = yield* postProcess(run, top, folded);
    addStage('hook', 'postProcessor', schema ? copy(config) : config);
  }
  if (schema) {
    const verdict = yield* schemas.validate(schema, config);
    if ('value' in verdict) {
      config = settings.hasPaths
        ? bySchema.withAbsoluteDefaults(settings, cwd, config, verdict.value)
        : verdict.value;
      addStage('schema', undefined, config);
    } else if (unset.length === 0) issues.reportInvalid(verdict.problems, load, history);
  }
  if (!options.ignore) return createResult(config as T, history, load);
  return yield* ignoring.resultWithIgnored(config as T, history, load, options.ignore);
}
