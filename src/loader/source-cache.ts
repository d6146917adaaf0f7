import type { KnownKey } from '../core/known-key';
import { searchFolderOf } from '../core/target';
import { now, type Task } from '../core/task';
import { isEqual } from '../core/values';
import { createContext, type Notes } from '../load/context';
import type { Load } from '../load/plan';
import { readSource } from '../sources/read-source';
import type { Source, SourceLayer } from '../sources/source';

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
  /** The different things that searches have found, by their files. */
  readonly #found = new Map<string, unknown[]>();

  known(source: Source, folder: string): unknown {
    return this.#answers.get(source)?.get(folder);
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
    source: Source,
    known: KnownKey,
    folder: string | undefined,
  ): Task<SourceResult> {
    const reading: SourceResult = {
      layers: [],
      files: new Set(),
      errors: [],
      dependsOnKnown: false,
    };
    let searches = false;
    const context = Object.defineProperties(createContext(load, reading), {
      known: { get: () => ((reading.dependsOnKnown = true), known) },
      searchDir: { get: () => ((searches = true), folder) },
    });
    reading.layers = yield* readSource(source, context);
    if (searches && folder !== undefined)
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
