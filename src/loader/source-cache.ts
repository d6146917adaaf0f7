import { dirname } from 'node:path';
import type { KnownKey } from '../core/known-key';
import { searchFolderOf } from '../core/target';
import { now, type Task } from '../core/task';
import { isEqual } from '../core/values';
import { createContext, type Notes } from '../load/context';
import type { Load } from '../load/plan';
import { readSource } from '../sources/read-source';
import type { OwnSource, Source, SourceLayer } from '../sources/source';

/** What one source gave. */
interface SourceResult extends Notes {
  layers: SourceLayer[];
  /** For a source that searches from the file's folder: a value that folders share if they fare alike. */
  answer?: unknown;
  /** It asked for the known keys, so it may give something else over other layers. */
  dependsOnKnown: boolean;
}

/** Reads each source once, or once for each folder if it searches. It watches what a source asks for. */
export class SourceCache {
  /** The answer of each searching source, for each folder so far. */
  readonly #answers = new Map<Source, Map<string, unknown>>();
  readonly #shortcuts = new Map<Source, ((folder: string) => boolean) | undefined>();
  /** The different things that searches have found, by their files. */
  readonly #found = new Map<string, unknown[]>();

  known(source: Source, folder: string): unknown {
    return this.#answers.get(source)?.get(folder);
  }

  /** The answer for a new folder. One that holds no config takes its parent's, so `search` is seldom needed. */
  *learn(source: Source, start: string, search: () => Task<{ answer?: unknown }>): Task<unknown> {
    const passesThrough = this.#shortcuts.get(source);
    const alike = [start];
    let answer: unknown;
    for (
      let folder = start;
      answer === undefined && dirname(folder) !== folder && passesThrough?.(folder);
    ) {
      folder = dirname(folder);
      alike.push(folder);
      answer = this.known(source, folder);
    }
    answer ??= (yield* search()).answer;
    for (const folder of alike) this.#answers.get(source)?.set(folder, answer);
    return answer;
  }

  forgetFolders(): void {
    for (const folders of this.#answers.values()) folders.clear();
  }

  *read(load: Load, source: Source, known: KnownKey): Task<SourceResult> {
    const { file } = load.run;
    const folder = file === undefined ? undefined : searchFolderOf(file);
    let own: SourceResult | undefined;
    const readNow = function* (this: SourceCache) {
      return (own = yield* this.#readNow(load, source, known, folder));
    }.bind(this);

    const key = `source\0${load.sources.indexOf(source)}\0${folder === undefined}`;
    let reading = yield* load.run.recall.remember(key, readNow);
    if (reading.answer !== undefined) {
      const first = own;
      reading = yield* load.run.recall.remember(`${key}\0${folder}`, () =>
        first ? now(() => first) : readNow(),
      );
      const folders = this.#answers.get(source) ?? new Map<string, unknown>();
      this.#answers.set(source, folders.set(folder as string, reading.answer));
    }
    return reading.dependsOnKnown && reading !== own ? yield* readNow() : reading;
  }

  *#readNow(
    load: Load,
    source: OwnSource,
    known: KnownKey,
    folder: string | undefined,
  ): Task<SourceResult> {
    const notes: Notes = { files: new Set(), errors: [] };
    const context = createContext(load, notes);
    if (!this.#shortcuts.has(source)) this.#shortcuts.set(source, source.passesThrough?.(context));

    // A tool's own source does not say what it depends on, so we see what it asks for.
    const asked = new Set<'known' | 'searchDir'>();
    for (const [name, value] of [
      ['known', known],
      ['searchDir', folder],
    ] as const) {
      Object.defineProperty(context, name, {
        get() {
          asked.add(name);
          return value;
        },
      });
    }
    const layers = yield* readSource(source, context);
    const reading: SourceResult = { ...notes, layers, dependsOnKnown: asked.has('known') };
    if (asked.has('searchDir') && folder !== undefined)
      reading.answer = reading.dependsOnKnown ? folder : this.#intern(reading);
    return reading;
  }

  #intern({ layers, files, errors }: SourceResult): unknown {
    const key = [...files, '', ...errors.map(({ filepath }) => filepath)].join('\0');
    const found = layers.map(({ value, filepath, name }) => ({ value, filepath, name }));
    const others = this.#found.get(key) ?? [];
    const same = others.find((other) => isEqual(other, found));
    if (!same) this.#found.set(key, [...others, found]);
    return same ?? found;
  }
}
