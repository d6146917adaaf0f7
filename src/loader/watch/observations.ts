import { withFootprint, type Footprint, type Look } from '../../disk/footprint';

/** All that was looked at since the last reload. The first look at each thing is what the answers rest on. */
export class Looks implements Footprint {
  readonly #looks = new Map<string, Look>();
  readonly #polls = new Map<string, NodeJS.Timeout>();
  readonly #ended = new AbortController();
  #isMarked = false;

  /** `wake` is called when there is more to watch, or a poll has found a change. */
  constructor(readonly wake: () => void) {}

  add(key: string, look: Look): void {
    if (this.#looks.has(key) || this.#ended.signal.aborted) return;
    this.#looks.set(key, look);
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
    return [...this.#looks.values()].flatMap((look) => look.paths());
  }

  /** The files whose bytes were read. */
  contents(): string[] {
    return [...this.#looks].flatMap(([key, look]) =>
      key.startsWith('content ') && typeof look.seen === 'string' ? look.paths() : [],
    );
  }

  /** From now on it counts as changed, whatever the disk holds. */
  markChanged(): void {
    this.#isMarked = true;
    this.wake();
  }

  /** What is no longer as it was seen. A file that `isEmptied` looks like the first half of a save. */
  changes(): { key: string; now?: unknown; isEmptied?: boolean }[] {
    const changes = [...this.#looks].flatMap(([key, { seen, again }]) => {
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
