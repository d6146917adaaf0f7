import type { Layer, Marker } from '../core/layer';
import type { Path } from '../core/paths';
import type { Task } from '../core/task';
import type { PlainObject } from '../core/values';
import type { Resolver } from '../resolve';
import type { Settings } from './settings';
import type { AppliedPreset, Draft, LoadedPlugin } from './stages';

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
  keyPrepared(draft: Draft, path: Path, value: unknown): void;
  /** What the defaults would fill in at `path`. */
  defaultAt(path: Path): unknown;
  /** Gives what user code threw the line of the key or entry at hand. Gives the lines to add to its message. */
  placeThrown(error: unknown, layer: Layer, path: Path, context: string): string;
  /** Hides the values that are secret. */
  readonly mask?: { text(text: string): string; value(value: unknown, path: Path): unknown };
  /** Returns whether to go on without a preset that gave this error. */
  skips(error: unknown): boolean;
}

/** What a loader adds to a call. A single call remembers nothing. */
export interface Recall {
  /** Every question about the file comes through here, so that a loader can tell which files are alike. */
  ask(question: (file: string) => boolean): boolean;
  /** A loader does `work` once for each key. */
  remember<T>(key: string, work: () => Task<T>): Task<T>;
}

/** Lets the command try a section that would not apply. */
export interface Steering {
  /** The walk has come to `layer`, which says `given`. Gives what it should go on with. */
  enter(layer: Layer, given: unknown): unknown;
  /** Whether the section at `at` in `layer` applies whatever the file is. */
  forces(layer: Layer, at: Path): boolean;
}

export interface WaitingPlugins {
  /** Forgets those that a layer's `$replace`, or its `$remove` of the whole key, takes away. */
  drop(markers: readonly Marker[]): void;
  /** Orders and calls them, and puts what they give into the result. */
  call(): Task<void>;
}

/** The state of one call. */
export class Run {
  /** The result so far. It shares nothing with any input, so merges change it in place. */
  readonly result: PlainObject = {};
  /** Made when the first name is met. */
  resolver?: Resolver;
  /** What was applied and loaded so far, to recognise it when it is listed again. */
  readonly appliedPresets = new Map<unknown, AppliedPreset[]>();
  readonly loadedPlugins: LoadedPlugin[] = [];
  /** Under `callLast`, the plugins that have been listed so far. It is made when the first is. */
  waitingPlugins?: WaitingPlugins;
  layerCount = 0;
  observer?: Observer;
  steering?: Steering;
  /** `exConfigSync` lets a validator return a promise and does not wait for it, as ex-config does. */
  abandonsValidators = false;

  constructor(
    readonly settings: Settings,
    /** The file that the config is for, as an absolute path. */
    readonly file: string | undefined,
    readonly recall: Recall = {
      ask: (question) => question(file as string),
      remember: (_, work) => work(),
    },
  ) {}
}
