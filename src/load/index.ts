import { resolve } from 'node:path';
import { topLayer } from '../core/layer';
import { targetPath } from '../core/target';
import { runAsync, runSync, type Task } from '../core/task';
import type { BasicConfig } from '../core/types';
import { callConfig } from '../lifecycle/hooks';
import { Run, type Recall } from '../lifecycle/run';
import type { Pending } from '../lifecycle/stages';
import { applyLayers } from '../lifecycle/walk';
import defer * as codeLines from '../lines';
import defer * as masking from '../secrets/mask';
import defer * as redaction from '../secrets/redact';
import { prepareSources, readSource, withParts } from '../sources/read-source';
import type { OwnLayer, Source, SourceContext, SourceLayer } from '../sources/source';
import { fileLayer } from './config-file';
import { createContext } from './context';
import { withDefaults } from './defaults';
import { finish } from './finish';
import defer * as ignoring from './ignored';
import defer * as unfit from './unconverted-text';
import { Journal } from './journal';
import type { LoadOptions } from './options';
import { readPlan, type Load, type Plan } from './plan';
import defer * as required from './required';
import type { Asking } from './required';
import type { LoadResult } from './result';

/** The sources that only find values, and do not depend on the layers below them. */
const INDEPENDENT = ['search', 'file', 'values', 'rc', 'cosmiconfig', 'url', 'first'];

/** How a loader takes part in a load. */
export interface Sharing {
  recall?: Recall;
  read?: (load: Load, source: Source, context: SourceContext) => Task<SourceLayer[]>;
  asking?: Asking;
}

export function startLoad<T>(plan: Plan<T>, file: string | undefined, recall?: Recall): Load<T> {
  const { options, settings, sensitive, declared } = plan;
  const run = new Run(settings, file, recall);
  const mask =
    sensitive.length > 0 ? new masking.Mask(sensitive, settings.specialKeys, declared) : undefined;
  const schema = options.schema && { of: options.schema, cwd: plan.cwd };
  const journal = (run.observer = new Journal(run, options.lenient ?? false, mask, schema));
  return { ...plan, run, journal, scratch: new Map() };
}

/** A source's layer, ready for the walk. */
function* toPending({ run, cwd, journal }: Load, from: string, given: OwnLayer): Task<Pending> {
  const { value, source = from, name, locate, remarks } = given;
  const { convertsText, overlays, refusesEntries, patches, unfitTexts } = given;
  const filepath = given.filepath && resolve(cwd, given.filepath);
  if (filepath) journal.files.add(filepath);
  const layer = {
    ...(filepath ? fileLayer(source, filepath) : topLayer(source, cwd)),
    ...(given.root && { root: given.root }),
    ...{ name, locate, remarks, convertsText, overlays, refusesEntries, patches, unfitTexts },
  };
  return { layer, value: yield* callConfig(run, layer, value) };
}

/** Defaults, sources, prompts: in that order. */
function* fold(load: Load, { read, asking }: Sharing): Task<void> {
  const { options, journal, run, defaults, sources } = load;
  const { records, mask } = journal;
  if (defaults) records.push(defaults);
  mask?.learn(options.defaults);

  const context = createContext(load, journal);
  yield* prepareSources(sources, context);

  // Layers that are applied together can re-configure each other's presets.
  const together: Pending[] = [];
  for (const source of sources) {
    if (
      !run.settings.dedupe.reconfigures ||
      !withParts(source).every(({ name }) => INDEPENDENT.includes(name))
    )
      yield* applyLayers(run, together.splice(0));
    const layers: OwnLayer[] = yield* read?.(load, source, context) ?? readSource(source, context);
    // Nothing can override the last layer, so its bad text is an error at once.
    const [bad] = (source === sources.at(-1) && layers.at(-1)?.unfitTexts) || [];
    if (bad) throw bad.error;
    for (const layer of layers) together.push(yield* toPending(load, source.name, layer));
  }
  yield* applyLayers(run, together);
  if (records.some(({ layer }) => layer.unfitTexts?.length)) unfit.refuseUnlessOverridden(records);

  if (!options.prompts && !options.prompt) return;
  const config = withDefaults(run.result, records);
  const answers = yield* required.askForValues(options, config, context, mask, asking);
  if (answers) yield* applyLayers(run, [yield* toPending(load, 'prompt', answers)]);
}

export function loadFor<T>(
  plan: Plan<T>,
  file: string | undefined,
  sharing: Sharing = {},
): Task<LoadResult<T>> {
  return runLoad(startLoad(plan, file, sharing.recall), sharing);
}

/** Loads the config, and keeps secrets out of every error on the way. */
export function* runLoad<T>(load: Load<T>, sharing: Sharing): Task<LoadResult<T>> {
  const { mask, errors } = load.journal;
  try {
    // Nothing runs under `dataOnly`, so there is nothing to trace.
    const isTraced = load.options.trace && !load.settings.dataOnly;
    yield* isTraced ? codeLines.tracing(fold(load, sharing)) : fold(load, sharing);
    if (load.run.waitingPlugins) yield* load.run.waitingPlugins.call();
    return yield* finish(load);
  } catch (error) {
    throw mask ? redaction.redact(error, mask) : error;
  } finally {
    if (mask) for (const error of errors) redaction.redact(error, mask);
  }
}

/** Runs `load`, whose failure does not count for a file in an ignored folder. */
export function* unlessIgnored<T>(
  { options, cwd }: Plan<T>,
  file: string | undefined,
  load: (file: string | undefined) => Task<LoadResult<T>>,
): Task<LoadResult<T>> {
  try {
    return yield* load(file);
  } catch (error) {
    if (!options.ignore || file === undefined) throw error;
    return yield* ignoring.fromAbove(error, file, cwd, load);
  }
}

function* loadOnce<T>(options: LoadOptions<T>): Task<LoadResult<T>> {
  const plan = readPlan(options);
  return yield* unlessIgnored(plan, targetPath(plan.cwd, options.file), (file) =>
    loadFor(plan, file),
  );
}

export function loadConfig<T = BasicConfig>(options: LoadOptions<T>): Promise<LoadResult<T>> {
  return runAsync(loadOnce(options));
}

export function loadConfigSync<T = BasicConfig>(options: LoadOptions<T>): LoadResult<T> {
  return runSync(loadOnce(options), 'loadConfig');
}
