// Finds where a key of a code config is written, by reading its source. A wrong line is worse than
// none, so there is one only if a single member of the source can have given the value.
import type { Place } from '../../core/origin';
import type { Path } from '../../core/paths';
import { getOwn, isArray } from '../../core/values';
import { fits, itemFor, shapeFits } from './fit';
import {
  ABSENT,
  ANY_MEMBER,
  membersOf,
  opened,
  type Member,
  type Shape,
  type Value,
} from './shapes';

export { Files } from './files';

/** One place in the config: its value, and the members of the source that may have given it. */
class Spot {
  readonly #inner = new Map<string, Spot>();
  #shapes: Shape[] | undefined;

  constructor(
    readonly members: readonly Member[],
    readonly actual: unknown,
  ) {}

  place(): Place | undefined {
    const places = this.members
      .filter(({ value }) => fits(value, this.actual))
      .map(({ place }) => place);
    const [first] = places;
    const isSame = (it?: Place) =>
      it?.filepath === first?.filepath && it?.line === first?.line && it?.column === first?.column;
    return places.every(isSame) ? first : undefined;
  }

  /** A layer's paths leave out its markers, and lead into a value that stands for a list of one. */
  follow(key: string): Spot | undefined {
    const { actual } = this;
    if (typeof actual !== 'object' || actual === null)
      return typeof actual === 'function' ? undefined : this;
    if (Object.hasOwn(actual, key)) return this.#at(key);
    const marker = ['$replace', '$add'].find((name) => Object.hasOwn(actual, name));
    return marker ? this.#at(marker).follow(key) : undefined;
  }

  #at(key: string): Spot {
    const { actual } = this;
    const find = (shape: Shape): Member[] => {
      if (shape.kind === 'list')
        return isArray(actual) ? [itemFor(shape, actual, Number(key)) ?? ANY_MEMBER] : [];
      return shape.kind === 'object' && isArray(actual) ? [] : membersOf([shape], key);
    };
    let spot = this.#inner.get(key);
    if (!spot) {
      const members = (this.#shapes ??= this.#likelyShapes()).flatMap(find);
      this.#inner.set(
        key,
        (spot = new Spot(
          members.filter((it) => it !== ABSENT),
          getOwn(actual, key),
        )),
      );
    }
    return spot;
  }

  #likelyShapes(): Shape[] {
    // A config that is a function has been called.
    const shapes = this.members
      .flatMap(({ value }) => opened(value))
      .flatMap((shape) => (shape.kind === 'function' ? opened(shape.call()) : shape));
    const fitting = shapes.length > 1 ? shapes.filter((it) => shapeFits(it, this.actual)) : [];
    return [...new Set(fitting.length > 0 ? fitting : shapes)];
  }
}

/** Locates the keys of `actual`, which running `source` gave. */
export function locatorOf(source: Value, actual: unknown): (path: Path) => Place | undefined {
  const root = new Spot([{ value: source }], actual);
  return (path) => {
    try {
      return path.reduce<Spot | undefined>((spot, key) => spot?.follow(String(key)), root)?.place();
    } catch {
      // The source nests deeper than the stack, or a getter of the config threw.
      return undefined;
    }
  };
}
