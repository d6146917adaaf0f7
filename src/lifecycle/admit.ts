import { copy } from '../core/copy';
import { fail, messageOf, partsOf, withDetails } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { placeIn, whereabouts, type Layer, type Marker } from '../core/layer';
import { onDemand } from '../core/on-demand';
import { formatPath, getAt, type Path } from '../core/paths';
import { getOwn, isPlainObject, kindOf, type PlainObject } from '../core/values';
import type * as convertTextModule from '../formats/convert-text';
import { knownFromAll, knownFromValue, type KnownKey } from '../formats/known';
import { takeMarkers } from './markers';
import type { Run } from './run';

const convertText = onDemand<typeof convertTextModule.convertText>('convertText', () =>
  require('../formats/convert-text'),
);

/** A layer's own copy of its value, with what the engine acts on itself taken out. */
export interface Admitted {
  value: PlainObject;
  markers: Marker[];
  /** The `$env` section to apply after it. */
  section?: PlainObject;
}

/** `copy`, for a value that came from outside. A getter in it may throw. */
export function copyInto<T>(layer: Layer, value: T, watcher?: { sawDollarKey: boolean }): T {
  try {
    return copy(value, watcher);
  } catch (cause) {
    if (partsOf(cause)) throw withDetails(cause, whereabouts(layer));
    const reason = `Reading a value threw: ${messageOf(cause)}`;
    fail('LOAD_FAILED', reason, { ...whereabouts(layer), cause });
  }
}

/** `what` names `given` in the error for a value that is no object. */
export function admit(run: Run, layer: Layer, given: unknown, what: string): Admitted {
  const where = () => whereabouts(layer);
  const object = expectObject(given, where, what);
  const watcher = { sawDollarKey: false };
  const value = copyInto(
    layer,
    isPlainObject(object) ? object : { ...(object as object) },
    watcher,
  );
  const markers: Marker[] = [];
  if (!watcher.sawDollarKey) return { value, markers };

  const { envName, presets } = run.settings;
  const section = envName === undefined ? undefined : takeSection(layer, value, envName);
  const plain = takeMarkers(layer, value, [], markers, presets?.key);
  return { value: expectObject(plain, where, 'A $replace at the top level'), markers, section };
}

function takeSection(layer: Layer, value: PlainObject, envName: string): PlainObject | undefined {
  if (!('$env' in value) && isPlainObject(value.$replace)) {
    return takeSection(layer, value.$replace, envName);
  }
  const sections = value.$env;
  delete value.$env;
  const check = (path: Path, found: unknown) => {
    // `null` is how YAML reads a heading with nothing under it.
    if (found == null || isPlainObject(found)) return;
    const reason = `"${formatPath(path)}" must be an object, but it is ${kindOf(found)}.`;
    fail('INVALID_MARKER', reason, whereabouts(layer, path));
  };
  check(['$env'], sections);
  for (const [name, section] of Object.entries(sections ?? {})) check(['$env', name], section);
  return (getOwn(sections, envName) ?? undefined) as PlainObject | undefined;
}

/** Admits what the preprocessor made of `before`, keeping the markers that still have a place. */
export function readmit(run: Run, layer: Layer, before: Admitted, given: unknown): Admitted {
  const after = admit(run, layer, given, 'What the preprocessor returns');
  const renamed = (key: string | number) => {
    const moved = getOwn(before.value, key);
    if (Object.hasOwn(after.value, key) || typeof moved !== 'object') return key;
    return Object.keys(after.value).find((other) => getOwn(given, other) === moved) ?? key;
  };
  const kept = before.markers
    .map((marker) => ({ ...marker, path: marker.path.map((k, depth) => (depth ? k : renamed(k))) }))
    .filter(({ action, path }) => action === 'remove' || getAt(after.value, path) !== undefined);
  return {
    value: after.value,
    markers: [...kept, ...after.markers],
    section: before.section ?? after.section,
  };
}

/** The keys and types known so far. What the presets and plugins keys hold is not a known type. */
export function knownSoFar({ declared, result, settings }: Run): KnownKey {
  const known = knownFromAll([declared, knownFromValue(result)]);
  const isEntries = (key: string | number) =>
    key === settings.presets?.key || key === settings.plugins?.key;
  return {
    types: () => ['object'],
    keys: () => known.keys().filter((key) => !isEntries(key)),
    at: (key) => (isEntries(key) ? knownFromValue(['id']) : known.at(key)),
  };
}

/** Converts the strings of an INI file or a text source, in place, to the types known so far. */
export function convertLayer(run: Run, layer: Layer, value: PlainObject): void {
  if (!layer.convertsText) return;
  convertText(value, knownSoFar(run), [], (path) => ({
    name: layer.overlays ? placeIn(layer, path).name : undefined,
    parts: whereabouts(layer, path),
  }));
}
