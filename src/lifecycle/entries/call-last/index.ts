// Under `callLast`, an entry is data until all layers have merged. A tool without it loads none of this.
import { copy } from '../../../core/copy';
import type { Layer, Marker } from '../../../core/layer';
import type { Task } from '../../../core/task';
import { setOwn } from '../../../core/values';
import { keepsItems } from '../../../processors/replay';
import { processorFor } from '../../../processors/rules';
import { PROCESSORS } from '../../../processors/table';
import { callUser } from '../../call-user';
import type { Run, WaitingPlugins } from '../../run';
import type { EntryKind } from '../../settings';
import type { Draft, Entry } from '../../stages';
import { isBare, noteDropped, readEntries } from '../list';
import { callFor, identify, layerOf, readExport } from '../load';
import { useOf } from '../marks';
import { callPlugins } from './calls';
import { Listing, Listings } from './listing';
import { Order, orderOf, type ReadPlugin } from './order';

export { takeOrder } from './order';

class PluginQueue implements WaitingPlugins {
  readonly #listings = new Listings();
  /** Absent once the whole key has been taken away. */
  #list: Listing[] | undefined;
  /** The last layer that has an `$order`. */
  #orderer: Layer | undefined;

  constructor(
    readonly run: Run,
    readonly kind: EntryKind,
  ) {}

  #clear(): void {
    for (const listing of this.#list ?? []) listing.isGone = true;
    this.#list = undefined;
  }

  drop(markers: readonly Marker[]): void {
    const { key } = this.kind;
    const takesAll = (it: Marker) =>
      it.action === 'replace'
        ? it.path.length === 0 || (it.path.length === 1 && it.path[0] === key)
        : it.path.length === 0 && it.items.includes(key);
    if (!markers.some(takesAll)) return;
    this.#clear();
    this.#orderer = undefined;
  }

  /** The plugins key of one layer. */
  *list(draft: Draft, listed: unknown): Task<void> {
    const { run, kind } = this;
    const processor = processorFor(run.settings, draft.layer, kind.key);
    const isAdding = draft.markers.some(
      ({ action, path }) => action === 'remove' && path.join() === kind.key,
    );
    if (typeof processor === 'string' && !keepsItems(PROCESSORS[processor], []) && !isAdding)
      this.#clear();
    if (orderOf(draft.layer)) this.#orderer = draft.layer;

    const added: Listing[] = [];
    for (const entry of readEntries(run, draft, kind, listed))
      added.push(...(yield* entry.isTurnedOff ? this.#turnOff(entry) : this.#add(entry)));
    const inherited = this.#list ?? [];
    this.#list = processor === 'arrayConcat' ? added.concat(inherited) : inherited.concat(added);
  }

  *#find(entry: Entry) {
    const identity = yield* identify(this.run, entry);
    const marks = yield* this.#listings.marksOf(identity, !entry.isTurnedOff);
    const same = this.#listings.with(marks);
    return { identity, marks, same, match: same.find(({ last }) => last.label === entry.label) };
  }

  #noteRemoval({ name, path, draft }: Entry, same: Listing[], match: Listing | undefined): void {
    const earlier = match?.uses.at(-1);
    const labels = same.flatMap(({ last }) => (last.isTurnedOff ? [] : (last.label ?? [])));
    const filepath = earlier?.filepath;
    draft.plugins.push({ name, path, action: 'remove', filepath, earlier, labels });
  }

  *remove(entry: Entry): Task<void> {
    const { same, match } = yield* this.#find(entry);
    this.#noteRemoval(entry, same, match);
    if (match) match.isGone = true;
  }

  /** As in Babel, a plugin that is turned off keeps its place, in case it is listed again. */
  *#turnOff(entry: Entry): Task<Listing[]> {
    const { identity, marks, same, match } = yield* this.#find(entry);
    this.#noteRemoval(entry, same, match);
    const listing = match ?? new Listing(identity);
    this.#listings.mark(listing, marks);
    listing.entries = [entry];
    listing.uses = [];
    return match ? [] : [listing];
  }

  /** Gives the listing if it is new. One that is listed again keeps its place. */
  *#add(entry: Entry): Task<Listing[]> {
    const { identity, marks, match } = yield* this.#find(entry);
    const listing = match ?? new Listing(identity);
    const isInUse = match !== undefined && !match.last.isTurnedOff;
    if (identity.found) listing.identity = identity;
    if (!isInUse) listing.entries = [];
    listing.options = isInUse ? yield* this.#joined(match, entry) : entry.options;
    this.#listings.mark(listing, marks);

    const use = {
      ...useOf(this.run, entry, listing.identity.found),
      action: isInUse ? ('replace' as const) : ('add' as const),
      earlier: listing.uses.at(-1),
      options: { given: entry.options, inForce: listing.options },
    };
    listing.entries.push(entry);
    listing.uses.push(use);
    entry.draft.plugins.push(use);
    return match ? [] : [listing];
  }

  *#joined({ last, options }: Listing, entry: Entry): Task<unknown> {
    const { mergeOptions } = this.kind;
    if (!mergeOptions) {
      noteDropped(this.run, last, entry);
      return entry.options;
    }
    if (isBare(entry)) return options;
    const [earlier, later] = [copy(options), copy(entry.options)];
    if (mergeOptions === true) return PROCESSORS.overlay(earlier, later);
    return yield* callUser(callFor(this.run, entry, 'The option mergeOptions'), () =>
      mergeOptions(earlier, later),
    );
  }

  *#read(listing: Listing): Task<ReadPlugin> {
    const located = listing.identity.found ?? listing.identity.notFound();
    const layer = layerOf(listing.last, located);
    return {
      listing,
      located,
      layer,
      document: yield* readExport(this.run, listing.last, layer, located),
    };
  }

  *call(): Task<void> {
    const { run } = this;
    if (!this.#list) return;
    const plugins: ReadPlugin[] = [];
    for (const listing of this.#list)
      if (!listing.isGone && !listing.last.isTurnedOff) plugins.push(yield* this.#read(listing));

    const order = new Order(run, this.#listings, plugins);
    for (const plugin of plugins) yield* order.heedPlugin(plugin);
    const [any] = this.#list;
    if (this.#orderer && any) yield* order.heedUser(this.#orderer, any.last);
    const sorted = order.sorted();

    const values = yield* callPlugins(run, sorted);
    sorted.forEach(({ listing }, index) => {
      for (const use of listing.uses) Object.assign(use, { value: values[index], rank: index });
    });
    setOwn(run.result, this.kind.key, values);
  }
}

const queueOf = (run: Run, kind: EntryKind) =>
  (run.waitingPlugins ??= new PluginQueue(run, kind)) as PluginQueue;

export function listPlugins(run: Run, draft: Draft, kind: EntryKind, listed: unknown): Task<void> {
  return queueOf(run, kind).list(draft, listed);
}

export function* removePlugins(
  run: Run,
  draft: Draft,
  kind: EntryKind,
  items: readonly unknown[],
): Task<void> {
  const ids = items.filter(
    (item) => typeof item === 'string' || (kind.inline && !Array.isArray(item)),
  );
  for (const entry of readEntries(run, draft, kind, ids))
    yield* queueOf(run, kind).remove({ ...entry, path: [kind.key], isTurnedOff: true });
}
