// Loads a config with a section applied that would not apply by itself.
import type { Layer } from '../../core/layer';
import { formatPath } from '../../core/paths';
import { runAsync } from '../../core/task';
import { getOwn, isArray, isPlainObject } from '../../core/values';
import type { Path } from '../../index';
import { runLoad, type Sharing } from '../../load';
import type { Load } from '../../load/plan';
import { Memory } from '../../loader/memory';
import { readSource } from '../../sources/read-source';
import type { Options } from '../../tools/tool';
import { emptyLoad } from '../loading/config-files';

/** What to apply besides. `section` is the one on trial; without it, those of `env` are. */
export interface Trial {
  env?: string;
  /** The ids of the sections for some files, outermost first. */
  forced: string[];
  section?: string;
  /** When the problems arise, to start each message. */
  when: string[];
}

/** Tells a layer from the others, and is the same in every load. */
export function idOf({ owner, at, parent, source, name, filepath }: Layer): string {
  if (owner && at) return sectionId(owner, at);
  return `${parent ? idOf(parent) : source}\0${name}\0${filepath}`;
}

export const sectionId = (owner: Layer, at: Path) => `${idOf(owner)}\0${formatPath(at)}`;

export interface Attempt {
  load: Load;
  error?: unknown;
  /** The layer that the walk came to last, unless a source was read after it. */
  latest?: Layer;
}

/** Loads one config many times, and reads and runs each of its files once. */
export class Attempts {
  readonly #memory = new Memory();
  /** For each layer, the indexes of its sections that did not apply in the first load. */
  readonly #skipped = new Map<string, Set<unknown>>();
  /** For each list of sections, the same with those blanked out. */
  readonly #blanked = new WeakMap<object, unknown[]>();

  constructor(readonly options: Options) {}

  async first(): Promise<Load> {
    const { load } = await this.#load(
      () => false,
      (_, given) => given,
    );
    for (const { layer } of load.journal.records)
      if (layer.skipped)
        this.#skipped.set(idOf(layer), new Set(layer.skipped.map(({ at }) => at?.[1])));
    return load;
  }

  withAllSections(env: string | undefined): Promise<Attempt> {
    return this.#load(
      () => true,
      (_, given) => given,
      env,
    );
  }

  of(trial: Trial): Promise<Attempt> {
    const enter: Enter = (layer, given, key) => this.#withoutOthers(trial, layer, given, key);
    return this.#load((id) => trial.forced.includes(id), enter, trial.env);
  }

  /** A layer without the sections that cannot apply in this trial. With them, each trial would cost as much as all. */
  #withoutOthers({ forced, env }: Trial, layer: Layer, given: unknown, key = ''): unknown {
    const [id, list, envs] = [idOf(layer), getOwn(given, key), getOwn(given, '$env')];
    const skipped = this.#skipped.get(id);
    if (!isPlainObject(given)) return given;
    const own = { ...given };
    if (env && !layer.owner && isPlainObject(envs) && Object.hasOwn(envs, env))
      own.$env = { [env]: envs[env] };
    if (!skipped || !isArray(list)) return own;

    const blanked = this.#blanked.get(list) ?? list.map((it, index) => !skipped.has(index) && it);
    this.#blanked.set(list, blanked);
    const start = `${sectionId(layer, [key])}.`;
    const indexes = forced
      .filter((it) => it.startsWith(start))
      .map((it) => Number.parseInt(it.slice(start.length)));
    own[key] = indexes.reduce(
      (all, index) => (index in list ? all.with(index, list[index]) : all),
      blanked,
    );
    return own;
  }

  async #load(forces: (id: string) => boolean, enter: Enter, env?: string): Promise<Attempt> {
    const { options } = this;
    const load = emptyLoad(
      { ...options, envName: env ?? options.envName, required: undefined },
      (file) => ({
        ask: (question) => question(file as string),
        remember: (key, work) => this.#memory.once(key, work, []),
      }),
    );
    const attempt: Attempt = { load };
    load.run.steering = {
      forces: (layer, at) => forces(sectionId(layer, at)),
      enter: (layer, given) => enter((attempt.latest = layer), given, load.settings.sections?.key),
    };
    const read: Sharing['read'] = (_, source, context) => {
      attempt.latest = undefined;
      return readSource(source, context);
    };
    await runAsync(runLoad(load, { read })).catch((error: unknown) => (attempt.error = error));
    return attempt;
  }
}

type Enter = (layer: Layer, given: unknown, sectionsKey: string | undefined) => unknown;
