import { fail } from '../core/errors';
import { whereabouts, type Layer, type Marker } from '../core/layer';
import { formatPath, getAt, type Path } from '../core/paths';
import { ValueSet } from '../core/value-set';
import { getOwn, isArray, isContainer, isPlainObject, kindOf, setOwn } from '../core/values';
import type { PlainObject } from '../core/values';

const GONE = Symbol('gone');

/**
 * Takes the markers out of a layer's own copy, so that no hook has to know of them: `$replace`
 * leaves its value, and `$remove` leaves nothing.
 */
export function takeMarkers(
  layer: Layer,
  root: unknown,
  at: Path,
  markers: Marker[],
  presetsKey?: string,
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
    const name = keys.find((key) => key === '$replace' || key === '$remove');
    if (name === undefined) {
      for (const key of keys) {
        const kept = visit(value[key], [...path, key]);
        if (kept === GONE) delete value[key];
        else setOwn(value, key, kept);
      }
      return value;
    }

    const other = keys.find((key) => key !== name);
    if (other !== undefined) refuse(path, `${name} must stand alone, but "${other}" is beside it`);
    const argument = value[name];
    if (name === '$replace') {
      markers.push({ action: 'replace', path });
      return visit(argument, path);
    }
    if (!isArray(argument)) refuse(path, `$remove must be a list, but it is ${kindOf(argument)}`);
    markers.push({ action: 'remove', path, items: argument });
    return GONE;
  }

  const result = visit(root, at);
  if (result !== GONE) return result;
  return at.length === 0 ? {} : undefined;
}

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

/** Moves what each `$remove` left into `value`, so that a processor that replaces keeps it too. */
export function keepRemainders(
  markers: readonly Marker[],
  { path, current, value }: { path: Path; current: unknown; value: unknown },
): void {
  for (const { action, path: at } of markers) {
    if (action !== 'remove' || at.length <= path.length) continue;
    if (at.some((step) => typeof step === 'number')) continue;
    const key = at.at(-1) as string;
    const [from, to] = [current, value].map((side) => getAt(side, at.slice(path.length, -1)));
    if (!isPlainObject(from) || !isPlainObject(to) || getOwn(from, key) === undefined) continue;
    setOwn(to, key, from[key]);
    delete from[key];
  }
}

/** A preprocessor made `after` of `before`. Markers follow a top-level key that it renamed. */
export function followMarkers(markers: readonly Marker[], before: PlainObject, after: PlainObject): Marker[] {
  const renamed = (key: string | number) => {
    const moved = getOwn(before, key);
    if (Object.hasOwn(after, key) || typeof moved !== 'object') return key;
    return Object.keys(after).find((other) => after[other] === moved) ?? key;
  };
  return markers.map((marker) => ({ ...marker, path: marker.path.map((key, depth) => (depth ? key : renamed(key))) }));
}
