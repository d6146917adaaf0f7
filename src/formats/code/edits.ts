/** Changes to a text that leave every line where it is. No two may overlap. */
export class Edits {
  readonly #all: [start: number, end: number, put: string][] = [];

  constructor(readonly text: string) {}

  replace(start: number, end: number, put = ''): void {
    this.#all.push([start, end, put]);
  }

  /** Two insertions at one place stand in the order in which they were made. */
  insert(at: number, put: string): void {
    this.replace(at, at, put);
  }

  apply(): string {
    const { text } = this;
    let [made, at] = ['', 0];
    for (const [start, end, put] of this.#all.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
      made += text.slice(at, start) + put + text.slice(start, end).replace(/[^\n]/g, '');
      at = Math.max(at, end);
    }
    return made + text.slice(at);
  }
}
