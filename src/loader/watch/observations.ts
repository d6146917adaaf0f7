import { withFootprint, type Footprint, type Observation } from '../../disk/footprint';

/** All that was looked at since the last reload. The first look at each thing is what the answers rest on. */
export class Observations implements Footprint {
  readonly #observations = new Map<string, Observation>();
  readonly #polls = new Map<string, NodeJS.Timeout>();
  readonly #ended = new AbortController();
  #isMarked = false;

  /** `wake` is called when there is more to watch, or a poll has found a change. */
  constructor(readonly wake: () => void) {}

  add(key: string, observation: Observation): void {
    if (this.#observations.has(key) || this.#ended.signal.aborted) return;
    this.#observations.set(key, observation);
    this.wake();
  }

  poll(key: string, interval: number, hasChanged: (signal: AbortSignal) => Promise<boolean>): void {
    const { signal } = this.#ended;
    const ask = async () => {
      return (await hasChanged(signal)) ? this.markChanged() : later();
    };
    const later = () =>
      signal.aborted ||
      this.#polls.set(
        key,
        setTimeout(() => void ask(), Math.min(interval, 2 ** 31 - 1)),
      );
    if (!this.#polls.has(key)) later();
  }

  paths(): string[] {
    return [...this.#observations.values()].flatMap((it) => it.paths());
  }

  /** The files whose bytes were read. */
  contents(): string[] {
    return [...this.#observations].flatMap(([key, it]) =>
      key.startsWith('content ') && typeof it.seen === 'string' ? it.paths() : [],
    );
  }

  /** From now on it counts as changed, whatever the disk holds. */
  markChanged(): void {
    this.#isMarked = true;
    this.wake();
  }

  /** What is no longer as it was seen. A file that `isEmptied` looks like the first half of a save. */
  changes(): { key: string; now?: unknown; isEmptied?: boolean }[] {
    const changes = [...this.#observations].flatMap(([key, { seen, again }]) => {
      const now = withFootprint(undefined, again);
      return now === seen ? [] : { key, now, isEmptied: now === '' && key.startsWith('content ') };
    });
    return this.#isMarked ? [...changes, { key: 'marked' }] : changes;
  }

  end(): void {
    this.#ended.abort();
    for (const timer of this.#polls.values()) clearTimeout(timer);
  }
}
