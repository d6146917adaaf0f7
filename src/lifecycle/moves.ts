// A hook may move values about. A value then has the line where it was written, or none.
import type { Layer } from '../core/layer';
import { getAt, type Path } from '../core/paths';
import { isArray, isContainer, isEqual } from '../core/values';

function* placesOf(value: unknown, path: Path, seen: Set<unknown>): Generator<[Path, unknown]> {
  if (!isContainer(value) || seen.has(value)) return;
  seen.add(value);
  for (const key of Object.keys(value)) {
    const at = [...path, isArray(value) ? Number(key) : key];
    yield [at, value[key]];
    yield* placesOf(value[key], at, seen);
  }
}

/** Where the value at `path` in `after` was in `before`, if that is beyond doubt. */
function writtenAt(path: Path, before: unknown, after: unknown, left: () => [Path, unknown][]) {
  const [value, written] = [getAt(after, path), getAt(before, path)];
  // A path that leads to nothing is a marker's, and is as its author wrote it.
  if (value === undefined || isEqual(value, written)) return path;

  for (let depth = 1; depth <= path.length; depth++) {
    const moved = getAt(after, path.slice(0, depth));
    // A number or a boolean under another key may well be equal by chance.
    const isTelling =
      typeof moved === 'string' || (isContainer(moved) && Object.keys(moved).length > 0);
    const equals = left().filter(([, other]) => isEqual(other, moved));
    const namesakes = equals.filter(([at]) => at.at(-1) === path[depth - 1]);
    const [only, ...others] = namesakes.length > 0 || !isTelling ? namesakes : equals;
    if (only && others.length === 0) return [...only[0], ...path.slice(depth)];
  }

  // What is left is a value that was changed where it stands, unless its list's items have shifted.
  const hasShifted = path.some((_, depth) => {
    const [old, list] = [before, after].map((side) => getAt(side, path.slice(0, depth)));
    return isArray(list) && (!isArray(old) || old.length !== list.length);
  });
  return written === undefined || hasShifted ? undefined : path;
}

/** `locate` knows the places of `before`. Gives one that knows those of `after`. */
export function followMoves(
  locate: Layer['locate'],
  before: () => unknown,
  after: () => unknown,
): Layer['locate'] {
  let places: [Path, unknown][] | undefined;
  /** The values that are no longer where they were. */
  const left = () =>
    (places ??= [...placesOf(before(), [], new Set())].filter(
      ([at, value]) => !isEqual(value, getAt(after(), at)),
    ));
  return (path) => {
    const at = path.length > 0 ? writtenAt(path, before(), after(), left) : path;
    return at && locate?.(at);
  };
}
