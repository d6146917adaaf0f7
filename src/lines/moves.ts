// A hook may move values about. A value then has the line where it was written, or none.
import type { Layer } from '../core/layer';
import { getAt, type Path } from '../core/paths';
import { getOwn, isArray, isContainer, isEqual, isObject, isPlainObject } from '../core/values';

/** Each value inside `value`, with its path. */
export function* placesOf(
  value: unknown,
  path: Path = [],
  seen = new Set<unknown>(),
): Generator<[Path, unknown]> {
  if (!isContainer(value) || seen.has(value)) return;
  seen.add(value);
  for (const key of Object.keys(value)) {
    const at = [...path, isArray(value) ? Number(key) : key];
    // A getter may load more code, or print a warning.
    const inner: unknown = Object.getOwnPropertyDescriptor(value, key)?.value;
    yield [at, inner];
    yield* placesOf(inner, at, seen);
  }
}

const hasKeys = (value: unknown) => isPlainObject(value) && Object.keys(value).length > 0;

/** What a hook did to one value. */
class Moves {
  #left: [Path, unknown][] | undefined;
  readonly #sources = new Map<string, Path | undefined>();

  constructor(
    readonly before: unknown,
    readonly after: unknown,
  ) {}

  /** Where the value at `path` in `after` was in `before`, if that is beyond doubt. */
  writtenAt(path: Path): Path | undefined {
    const { before, after } = this;
    // A path that leads to nothing is a marker's, and is as its author wrote it.
    if (getAt(after, path) === undefined) return path;
    const shifted = path.findLastIndex((_, depth) => {
      const [old, list] = [before, after].map((side) => getAt(side, path.slice(0, depth)));
      return isArray(list) && (!isArray(old) || old.length !== list.length);
    });
    // In a list whose items have shifted, a part of an item may be equal by chance. So the item is found first.
    const value = getAt(after, path);
    const item = shifted === -1 ? undefined : this.#sameItem(path.slice(0, shifted + 1));
    const there = item ? [...item, ...path.slice(shifted + 1)] : path;
    if ((item ?? shifted === -1) && isEqual(value, getAt(before, there))) return there;
    if (item && getAt(before, there) !== undefined) return there;

    for (let depth = 1; depth <= path.length; depth++) {
      const source = this.#sourceOf(path.slice(0, depth));
      if (source) return [...source, ...path.slice(depth)];
    }
    // What is left is a value that was changed where it stands.
    return getAt(before, path) === undefined || shifted !== -1 ? undefined : path;
  }

  /** Where the item at `path` was in its list: the one that it has most in common with, if only one has. */
  #sameItem(path: Path): Path | undefined {
    const key = `item ${JSON.stringify(path)}`;
    if (this.#sources.has(key)) return this.#sources.get(key);
    const [item, list] = [getAt(this.after, path), getAt(this.before, path.slice(0, -1))];
    const entries = isObject(item) ? Object.entries(item) : [];
    const scoreOf = (old: unknown) =>
      entries.reduce(
        (sum, [name, value]) => {
          const was = getOwn(old, name);
          // The very same object proves more than any number of equal ones.
          return sum + (hasKeys(value) && was === value ? 100 : isEqual(was, value) ? 1 : 0);
        },
        isEqual(old, item) ? 1000 : 0,
      );
    const scores = isArray(list) ? list.map(scoreOf) : [];
    const best = scores.reduce((a, b) => Math.max(a, b), 0);
    const isSure = best > 0 && scores.indexOf(best) === scores.lastIndexOf(best);
    return this.#sources
      .set(key, isSure ? [...path.slice(0, -1), scores.indexOf(best)] : undefined)
      .get(key);
  }

  /** The one place that the whole value at `path` can have moved from. */
  #sourceOf(path: Path): Path | undefined {
    const key = JSON.stringify(path);
    if (this.#sources.has(key)) return this.#sources.get(key);
    this.#left ??= [...placesOf(this.before)].filter(
      ([at, value]) => !isEqual(value, getAt(this.after, at)),
    );
    const moved = getAt(this.after, path);
    // A number or a boolean under another key may well be equal by chance.
    const isTelling =
      typeof moved === 'string' || (isContainer(moved) && Object.keys(moved).length > 0);
    const equals = this.#left.filter(([, other]) => isEqual(other, moved));
    const namesakes = equals.filter(([at]) => at.at(-1) === path.at(-1));
    const [only, other] = namesakes.length > 0 || !isTelling ? namesakes : equals;
    return this.#sources.set(key, other ? undefined : only?.[0]).get(key);
  }
}

/** `locate` knows the places of `before`. Gives one that knows those of `after`. */
export function followMoves(
  locate: Layer['locate'],
  before: () => unknown,
  after: () => unknown,
): Layer['locate'] {
  let moves: Moves | undefined;
  return (path) => {
    const at = path.length > 0 ? (moves ??= new Moves(before(), after())).writtenAt(path) : path;
    return at && locate?.(at);
  };
}
