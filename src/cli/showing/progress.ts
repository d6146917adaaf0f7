const QUIET_FOR = 1000;
const INTERVAL = 100;

/** On a terminal, shows on stderr how far work has come, once the command has run for a second. */
export class Progress {
  #done = 0;
  #shownAt: number | undefined;

  constructor(
    readonly title: string,
    readonly total?: number,
  ) {}

  step(): void {
    this.#done++;
    const now = performance.now();
    if (!process.stderr.isTTY || now < QUIET_FOR || now < (this.#shownAt ?? 0) + INTERVAL) return;
    this.#shownAt = now;
    const count = [this.#done, this.total]
      .flatMap((it) => it?.toLocaleString('en') ?? [])
      .join(' of ');
    process.stderr.write(`\r${this.title}: ${count}\x1b[K`);
  }

  end(): void {
    if (this.#shownAt !== undefined) process.stderr.write('\r\x1b[K');
  }
}
