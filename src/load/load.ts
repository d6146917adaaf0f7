import { resolve } from 'node:path';
import { knownFromAll, knownFromValue, UNKNOWN } from '../schema/known';
import { checkArgument, checkOptions } from '../core/check-option';
import { realVariable } from '../sources/populated';
import type { Task } from '../core/task';
import type { LayerRecord } from '../explain/history';
import type { Pending } from '../lifecycle/draft';
import { Run } from '../lifecycle/run';
import { readSettings, type Settings } from '../lifecycle/settings';
import { applyLayers } from '../lifecycle/walk';
import { search } from '../sources/search';
import type { OwnContext, Source, SourceContext, SourceLayer } from '../sources/source';
import { createContext } from './context';
import { defaultsRecord, withDefaults } from './defaults';
import { finish } from './finish';
import { Journal } from './journal';
import type { LoadOptions } from './options';
import { checkSource, isTask, readSource, toPending } from './read-source';
import type { Asking } from './required';
import type { LoadResult } from './result';
import defer * as redaction from '../secrets/redact';
import defer * as required from './required';
import defer * as schemas from '../schema/standard-schema';

/** The sources that only find values, and do not depend on the layers below them. */
const INDEPENDENT = ['search', 'file', 'values', 'rc', 'cosmiconfig', 'url'];

/** The options, checked and with their defaults. */
export interface Plan<T> {
  options: LoadOptions<T>;
  cwd: string;
  sources: Source[];
  settings: Settings;
  defaults?: LayerRecord;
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

/** One loading of the config for one file. */
export class Load<T = unknown> {
  readonly options: LoadOptions<T>;
  readonly cwd: string;
  readonly journal: Journal;
  asking: Asking = { given: new Map(), mayAsk: true };
  /** What the sources have worked out during this load. */
  readonly scratch = new Map<string, unknown>();

  constructor(
    readonly plan: Plan<T>,
    readonly run: Run,
  ) {
    const { options, cwd } = plan;
    [this.options, this.cwd] = [options, cwd];
    const mask = options.sensitive?.length
      ? redaction.createMask(options.sensitive, run.settings.specialKeys)
      : undefined;
    this.journal = run.observer = new Journal(run, options.lenient ?? false, mask);
  }

  /** Loads, and keeps secrets out of every error on the way. */
  *result(): Task<LoadResult<T>> {
    const { mask, errors } = this.journal;
    try {
      yield* this.#fold();
      return yield* finish(this);
    } catch (error) {
      throw mask ? redaction.redact(error, mask) : error;
    } finally {
      if (mask) for (const error of errors) redaction.redact(error, mask);
    }
  }

  read(source: Source, context: SourceContext): Task<SourceLayer[]> {
    return readSource(source, context);
  }

  /** Defaults, sources, prompts: in that order. */
  *#fold(): Task<void> {
    const { options, journal, run } = this;
    const { records, mask } = journal;
    if (this.plan.defaults) records.push(this.plan.defaults);
    mask?.learn(options.defaults);

    const context = createContext(this, journal);
    const sources = [...this.plan.sources];
    for (const source of sources) {
      const preparing: unknown = source.prepare?.(context);
      if (isTask(preparing)) yield* preparing;
    }
    if (options.prompts || options.prompt) sources.push(this.#prompts(context));

    // Layers that are applied together can re-configure each other's presets.
    let together: Pending[] = [];
    for (const source of sources) {
      if (run.settings.dedupe !== 'replace' || !INDEPENDENT.includes(source.name)) {
        yield* applyLayers(run, together);
        together = [];
      }
      const layers =
        source.name === 'prompt' ? readSource(source, context) : this.read(source, context);
      for (const layer of yield* layers) together.push(yield* toPending(this, source, layer));
    }
    yield* applyLayers(run, together);
  }

  #prompts(context: OwnContext): Source {
    const { run, options, journal } = this;
    const read = () =>
      required.askForValues(
        options,
        withDefaults(run.result, journal.records),
        context,
        journal.mask,
        this.asking,
      );
    return { name: 'prompt', read };
  }
}

export function* loadOnce<T>(options: LoadOptions<T>): Task<LoadResult<T>> {
  const plan = readPlan(options);
  const file = options.file ? resolve(plan.cwd, options.file) : undefined;
  return yield* new Load(plan, new Run(plan.settings, file)).result();
}
