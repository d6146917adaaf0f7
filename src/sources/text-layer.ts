import { copy } from '../core/copy';
import { fail } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import { exceeded, MAX_DEPTH } from '../core/limits';
import type { Place } from '../core/origin';
import { formatPath, getAt, startsWith, type Path } from '../core/paths';
import { getOwn, isArray, isPlainObject, setOwn, type PlainObject } from '../core/values';
import { knownAt } from '../schema/known';
import { convertText } from './convert';
import type { OwnLayer } from './source';

/** One variable or flag, and the path that it sets. */
export interface Assignment extends Place {
  name: string;
  path: Path;
  value: unknown;
}

/** Builds one layer of variables or flags. Of two with the same path, the later wins. */
export function textLayer(
  assignments: readonly Assignment[],
  known: KnownKey,
): OwnLayer | undefined {
  if (assignments.length === 0) return undefined;
  const value: PlainObject = {};
  // Shallow paths go first, so that `DB={…}` and `DB__PORT=1` combine in any order. So do low indexes.
  const indexesOf = ({ path }: Assignment) =>
    path.map((key) => (typeof key === 'number' ? String(key).padStart(9) : '')).join('');
  const ordered = assignments.toSorted((a, b) => {
    const [first, second] = [indexesOf(a), indexesOf(b)];
    return first === second ? a.path.length - b.path.length : first < second ? -1 : 1;
  });
  const setterOf = (path: Path) =>
    ordered.findLast((other) => startsWith(path, other.path)) ??
    ordered.find((other) => startsWith(other.path, path));
  const blame = (path: Path) => {
    const { name, filepath, line, column } = setterOf(path) ?? {};
    return { name, parts: { filepath, line, column } };
  };
  /** The lists of lower layers that an assignment changes an item of. */
  const borrowed: Path[] = [];

  /** The object or list at `at`, which `assignment` sets something inside. */
  function holderAt(at: Path, written: unknown, { name, path }: Assignment): PlainObject {
    const here = knownAt(known, at);
    const index = path[at.length];
    const wanted = typeof index === 'number' ? 'array' : 'object';
    let holder = typeof written === 'string' ? convertText(written, here, at, blame) : written;
    if (holder == null && wanted === 'array') {
      borrowed.push(at);
      holder = copy(here.value?.());
    }
    holder ??= wanted === 'array' ? [] : {};

    const refuse = (which: string) =>
      fail('INVALID_VALUE', `${name} sets a key inside "${formatPath(at)}", which ${which}.`, {
        ...blame(path).parts,
        path,
      });
    const types = here.types();
    if (!(wanted === 'array' ? isArray(holder) : isPlainObject(holder))) {
      refuse(
        borrowed.some((list) => startsWith(at, list))
          ? 'is not an object'
          : `${setterOf(at)?.name} sets whole`,
      );
    }
    if (types.length > 0 && !types.includes(wanted)) refuse('is not an object');
    if (isArray(holder) && Number(index) > holder.length)
      refuse(`has ${holder.length} items. The first is 0`);
    return holder as PlainObject;
  }

  for (const assignment of ordered) {
    const { path } = assignment;
    if (path.length > MAX_DEPTH) exceeded('depth', blame(path).parts);
    let parent = value;
    for (const [depth, key] of path.slice(0, -1).entries()) {
      setOwn(parent, key, holderAt(path.slice(0, depth + 1), getOwn(parent, key), assignment));
      parent = parent[key] as PlainObject;
    }
    setOwn(parent, String(path.at(-1)), assignment.value);
  }
  const unfitTexts: OwnLayer['unfitTexts'] = [];
  convertText(value, known, [], blame, unfitTexts);

  // A changed list takes the place of the one that it was made from, whatever its processor.
  for (const list of borrowed.toReversed()) {
    if (list.some((key) => typeof key === 'number') || getAt(value, list) === undefined) continue;
    setOwn(getAt(value, list.slice(0, -1)) as PlainObject, list.at(-1) as string, {
      $replace: getAt(value, list),
    });
  }

  return {
    value,
    convertsText: true,
    unfitTexts,
    overlays: true,
    patches: ordered
      .map(({ path }) => path)
      .filter((path) => borrowed.some((list) => startsWith(path, list))),
    locate(path) {
      const setter = path.length > 0 && setterOf(path);
      if (!setter) return undefined;
      const { name, filepath, line, column } = setter;
      return { name, filepath, line, column };
    },
  };
}
