import { isEqual } from '../../core/values';

/** Events that never stop are checked this often, or at twice the debounce if that is longer. */
const LEAST_INTERVAL = 100;

/** Tells when a burst of changes is over: when the events stop, or when they go on and change nothing. */
export class Bursts {
  #quiet: NodeJS.Timeout | undefined;
  #checks: NodeJS.Timeout | undefined;
  #isClosed = false;

  /** `changes` gives what differs on the disk just now. */
  constructor(
    readonly debounce: number,
    readonly changes: () => unknown,
    readonly onEnd: () => void,
  ) {}

  /** Sees to it that `onEnd` is called, and does not put off a call that is due. */
  start(): void {
    if (!this.#quiet && !this.#isClosed) this.#quiet = setTimeout(() => this.#end(), this.debounce);
  }

  /** An event has come. It may be about a log file that is written all day. */
  extend(): void {
    if (!this.#quiet?.refresh()) return this.start();
    let before: unknown;
    this.#checks ??= setInterval(
      () => {
        const now = this.changes();
        if (isEqual(before, now)) this.#end();
        before = now;
      },
      Math.max(2 * this.debounce, LEAST_INTERVAL),
    );
  }

  close(): void {
    this.#isClosed = true;
    this.#stop();
  }

  #end(): void {
    this.#stop();
    this.onEnd();
  }

  #stop(): void {
    clearTimeout(this.#quiet);
    clearInterval(this.#checks);
    this.#quiet = this.#checks = undefined;
  }
}
