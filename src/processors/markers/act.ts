import type { Layer, Marker } from '../../core/layer';
import { getAt, nest, type Path } from '../../core/paths';
import { ValueSet } from '../../core/value-set';
import {
  getOwn,
  isArray,
  isContainer,
  isPlainObject,
  setOwn,
  type PlainObject,
} from '../../core/values';
import type { Combine } from '../combine';
import { keepsAt, keepsItems, mergesInTurn } from '../replay';
import { processorsAlong, type Meeting, type Rules } from '../rules';

/**
 * Lets `marker` act on `config`, in place. With `keepsPlace`, a replaced key stays as `undefined`,
 * so that its new value takes its place in the order of keys.
 */
export function applyMarker(config: PlainObject, marker: Marker, keepsPlace = false): void {
  const { path } = marker;
  const key = path.at(-1);
  const parent = getAt(config, path.slice(0, -1));
  const inherited = getAt(config, path);
  // Inside a list item nothing is inherited.
  if (inherited === undefined || path.some((step) => typeof step === 'number')) return;
  if (!isPlainObject(parent)) return;

  if (marker.action === 'replace') {
    if (key === undefined) for (const name of Object.keys(config)) delete config[name];
    else if (keepsPlace) setOwn(parent, key, undefined);
    else delete parent[key];
  } else if (isPlainObject(inherited)) {
    for (const item of marker.items) if (!isContainer(item)) delete inherited[String(item)];
  } else if (isArray(inherited) && key !== undefined) {
    const unwanted = new ValueSet(marker.items);
    setOwn(
      parent,
      key,
      inherited.filter((item) => !unwanted.has(item)),
    );
  }
}

/** Those of `items` that a `$remove` at `path` would not find in `config`. */
export function missingFrom(config: unknown, path: Path, items: readonly unknown[]): unknown[] {
  const inherited = path.some((step) => typeof step === 'number') ? undefined : getAt(config, path);
  if (isArray(inherited)) {
    const present = new ValueSet(inherited);
    return items.filter((item) => !present.has(item));
  }
  return items.filter((item) => isContainer(item) || getOwn(inherited, String(item)) === undefined);
}

/** Moves the items of `left`, or its keys that `own` does not set, to the front of `own`. */
function moveInFront(left: unknown, own: unknown): void {
  if (isArray(left) && isArray(own)) {
    for (const item of [...left.splice(0), ...own.splice(0)]) own.push(item);
  } else if (isPlainObject(left) && isPlainObject(own)) {
    const both = Object.entries({ ...left, ...own });
    for (const [key] of both) delete (Object.hasOwn(own, key) ? own : left)[key];
    for (const [key, value] of both) setOwn(own, key, value);
  }
}

/** The markers of one layer, as they act on the result before its keys are merged. */
export class ActedMarkers {
  /** Each under the JSON of its own path, and of each path above it. */
  readonly #byPath = new Map<string, Marker[]>();

  constructor(
    readonly merge: {
      result: PlainObject;
      rules: Rules;
      layer: Layer;
      copyIfLent(key: string): boolean;
    },
  ) {}

  act(markers: readonly Marker[]): void {
    const isPlain = new Map<unknown, boolean>();
    for (const marker of markers) {
      marker.path = this.#withoutTurns(marker.path);
      marker.path.forEach((_, depth) => {
        const above = JSON.stringify(marker.path.slice(0, depth + 1));
        if (!this.#byPath.get(above)?.push(marker)) this.#byPath.set(above, [marker]);
      });
      const [key] = marker.path;
      if (typeof key === 'string' && !isPlain.has(key))
        isPlain.set(key, !this.merge.copyIfLent(key));
      if (marker.action === 'remove')
        marker.missed = missingFrom(this.merge.result, marker.path, marker.items);
      applyMarker(this.merge.result, marker, isPlain.get(key) && marker.path.length > 1);
    }
  }

  actedOn(path: Path): boolean {
    return this.#from(path).some((marker) => marker.path.length === path.length);
  }

  /**
   * Moves what each `$remove` left from `current` into `value`, so that a processor that replaces
   * keeps it too. `combine` is absent for a custom processor.
   */
  keepRemainders({ path, current, value }: Meeting, combine?: Combine): void {
    for (const marker of this.#from(path)) {
      if (marker.action !== 'remove' || marker.path.some((step) => typeof step === 'number'))
        continue;
      const below = marker.path.slice(path.length);
      const left = getAt(current, below);
      if (marker.adds) {
        const keeps =
          combine &&
          (isArray(left)
            ? keepsItems(combine, below)
            : keepsAt(combine, [...below, 0], nest(below, {})));
        if (!keeps) moveInFront(left, getAt(value, below));
        continue;
      }
      const key = below.at(-1);
      const [from, to] = [current, value].map((side) => getAt(side, below.slice(0, -1)));
      if (key === undefined || left === undefined || !isPlainObject(from) || !isPlainObject(to))
        continue;
      setOwn(to, key, left);
      delete from[key];
    }
  }

  /** The markers at `path` and below it. */
  #from(path: Path): Marker[] {
    return this.#byPath.get(JSON.stringify(path)) ?? [];
  }

  /** The objects of a list that merges in turn all meet one object, so their indexes lead nowhere. */
  #withoutTurns(written: Path): Path {
    return written.reduce<Path>((path, key) => {
      if (typeof key !== 'number') return [...path, key];
      const combine = processorsAlong(this.merge.rules, this.merge.layer, path).at(-1);
      const current = getAt(this.merge.result, path) ?? null;
      return typeof combine === 'function' && mergesInTurn(combine, current)
        ? path
        : [...path, key];
    }, []);
  }
}
