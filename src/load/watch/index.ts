// An event only says that it is time to look. Whether anything has changed is decided by looking again
// at all that the last load looked at, so no race and no lost event can leave an answer stale.
import { resolve } from 'node:path';
import { messageOf } from '../../core/errors';
import { runAsync } from '../../core/task';
import type { BasicConfig } from '../../core/types';
import type { LoaderState } from '../loader/state';
import type { Change, LoadResult } from '../result';
import { Folders } from './folders';
import { Looks } from './looks';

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

/** The watching of one loader, which all its listeners share. */
export class Watch<T> {
  isClosed = false;
  #result: LoadResult<T> | undefined;
  #error: Error | undefined;
  #looks = new Looks(() => {});
  #timer: NodeJS.Timeout | undefined;
  /** Each step waits for the one before, so listeners hear results in order. */
  #queue: Promise<unknown>;
  readonly #listeners = new Set<{ listener: Listener<T> }>();
  readonly #folders = new Folders(() => this.#lookSoon());
  readonly #started: Promise<void>;

  constructor(
    readonly state: LoaderState<T>,
    readonly options: WatchOptions,
  ) {
    this.#started = this.#start();
    this.#queue = this.#started.catch(() => this.#close());
  }

  async add(listener: Listener<T>): Promise<Watcher<T>> {
    const entry = { listener };
    await this.#started;
    this.#listeners.add(entry);
    if (this.#error) tell(listener, { result: this.#result, changes: [], error: this.#error });
    const result = () => this.#result;
    return {
      get result() {
        return result();
      },
      close: () => {
        this.#listeners.delete(entry);
        if (this.#listeners.size === 0) this.#close();
        return Promise.resolve();
      },
    };
  }

  async #start(): Promise<void> {
    ({ result: this.#result, error: this.#error } = await this.#load(true));
    this.#cover();
    this.#lookSoon();
  }

  #lookSoon(wait = this.options.debounce ?? 50, hasWaited = false): void {
    clearTimeout(this.#timer);
    if (this.isClosed) return;
    this.#timer = setTimeout(() => {
      const report = (error: unknown) => this.#tellAll({ changes: [], error: error as Error });
      this.#queue = this.#queue.then(() => this.#look(hasWaited)).catch(report);
    }, wait);
  }

  async #look(hasWaited: boolean): Promise<void> {
    if (this.isClosed) return;
    this.#cover();
    const change = this.#looks.change();
    if (change === 'none') return;
    if (change === 'emptied' && !hasWaited) return this.#lookSoon(WAIT_FOR_EMPTY, true);

    const { result, error } = await this.#load(false);
    if (this.isClosed) return;
    this.#cover();
    // What was read while files were changing may be half of one state and half of another.
    if (this.#looks.change() !== 'none') {
      this.#looks.add('torn', { seen: true, again: () => false, paths: () => [] });
      return;
    }
    const changes = result?.diff(this.#result ?? {}) ?? [];
    [this.#result, this.#error] = [result ?? this.#result, error];
    this.#tellAll({ changes, ...(error && { error }) });
  }

  /** Clears, and loads again all that has been asked for. */
  async #load(mayAsk: boolean): Promise<{ result?: LoadResult<T>; error?: Error }> {
    const { state } = this;
    const { cwd, options } = state.plan;
    const files = state.takeAskedFiles();
    this.#looks.end();
    state.footprint = this.#looks = new Looks(() => this.#lookSoon());
    state.clear(true);

    const attempt = (file: string | undefined) =>
      runAsync(state.load(file, mayAsk)).then(
        (result) => ({ result }),
        (error: unknown) => ({
          error: error instanceof Error ? error : new Error(messageOf(error)),
        }),
      );
    const outcome = await attempt(options.file ? resolve(cwd, options.file) : undefined);
    // The tool meets the errors of these when it asks for them again.
    for (const file of files) if (!this.isClosed) await attempt(file);
    return outcome;
  }

  #cover(): void {
    this.#folders.cover(this.#looks.paths(), this.#looks.contents());
  }

  #tellAll(event: Omit<WatchEvent<T>, 'result'>): void {
    for (const { listener } of this.#listeners) tell(listener, { result: this.#result, ...event });
  }

  #close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    clearTimeout(this.#timer);
    this.#looks.end();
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
