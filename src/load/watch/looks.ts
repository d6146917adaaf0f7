import { withFootprint, type Footprint, type Look } from '../../core/footprint';

/** All that was looked at since the last reload. The first look at each thing is what the answers rest on. */
export class Looks implements Footprint {
  readonly #looks = new Map<string, Look>();
  readonly #polls = new Map<string, NodeJS.Timeout>();
  readonly #ended = new AbortController();
  #hasPollChanged = false;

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
      if (!(await hasChanged(signal))) return later();
      this.#hasPollChanged = true;
      return this.wake();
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

  /** `emptied` is a change that looks like the first half of a save. */
  change(): 'none' | 'some' | 'emptied' {
    let change: 'none' | 'some' = this.#hasPollChanged ? 'some' : 'none';
    for (const [key, { seen, again }] of this.#looks) {
      const now = withFootprint(undefined, again);
      if (now === '' && seen !== '' && key.startsWith('content ')) return 'emptied';
      if (now !== seen) change = 'some';
    }
    return change;
  }

  end(): void {
    this.#ended.abort();
    for (const timer of this.#polls.values()) clearTimeout(timer);
  }
}
