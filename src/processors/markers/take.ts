import { fail } from '../../core/errors';
import { whereabouts, type Layer, type Marker } from '../../core/layer';
import { formatPath, getAt, type Path } from '../../core/paths';
import { getOwn, isArray, isContainer, kindOf, setOwn, type PlainObject } from '../../core/values';

const GONE = Symbol('gone');

interface MarkerRules {
  presetsKey?: string;
  /** Whether a list may be inherited at `path`. Elsewhere, `{ $add: […] }` is data. */
  isAddedTo?: (path: Path) => boolean;
}

/**
 * Takes the markers out of a layer's own copy, so that no hook has to know of them: `$replace`
 * leaves its value, and `$remove` leaves what stands beside it.
 */
export function takeMarkers(
  layer: Layer,
  root: unknown,
  at: Path,
  markers: Marker[],
  { presetsKey, isAddedTo }: MarkerRules = {},
): unknown {
  const seen = new Set<unknown>();

  function refuse(path: Path, problem: string): never {
    const where = path.length > 0 ? `"${formatPath(path)}"` : 'the top level';
    fail('INVALID_MARKER', `At ${where}, ${problem}.`, whereabouts(layer, path));
  }

  function visit(value: unknown, path: Path): unknown {
    if (!isContainer(value) || seen.has(value)) return value;
    seen.add(value);
    // Markers in an inline preset, or in a preset's options, belong to that preset.
    const isPresets = path.length === 1 && path[0] === presetsKey;
    if (isPresets && Object.hasOwn(value, '$remove')) {
      refuse(path, '$remove cannot take back a preset; remove or replace the values that it sets');
    }
    if (isPresets && !Object.hasOwn(value, '$replace')) return value;
    if (isArray(value)) {
      let length = 0;
      value.forEach((item, index) => {
        const kept = visit(item, [...path, index]);
        if (kept !== GONE) value[length++] = kept;
      });
      value.length = length;
      return value;
    }

    const keys = Object.keys(value);
    const name = ['$replace', '$remove'].find((key) => keys.includes(key));
    if (
      keys.join() === '$add' &&
      isArray(value.$add) &&
      path.every((key) => typeof key === 'string') &&
      isAddedTo?.(path)
    ) {
      markers.push({ action: 'remove', path, items: [], adds: true, isOnlyAdd: true });
      return visit(value.$add, path);
    }
    if (name === undefined) {
      for (const key of keys) {
        const kept = visit(value[key], [...path, key]);
        if (kept === GONE) delete value[key];
        else setOwn(value, key, kept);
      }
      return value;
    }

    const argument = value[name];
    const others = keys.filter((key) => key !== name);
    if (name === '$replace') {
      if (others.length > 0)
        refuse(path, `$replace must stand alone, but "${others[0]}" is beside it`);
      markers.push({ action: 'replace', path });
      return visit(argument, path);
    }
    if (!isArray(argument)) refuse(path, `$remove must be a list, but it is ${kindOf(argument)}`);
    markers.push({ action: 'remove', path, items: argument, adds: others.length > 0 });
    if (others.length === 0) return GONE;
    if (!others.includes('$add'))
      return visit(Object.fromEntries(others.map((key) => [key, value[key]])), path);

    const stray = others.find((key) => key !== '$add');
    if (stray !== undefined)
      refuse(path, `$add is for a list, but the key "${stray}" is beside it`);
    if (!isArray(value.$add)) refuse(path, `$add must be a list, but it is ${kindOf(value.$add)}`);
    return visit(value.$add, path);
  }

  const result = visit(root, at);
  if (result !== GONE) return result;
  return at.length === 0 ? {} : undefined;
}

/**
 * The markers that still have a place, once a preprocessor has made `made` of `before`. They follow
 * a top-level key that it renamed. `after` is `made` without its own markers.
 */
export function followMarkers(
  markers: readonly Marker[],
  before: PlainObject,
  made: PlainObject,
  after: PlainObject,
): Marker[] {
  const renamed = (key: string | number) => {
    const moved = getOwn(before, key);
    if (Object.hasOwn(after, key) || typeof moved !== 'object') return key;
    return Object.keys(after).find((other) => getOwn(made, other) === moved) ?? key;
  };
  return markers
    .map((marker) => ({
      ...marker,
      path: marker.path.map((key, depth) => (depth ? key : renamed(key))),
    }))
    .filter(({ action, path }) => action === 'remove' || getAt(after, path) !== undefined);
}

/** Undoes the taking of an `$add` that has turned out to have no list to add to. */
export function putBackAdd(layer: PlainObject, path: Path): void {
  const [parent, list] = [getAt(layer, path.slice(0, -1)), getAt(layer, path)];
  if (isContainer(parent) && isArray(list)) setOwn(parent, path.at(-1) as string, { $add: list });
}
