import { dirname } from 'node:path';
import { withFootprint, type Footprint } from '../../core/footprint';
import type { Task } from '../../core/task';
import type { Plan } from '../load';
import type { LoadResult } from '../result';
import { Answers } from './answers';

/** Runs each step of `task` with `footprint`, which cannot stay in place while the task waits. */
function* noting<T>(footprint: Footprint, task: Task<T>): Task<T> {
  let step = withFootprint(footprint, () => task.next());
  while (!step.done) {
    let resume: () => typeof step;
    try {
      const value = yield step.value;
      resume = () => task.next(value);
    } catch (error) {
      resume = () => task.throw(error);
    }
    step = withFootprint(footprint, resume);
  }
  return step.value;
}

/** What a loader knows, from one clearing to the next. */
export class LoaderState<T> {
  /** Set while the loader is watched. */
  footprint: Footprint | undefined;
  #answers: Answers<T>;
  /** For each result so far, and for failure, one file of each folder that got it. */
  #asked = new Map<unknown, Map<string, string>>();

  /** At first Node runs the code, as for `loadConfig`. Only what has to be forgotten needs our linker. */
  constructor(readonly plan: Plan<T>) {
    this.#answers = this.#newAnswers(new Map());
  }

  *load(file: string | undefined, mayAsk = true): Task<LoadResult<T>> {
    const task = this.#answers.resultFor(file, mayAsk);
    let result: LoadResult<T> | undefined;
    try {
      return (result = yield* this.footprint ? noting(this.footprint, task) : task);
    } finally {
      if (file !== undefined) this.#noteAsked(result, file, dirname(file));
    }
  }

  /** What `load` would give, if that takes no work. */
  known(file: string | undefined): LoadResult<T> | undefined {
    if (file === undefined) return undefined;
    const folder = dirname(file);
    const result = this.#answers.known(file, folder);
    if (result) this.#noteAsked(result, file, folder);
    return result;
  }

  #noteAsked(result: LoadResult<T> | undefined, file: string, folder: string): void {
    const folders = this.#asked.get(result) ?? new Map<string, string>();
    if (!folders.has(folder)) this.#asked.set(result, folders.set(folder, file));
  }

  clear(keepsPrompts = false): void {
    this.#answers = this.#newAnswers(
      keepsPrompts ? this.#answers.given : new Map<string, unknown>(),
    ).forgetCode();
    // The results themselves may go.
    this.#asked = new Map(
      this.footprint ? [[this, new Map(this.#askedFiles().map((file) => [file, file]))]] : [],
    );
  }

  /** Files that, between them, rest on all that the answers so far do. They are forgotten until asked for again. */
  takeAskedFiles(): string[] {
    const files = this.#askedFiles();
    this.#asked.clear();
    return files;
  }

  #askedFiles(): string[] {
    return [...new Set([...this.#asked.values()].flatMap((folders) => [...folders.values()]))];
  }

  #newAnswers(given: Map<string, unknown>): Answers<T> {
    return new Answers(this.plan, given, () => {
      const { Linker } = require('../../modules/linker') as typeof import('../../modules/linker');
      return new Linker(true, this.footprint);
    });
  }
}
