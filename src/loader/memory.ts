import { pause, type Task } from '../core/task';

/** Work that is under way, which other calls can wait for. */
export class UnderWay {
  end!: () => void;
  readonly #ended = new Promise<void>((resolve) => (this.end = resolve));

  /** Returns whether it waited. The sync API cannot, and does the work again itself. */
  wait(): Task<boolean> {
    return pause(
      '',
      () => this.#ended.then(() => true),
      () => false,
    );
  }
}

/** The outcome of each piece of work that has succeeded, by its key. */
export class Memory {
  readonly #done = new Map<string, unknown>();
  readonly #underWay = new Map<string, UnderWay>();

  /** Does `work` unless it has been done. If it does, it adds `key` to `learnt`. */
  *once<T>(key: string, work: () => Task<T>, learnt: string[]): Task<T> {
    if (this.#done.has(key)) return this.#done.get(key) as T;
    for (let other; (other = this.#underWay.get(key)) && (yield* other.wait()););
    if (this.#done.has(key)) return this.#done.get(key) as T;

    const own = new UnderWay();
    this.#underWay.set(key, own);
    try {
      const value = yield* work();
      // A sync call may have overtaken this one.
      if (!this.#done.has(key)) this.#done.set(key, value);
      learnt.push(key);
      return this.#done.get(key) as T;
    } finally {
      if (this.#underWay.get(key) === own) this.#underWay.delete(key);
      own.end();
    }
  }

  forget(keys: readonly string[]): void {
    for (const key of keys) this.#done.delete(key);
  }
}
