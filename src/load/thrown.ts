// Finds the line behind an error that a hook, a preset or a plugin has thrown.
import { formatPlace, partsOf, rewrite } from '../core/errors';
import { placeIn, type Layer } from '../core/layer';
import type { Place } from '../core/origin';
import { getAt, type Path } from '../core/paths';
import { isArray, isObject, withoutUndefined } from '../core/values';
import type { History, LayerRecord } from '../explain/history';
import defer * as shown from '../explain/shown';
import type { Run } from '../lifecycle/run';
import { withDefaults } from './defaults';

interface Circumstances {
  /** The layer, and the key or entry in it, that the code was called for. */
  layer: Layer;
  path: Path;
  /** That layer's record. The postProcessor has none. */
  own: LayerRecord | undefined;
  /** The lines that ex-config adds to the message. */
  context: string;
  run: Run;
  records: readonly LayerRecord[];
}

function withUse(layer: Layer, path: Path): Place {
  const place = placeIn(layer, path);
  return { ...place, usedAt: shown.usedAtOf(layer, place) };
}

/** A hook for a whole preset or section has no key at hand, but the place that lists it. */
function placeAtHand({ layer, path }: Circumstances): Place | undefined {
  if (path.length > 0) return withUse(layer, path);
  if (layer.start) return { filepath: layer.filepath, ...layer.start() };
  return layer.parent && layer.listedAt && withUse(layer.parent, layer.listedAt);
}

/** The place of the key that a `ConfigError` names: in the layer at hand, or else in the one that set it. */
function placeOfKey(key: Path, { layer, path, own, run, records }: Circumstances) {
  // The key may be given from the top, from the key at hand, or from an entry's options.
  const isWritten = (at: Path) => getAt(own?.prepared, at) !== undefined;
  const written = [key, [...path, ...key], [...path, 1, ...key]].find(isWritten);
  if (written) return withUse(layer, written);

  const history: History = {
    records,
    folded: withDefaults(run.result, records),
    stages: [],
    pluginsKey: run.settings.plugins?.key,
    rules: run.settings,
  };
  for (let length = key.length; length > path.length; length--) {
    const origins = shown.shownOrigins(history, key.slice(0, length));
    const origin = origins.findLast(({ source, overridden }) => source !== 'hook' && !overridden);
    if (origin) return origin;
  }
  return undefined;
}

/** Puts the place on `error`. Gives the lines that are still to be added to its message. */
export function place(error: unknown, all: Circumstances): string {
  const { context } = all;
  const parts = partsOf(error);
  if (!isObject(error) || parts?.filepath) return context;
  const ofKey = isArray(parts?.path) ? placeOfKey(parts.path, all) : undefined;
  const { filepath, line, column, name, usedAt } = ofKey ?? placeAtHand(all) ?? {};
  const position = withoutUndefined({ filepath, line, column });
  const use = usedAt ? `\nused at: ${formatPlace(usedAt)}` : '';
  const setter = !filepath && name ? `\nset by: ${name}` : '';

  if (parts) {
    const path = parts.path ?? (all.path.length > 0 ? all.path : undefined);
    const lines = (parts.context ?? '') + context + setter + use;
    rewrite(error as unknown as Error, { ...parts, ...position, path, context: lines });
    return '';
  }
  if (!line) return context + setter;
  // An error that has a place of its own, such as a parser's, keeps it.
  if (!['filepath', 'line', 'column'].some((key) => key in error))
    for (const [key, value] of Object.entries(position)) Reflect.set(error, key, value);
  const where = formatPlace(position);
  const lines = (context.includes(where) ? '' : `\nwritten at: ${where}`) + use;
  // They go with ex-config's own lines, before any further paragraph.
  return context.replace(/(?=\n\n|$)/, () => lines);
}
