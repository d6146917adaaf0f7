import { exceeded, MAX_DEPTH, MAX_VALUES } from './limits';
import { isArray, isPlainObject, ownSymbols, setOwn, type PlainObject } from './values';

interface Visit {
  copy: unknown;
  order: number;
}

/** Notices keys on the way, which saves a second walk over every layer. */
export interface KeyWatcher {
  sawDollarKey: boolean;
}

/**
 * Copies plain objects and arrays at every depth, within the limits; all else passes by reference.
 *
 * An object met at two places is copied twice, so that merging into one leaves the other alone.
 * An object on a cycle is copied once, so that its links survive. Tarjan's algorithm for strongly
 * connected components tells the two apart in the same pass.
 */
export function copy<T>(root: T, watcher?: KeyWatcher): T {
  const visits = new Map<object, Visit>();
  const onOpenCycle: Visit[] = [];
  let values = 0;
  /** The order of the earliest unfinished object that the current subtree leads back to. */
  let earliest = Infinity;

  function visit(value: unknown, depth: number): unknown {
    if (++values > MAX_VALUES) exceeded('values');
    if (typeof value !== 'object' || !(isArray(value) || isPlainObject(value))) return value;

    const known = visits.get(value);
    if (known) {
      earliest = Math.min(earliest, known.order);
      return known.copy;
    }
    if (depth > MAX_DEPTH) exceeded('depth');

    const outer = earliest;
    const own = { copy: isArray(value) ? new Array<unknown>(value.length) : {}, order: values };
    visits.set(value, own);
    earliest = Infinity;
    if (isArray(value)) copyItems(value, own.copy as unknown[], depth + 1);
    else copyKeys(value, own.copy, depth + 1);

    if (earliest > own.order) visits.delete(value);
    else if (earliest < own.order) onOpenCycle.push(own);
    else closeCycle(own);
    earliest = Math.min(earliest, outer);
    return own.copy;
  }

  function copyItems(source: unknown[], target: unknown[], depth: number): void {
    for (let index = 0; index < source.length; index++) target[index] = visit(source[index], depth);
  }

  function copyKeys(source: PlainObject, target: PlainObject, depth: number): void {
    for (const key of Object.keys(source)) {
      if (watcher && key[0] === '$') watcher.sawDollarKey = true;
      setOwn(target, key, visit(source[key], depth));
    }
    for (const symbol of ownSymbols(source)) target[symbol] = visit(source[symbol], depth);
  }

  /** A link into a finished cycle does not put the object that holds the link on a cycle. */
  function closeCycle(first: Visit): void {
    const start = onOpenCycle.findLastIndex((member) => member.order < first.order) + 1;
    for (const member of [first, ...onOpenCycle.splice(start)]) member.order = Infinity;
    earliest = Infinity;
  }

  return visit(root, 1) as T;
}
