import type { Layer } from '../core/layer';
import type { Task } from '../core/task';
import type { PlainObject } from '../core/values';
import type { Document } from '../formats/document';
import type { Resolver } from '../resolve';
import type { Draft } from './draft';
import type { LoadedPlugin } from './entries/plugins';
import { readDocument, type ReadOptions } from './read-file';
import type { Settings } from './settings';

/** Watches the walk from outside. The loader is one. */
export interface Observer {
  /** Gathers the files that are read. */
  readonly files: Set<string>;
  /** No hook has seen the draft yet. `given` is what it was copied from. */
  admitted(draft: Draft, given: unknown): void;
  /** The layer's preprocessor and validator have run. */
  prepared(draft: Draft): void;
  /** Its presets are in, and its keys come next. */
  folding(draft: Draft): void;
  keyPrepared(draft: Draft, key: string, value: unknown): void;
  /** Returns whether to go on without a preset that gave this error. */
  skips(error: unknown): boolean;
}

/** The state of one call. */
export class Run {
  /** The result so far. It shares nothing with any input, so merges change it in place. */
  readonly result: PlainObject = {};
  /** Made when the first name is met. */
  resolver?: Resolver;
  /** What was applied and loaded so far, to recognise it when it is listed again. */
  readonly appliedPresets = new Map<unknown, Layer[]>();
  readonly loadedPlugins: LoadedPlugin[] = [];
  layerCount = 0;
  observer?: Observer;

  constructor(readonly settings: Settings) {}

  read(filepath: string, options: ReadOptions): Task<Document> {
    this.observer?.files.add(filepath);
    return readDocument(filepath, this.settings, options);
  }
}
