// The order of the plugins: what each says in its `ordering`, and what the user says in `$order`.
import { dirname } from 'node:path';
import { fail } from '../../../core/errors';
import { INLINE, type Layer, whereabouts } from '../../../core/layer';
import type { Task } from '../../../core/task';
import {
  getOwn,
  isArray,
  isObject,
  isPlainObject,
  kindOf,
  type PlainObject,
} from '../../../core/values';
import { type Document, offeredBy } from '../../../formats/document';
import type { Run } from '../../run';
import type { Entry, Located } from '../../stages';
import { identify } from '../load';
import type { Listing, Listings } from './listing';
import { type Constraint, sortStably } from './sort';

/** A plugin whose export has been read. */
export interface ReadPlugin {
  listing: Listing;
  located: Located;
  layer: Layer;
  document: Document;
}

/** Who asks for a constraint, and where that can be changed. */
interface Why {
  asker: string;
  where: ReturnType<typeof whereabouts>;
  isOfUser?: boolean;
}

const OTHERS = '...';
const ordersByLayer = new WeakMap<Layer, unknown[]>();

export const orderOf = (layer: Layer) => ordersByLayer.get(layer);

/** Takes `$order` out of a layer's own copy. What is left of the key adds its plugins, if only none. */
export function takeOrder(layer: Layer, value: PlainObject, key: string): void {
  const plugins = getOwn(isPlainObject(value.$replace) ? value.$replace : value, key);
  if (!isPlainObject(plugins) || !Object.hasOwn(plugins, '$order')) return;
  const { $order } = plugins;
  const isId = (it: unknown) => typeof it === 'string' || typeof it === 'function' || isObject(it);
  const where = () => whereabouts(layer, [key, '$order']);
  if (!isArray($order) || !$order.every((it) => isId(it) && !isArray(it)))
    fail(
      'INVALID_MARKER',
      `At "${key}", $order must be a list of names, but it is ${isArray($order) ? 'a list of more than that' : kindOf($order)}.`,
      where(),
    );
  if ($order.indexOf(OTHERS) !== $order.lastIndexOf(OTHERS))
    fail('INVALID_MARKER', `At "${key}", $order may have "${OTHERS}" only once.`, where());
  ordersByLayer.set(layer, $order);
  delete plugins.$order;
  if (!Object.hasOwn(plugins, '$replace')) plugins.$add ??= [];
}

function nameOf({ listing: { last }, document }: ReadPlugin): string {
  const own: unknown =
    last.name === INLINE && Reflect.get(Object(document.value) as object, 'name');
  return typeof own === 'string' && own !== '' ? own : last.name;
}

const shown = (plugin: ReadPlugin) => {
  const { label } = plugin.listing.last;
  return label === undefined ? `"${nameOf(plugin)}"` : `"${nameOf(plugin)}" (${label})`;
};

export class Order {
  readonly #constraints: Constraint<ReadPlugin, Why>[] = [];
  readonly #byListing: Map<Listing, ReadPlugin>;
  /** An id that leads to no plugin may still be what one is listed as, or what an inline one calls itself. */
  readonly #byName = new Map<string, ReadPlugin[]>();

  constructor(
    readonly run: Run,
    readonly listings: Listings,
    readonly plugins: ReadPlugin[],
  ) {
    this.#byListing = new Map(plugins.map((it) => [it.listing, it]));
    for (const plugin of plugins)
      for (const name of new Set([nameOf(plugin), plugin.listing.last.label ?? INLINE]))
        if (name !== INLINE) this.#byName.set(name, [...(this.#byName.get(name) ?? []), plugin]);
  }

  /** The plugins that an id stands for, seen from the folder of a layer: one for each label. */
  *#find(target: Entry['target'], like: Entry, layer: Layer): Task<ReadPlugin[]> {
    const identity = yield* identify(this.run, { ...like, layer, target, answer: undefined });
    const found = this.listings.with(yield* this.listings.marksOf(identity, false));
    const byName = typeof target === 'string' ? this.#byName.get(target) : undefined;
    return found.length > 0 ? found.flatMap((it) => this.#byListing.get(it) ?? []) : (byName ?? []);
  }

  #demand(firsts: ReadPlugin[], thens: ReadPlugin[], why: Why): void {
    for (const first of firsts)
      for (const then of thens) if (first !== then) this.#constraints.push({ first, then, why });
  }

  /** What a plugin says of its own place. */
  *heedPlugin(plugin: ReadPlugin): Task<void> {
    const ordering = offeredBy(plugin.document, 'ordering');
    if (ordering === undefined) return;
    const { last } = plugin.listing;
    const { filepath } = plugin.located;
    const why = { asker: `the plugin ${shown(plugin)}`, where: whereabouts(last.layer, last.path) };
    const isValid = ([key, ids]: [string, unknown]) =>
      /^(?:before|after|requires)$/.test(key) &&
      (ids === undefined || (isArray(ids) && ids.every((it) => typeof it === 'string')));
    if (!isPlainObject(ordering) || !Object.entries(ordering).every(isValid))
      fail(
        'INVALID_EXPORT',
        `The "ordering" of ${why.asker} must be { before, after, requires }, each a list of ids.`,
        why.where,
      );

    // Its ids resolve from its own folder.
    const layer = filepath ? { ...last.layer, dirname: dirname(filepath) } : last.layer;
    for (const [key, ids] of Object.entries(ordering as Record<string, string[] | undefined>)) {
      for (const id of ids ?? []) {
        const others = yield* this.#find(id, last, layer);
        if (key === 'requires' && others.length === 0)
          fail(
            'INVALID_ENTRY',
            `The plugin ${shown(plugin)} requires the plugin "${id}", which is not listed, or is turned off. Add it to "${last.kind.key}".`,
            why.where,
          );
        if (key === 'before') this.#demand([plugin], others, why);
        else this.#demand(others, [plugin], why);
      }
    }
  }

  /** What the last `$order` says. `like` is any entry of the plugins key. */
  *heedUser(layer: Layer, like: Entry): Task<void> {
    const why = {
      asker: '$order',
      where: whereabouts(layer, [like.kind.key, '$order']),
      isOfUser: true,
    };
    const steps: (ReadPlugin[] | typeof OTHERS)[] = [];
    for (const [index, id] of (orderOf(layer) ?? []).entries()) {
      const found = id === OTHERS ? OTHERS : yield* this.#find(id as Entry['target'], like, layer);
      if (found.length > 0) steps.push(found);
      else (layer.unordered ??= []).push({ index, name: typeof id === 'string' ? id : INLINE });
    }
    const named = new Set(steps.flat());
    const others = this.plugins.filter((it) => !named.has(it));
    const groups = steps.map((it) => (it === OTHERS ? others : it)).filter((it) => it.length > 0);
    groups.forEach((group, index) => this.#demand(groups[index - 1] ?? [], group, why));
  }

  sorted(): ReadPlugin[] {
    const outcome = sortStably(this.plugins, this.#constraints);
    if ('sorted' in outcome) return outcome.sorted;
    const { circle } = outcome;
    const lines = circle.map(
      ({ first, then, why }) => `  - ${shown(first)} before ${shown(then)}, as ${why.asker} asks`,
    );
    const blamed = circle.find(({ why }) => why.isOfUser) ?? circle[0];
    fail(
      'INVALID_ENTRY',
      ['The plugins cannot be ordered, as these go in a circle:', ...lines].join('\n'),
      blamed?.why.where,
    );
  }
}
