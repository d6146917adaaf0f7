import { exceeded, MAX_DEPTH, MAX_VALUES } from './limits';
import { isArray, isPlainObject, ownSymbols, setOwn, type PlainObject } from './values';

/** Notices keys on the way, which saves a second walk over every layer. */
export interface KeyWatcher {
  sawDollarKey: boolean;
}

/** The copies that are on a cycle. Whoever walks a copy needs to watch only these. */
export const onCycle = new WeakSet<object>();

/** From this many keys, V8 fills a hash table faster than it derives a new shape for each key. */
const WIDE = 20;

/**
 * Copies plain objects and arrays at every depth, within the limits; all else passes by reference.
 *
 * An object met at two places is copied twice, so that merging into one leaves the other alone.
 * An object on a cycle is copied once, so that its links survive. Tarjan's algorithm for strongly
 * connected components tells the two apart in the same pass.
 */
export function copy<T>(root: T, watcher?: KeyWatcher): T {
  return new Copier(watcher).visit(root) as T;
}

class Copier {
  values = 0;
  /** The objects being copied, outermost first, and their copies. */
  readonly sources: object[] = [];
  readonly targets: object[] = [];
  /** The depth of the outermost of `sources` that the current object leads back to. */
  reaches = Infinity;
  /** Finished objects that are on a cycle; and of those, the ones whose cycle is still open. */
  cyclic: Map<object, { target: object; reaches: number }> | undefined;
  readonly open: { reaches: number }[] = [];

  constructor(readonly watcher?: KeyWatcher) {}

  visit(value: unknown): unknown {
    if (++this.values > MAX_VALUES) exceeded('values');
    if (typeof value !== 'object' || !(isArray(value) || isPlainObject(value))) return value;

    const above = this.sources.indexOf(value);
    const known =
      above === -1 ? this.cyclic?.get(value) : { target: this.targets[above], reaches: above };
    if (known) {
      this.reaches = Math.min(this.reaches, known.reaches);
      return known.target;
    }

    const depth = this.sources.length;
    if (depth === MAX_DEPTH) exceeded('depth');
    const outer = this.reaches;
    const firstOpen = this.open.length;
    this.reaches = Infinity;
    this.sources.push(value);
    const target = isArray(value) ? this.copyItems(value) : this.copyKeys(value);
    this.sources.pop();
    this.targets.pop();

    if (this.reaches <= depth) this.keep(value, target, depth, firstOpen);
    this.reaches = Math.min(this.reaches, outer);
    return target;
  }

  copyItems(source: unknown[]): object {
    const target = new Array<unknown>(source.length);
    this.targets.push(target);
    for (let index = 0; index < source.length; index++) target[index] = this.visit(source[index]);
    return target;
  }

  copyKeys(source: PlainObject): object {
    const keys = Object.keys(source);
    const target = (
      keys.length < WIDE ? {} : Object.setPrototypeOf(Object.create(null), Object.prototype)
    ) as PlainObject;
    this.targets.push(target);
    // Most calls end before V8 optimises this loop, so it makes no call for a scalar.
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index] as string;
      let value = source[key];
      if (typeof value === 'object') value = this.visit(value);
      else if (++this.values > MAX_VALUES) exceeded('values');
      if (key[0] === '$' && this.watcher) this.watcher.sawDollarKey = true;
      if (key === '__proto__') setOwn(target, key, value);
      else target[key] = value;
    }
    const symbols = ownSymbols(source);
    if (symbols.length > 0)
      for (const symbol of symbols) target[symbol] = this.visit(source[symbol]);
    return target;
  }

  /** Remembers an object on a cycle. A link into a closed cycle puts nothing more on a cycle. */
  keep(source: object, target: object, depth: number, firstOpen: number): void {
    const isClosed = this.reaches === depth;
    if (isClosed) this.reaches = Infinity;
    const entry = { target, reaches: this.reaches };
    onCycle.add(target);
    (this.cyclic ??= new Map()).set(source, entry);
    this.open.push(entry);
    for (const member of this.open.slice(firstOpen)) member.reaches = this.reaches;
    if (isClosed) this.open.length = firstOpen;
  }
}
