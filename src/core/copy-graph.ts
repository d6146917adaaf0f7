import { exceeded, MAX_DEPTH, MAX_VALUES } from './limits';
import {
  isArray,
  isContainer,
  keepModuleMark,
  onCycle,
  ownSymbols,
  setOwn,
  withSymbols,
  type PlainObject,
} from './values';

/**
 * The careful copy, for a value that may have cycles or symbol keys, or pass a limit.
 *
 * An object met at two places is copied twice, so that merging into one leaves the other alone.
 * An object on a cycle is copied once, so that its links survive. Tarjan's algorithm for strongly
 * connected components tells the two apart in the same pass.
 */
export function copyGraph<T>(root: T): T {
  return new Copier().visit(root) as T;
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

  visit(value: unknown): unknown {
    if (++this.values > MAX_VALUES) exceeded('values');
    if (!isContainer(value)) return value;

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
    const target = (isArray(value) ? new Array<unknown>(value.length) : {}) as PlainObject;
    this.targets.push(target);
    this.fill(value, target);
    keepModuleMark(value, target);
    if (ownSymbols(value).length > 0) withSymbols.add(target);
    this.sources.pop();
    this.targets.pop();

    if (this.reaches <= depth) this.keep(value, target, depth, firstOpen);
    this.reaches = Math.min(this.reaches, outer);
    return target;
  }

  fill(source: PlainObject, target: PlainObject): void {
    const keys = isArray(source) ? source.keys() : [...Object.keys(source), ...ownSymbols(source)];
    for (const key of keys) setOwn(target, key, this.visit(source[key]));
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
