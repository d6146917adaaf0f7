// An event only says that it is time to look. Whether anything has changed is decided by looking again
// at all that the last load looked at, so no race and no lost event can leave an answer stale.
import { messageOf } from '../../core/errors';
import { targetPath } from '../../core/target';
import { runAsync } from '../../core/task';
import type { BasicConfig } from '../../core/types';
import type { Change } from '../../explain/types';
import type { LoadResult } from '../../load/result';
import type { LoaderState } from '../state';
import { Bursts } from './bursts';
import { Folders } from './folders';
import { Observations } from './observations';

/** What a watcher's listener is told. */
export interface WatchEvent<T = BasicConfig> {
  /** The last good answer of `load()`. With `error`, that is an earlier one, or none. */
  result: LoadResult<T> | undefined;
  /** What differs from the good result before it. */
  changes: Change[];
  error?: Error;
}

export interface WatchOptions {
  /** How many milliseconds of quiet end a burst of changes. Default: 50. */
  debounce?: number;
}

/** What `watch` gives. */
export interface Watcher<T = BasicConfig> {
  /** The last good answer of `load()`. */
  readonly result: LoadResult<T> | undefined;
  close: () => Promise<void>;
}

type Listener<T> = (event: WatchEvent<T>) => unknown;

/** An empty file is a valid config, but more often one that is about to be written. */
const WAIT_FOR_EMPTY = 1000;

/** How long the config of some other file may hold back the news of a change. */
const WAIT_FOR_OTHERS = 1000;

interface Outcome<T> {
  result?: LoadResult<T>;
  error?: Error;
}

/** The watching of one loader, which all its listeners share. */
export class Watch<T> {
  isClosed = false;
  #result: LoadResult<T> | undefined;
  #error: Error | undefined;
  /** Those of the newest load. An older load that ends later is of no interest. */
  #observations = new Observations(() => {});
  #emptySince: number | undefined;
  readonly #listeners = new Set<{ listener: Listener<T> }>();
  /** How many calls of `watch` wait to become listeners. */
  #joining = 0;
  readonly #bursts: Bursts;
  readonly #folders = new Folders(() => this.#bursts.extend());
  readonly #started: Promise<void>;
  /** Settles `#started`, and is there until that is done. */
  #start: { resolve: () => void; reject: (error: unknown) => void } | undefined;

  constructor(
    readonly state: LoaderState<T>,
    { debounce = 50 }: WatchOptions,
  ) {
    this.#bursts = new Bursts(
      debounce,
      () => this.#observations.changes(),
      () => this.#guarded(() => this.#look()),
    );
    this.#started = new Promise((resolve, reject) => (this.#start = { resolve, reject }));
    this.#guarded(() => this.#reload());
  }

  async add(listener: Listener<T>): Promise<Watcher<T>> {
    const entry = { listener };
    this.#joining++;
    // If the start fails, the watch is closed, and the count no longer matters.
    await this.#started;
    this.#joining--;
    this.#listeners.add(entry);
    if (this.#error) tell(listener, { result: this.#result, changes: [], error: this.#error });
    const result = () => this.#result;
    return {
      get result() {
        return result();
      },
      close: () => {
        this.#listeners.delete(entry);
        if (this.#listeners.size + this.#joining === 0) this.#close();
        return Promise.resolve();
      },
    };
  }

  /** An error of the watching itself goes to the listeners or, before there are any, to `watch`. */
  #guarded(step: () => Promise<void>): void {
    step().catch((error: unknown) => {
      if (!this.#start) return this.#tellAll({ changes: [], error: error as Error });
      this.#start.reject(error);
      this.#close();
    });
  }

  /** It does not wait for a load that is under way, as that may never end. */
  async #look(): Promise<void> {
    const { prompt, prompts } = this.state.plan.options;
    // The first load may be waiting for the user's answer, which a second one would ask for again.
    if (this.#start && (prompts ?? prompt)) return;
    this.#cover();
    const changes = this.#observations.changes();
    if (!changes.some(({ isEmptied }) => isEmptied)) this.#emptySince = undefined;
    else if (Date.now() - (this.#emptySince ??= Date.now()) < WAIT_FOR_EMPTY)
      return this.#bursts.start();
    if (changes.length > 0) await this.#reload();
  }

  async #reload(): Promise<void> {
    this.#observations.end();
    this.#emptySince = undefined;
    const observations = (this.#observations = new Observations(() => this.#bursts.start()));
    const { result, error } = await this.#load(observations);
    if (this.isClosed || observations !== this.#observations) return;
    this.#cover();
    this.#bursts.start();
    // What was read while files were changing may be half of one state and half of another.
    if (!this.#start && observations.changes().length > 0) return observations.markChanged();

    const changes = this.#start ? [] : (result?.diff(this.#result ?? {}) ?? []);
    [this.#result, this.#error] = [result ?? this.#result, error];
    this.#tellAll({ changes, ...(error && { error }) });
    this.#start = void this.#start?.resolve();
  }

  /** Clears, and loads again all that has been asked for. */
  async #load(observations: Observations): Promise<Outcome<T>> {
    const { state } = this;
    const { cwd, options } = state.plan;
    const mayAsk = this.#start !== undefined;
    state.footprint = observations;
    state.clear(true);

    const attempt = (file: string | undefined): Promise<Outcome<T>> =>
      runAsync(state.load(file, mayAsk)).then(
        (result) => ({ result }),
        (error: unknown) => ({
          error: error instanceof Error ? error : new Error(messageOf(error)),
        }),
      );
    const outcome = await attempt(targetPath(cwd, options.file));
    if (this.isClosed || observations !== this.#observations) return outcome;
    // The tool meets the errors of these when it asks for them again.
    const others = Promise.all(state.askedFiles().map(attempt));
    await new Promise((done) => {
      const timer = setTimeout(done, WAIT_FOR_OTHERS);
      void others.then(() => done(clearTimeout(timer)));
    });
    return outcome;
  }

  #cover(): void {
    this.#folders.cover(this.#observations.paths(), this.#observations.contents());
  }

  #tellAll(event: Omit<WatchEvent<T>, 'result'>): void {
    for (const { listener } of this.#listeners) tell(listener, { result: this.#result, ...event });
  }

  #close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.#bursts.close();
    this.#observations.end();
    this.#folders.close();
    this.state.footprint = undefined;
  }
}

/** A listener's error must neither stop the watching nor go unseen. */
function tell<T>(listener: Listener<T>, event: WatchEvent<T>): void {
  new Promise((done) => done(listener(event))).catch((error: unknown) =>
    process.emitWarning(`A listener of a config watcher threw: ${messageOf(error)}`),
  );
}
