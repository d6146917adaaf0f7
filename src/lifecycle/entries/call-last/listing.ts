// The plugins that have been listed so far, each as data, and the way to find one again.
import type { PluginUse } from '../../../core/layer';
import type { Task } from '../../../core/task';
import { isEqual } from '../../../core/values';
import type { Entry } from '../../stages';
import type { Identity } from '../load';
import { type Mark, marksOf } from '../marks';

/** One plugin, and each entry that has listed it. */
export class Listing {
  entries: Entry[] = [];
  uses: PluginUse[] = [];
  options: unknown;
  /** It has been removed, or replaced with its whole list. */
  isGone = false;

  /** `identity` is that of the last entry whose file was found, if any was. */
  constructor(public identity: Identity) {}

  get last(): Entry {
    return this.entries.at(-1) as Entry;
  }
}

export class Listings {
  readonly #byMark = new Map<Mark, Set<Listing>>();
  readonly #inlineFolders = new Set<string>();
  /** Each layer has its own copy of an inline object, so one that is equal to an earlier one stands for that. */
  readonly #inlineObjects: unknown[] = [];

  /** `isUsed` says that the entry's file is going to be read in any case. */
  *marksOf(identity: Identity, isUsed: boolean): Task<Mark[]> {
    const marks = yield* marksOf(identity, this.#inlineFolders, isUsed);
    const { entry, found } = identity;
    const exported = found?.document?.value;
    if (typeof entry.target === 'string') return marks;
    this.#inlineFolders.add(entry.layer.dirname);
    if (typeof exported !== 'object') return marks;
    const earlier = this.#inlineObjects.find((it) => isEqual(it, exported));
    if (earlier === undefined) this.#inlineObjects.push(exported);
    return earlier === undefined ? marks : [...marks, earlier];
  }

  /** Those that have one of the marks, under any label. */
  with(marks: Mark[]): Listing[] {
    const all = marks.flatMap((mark) => [...(this.#byMark.get(mark) ?? [])]);
    return [...new Set(all)].filter(({ isGone }) => !isGone);
  }

  mark(listing: Listing, marks: Mark[]): void {
    for (const mark of marks)
      this.#byMark.set(mark, (this.#byMark.get(mark) ?? new Set()).add(listing));
  }
}
