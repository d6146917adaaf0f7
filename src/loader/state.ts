import { searchFolderOf } from '../core/target';
import { stepsWithin, type Task } from '../core/task';
import { withFootprint, type Footprint } from '../disk/footprint';
import { unlessIgnored } from '../load';
import type { Plan } from '../load/plan';
import type { LoadResult } from '../load/result';
import defer * as reloading from '../modules/reload';
import type { Reloader } from '../modules/reload';
import { Answers } from './answers';

/** What a loader knows, from one clearing to the next. */
export class LoaderState<T> {
  /** Set while the loader is watched. */
  footprint: Footprint | undefined;
  #answers: Answers<T>;
  /** For each result so far, and for failure, one file of each folder that got it. */
  #asked = new Map<unknown, Map<string, string>>();

  readonly plan: Plan<T>;
  /** Made when the first of the project's code is met. */
  #reloader: Reloader | undefined;

  constructor(plan: Plan<T>) {
    const reloader = () => (this.#reloader ??= new reloading.Reloader());
    this.plan = { ...plan, settings: { ...plan.settings, reloader } };
    this.#answers = new Answers(this.plan, new Map());
  }

  *load(file: string | undefined, mayAsk = true): Task<LoadResult<T>> {
    const { footprint } = this;
    const answers = this.#answers;
    let task = unlessIgnored(this.plan, file, (target) => answers.resultFor(target, mayAsk));
    if (footprint) task = stepsWithin((step) => withFootprint(footprint, step), task);
    let result: LoadResult<T> | undefined;
    // A load that never ends has been asked for too.
    if (file !== undefined && footprint) this.#noteAsked(undefined, file, searchFolderOf(file));
    try {
      return (result = yield* this.#reloader?.during(task) ?? task);
    } catch (error) {
      this.#reloader?.doubt();
      throw error;
    } finally {
      if (file !== undefined) this.#noteAsked(result, file, searchFolderOf(file));
    }
  }

  /** What `load` would give, if that takes no work. */
  known(file: string | undefined): LoadResult<T> | undefined {
    if (file === undefined) return undefined;
    const folder = searchFolderOf(file);
    const result = this.#answers.known(file, folder);
    if (result) this.#noteAsked(result, file, folder);
    return result;
  }

  #noteAsked(result: LoadResult<T> | undefined, file: string, folder: string): void {
    const folders = this.#asked.get(result) ?? new Map<string, string>();
    if (!folders.has(folder)) this.#asked.set(result, folders.set(folder, file));
  }

  clear(keepsPrompts = false): void {
    this.#answers = new Answers(
      this.plan,
      keepsPrompts ? this.#answers.given : new Map<string, unknown>(),
    );
    this.#reloader ??= new reloading.Reloader();
    this.#reloader.footprint = this.footprint;
    this.#reloader.clear();
    // The results themselves may go.
    this.#asked = new Map(
      this.footprint ? [[this, new Map(this.askedFiles().map((file) => [file, file]))]] : [],
    );
  }

  /** Files that, between them, rest on all that the answers so far do. */
  askedFiles(): string[] {
    return [...new Set([...this.#asked.values()].flatMap((folders) => [...folders.values()]))];
  }
}
