import { copy, survey } from '../core/copy';
import { fail } from '../core/errors';
import { topLayer } from '../core/layer';
import { getOwn, isPlainObject, onCycle, setOwn, toArray, type PlainObject } from '../core/values';
import { LayerRecord } from '../explain/history';
import defer * as pathKeys from '../lifecycle/paths';
import type { Settings } from '../lifecycle/settings';
import defer * as marking from '../processors/markers';

/** The defaults as the lowest layer of the history. They pass through no hook. */
export function defaultsRecord(given: object, settings: Settings, dirname: string): LayerRecord {
  const layer = topLayer('defaults', dirname);
  const shape = survey({ ...given });
  let value: PlainObject = copy({ ...given }, shape);
  if (shape.hasDollarKey && settings.markers)
    value = marking.takeMarkers(layer, value, [], []) as PlainObject;
  for (const key of settings.specialKeys) {
    if (toArray(getOwn(value, key) ?? []).length > 0) {
      const advice = `Put from.values({ ${key}: […] }) first in "sources" instead.`;
      const what =
        key === settings.sections?.key
          ? 'sections'
          : key === settings.presets?.key
            ? 'presets'
            : 'plugins';
      fail('INVALID_OPTION', `"defaults" cannot list ${what}. ${advice}`);
    }
    if (key !== settings.plugins?.key) delete value[key];
  }
  if (settings.hasPaths) new pathKeys.LayerPaths(settings, layer).apply(value);
  return new LayerRecord({ layer }, () => value);
}

function fill(config: PlainObject, defaults: PlainObject, seen: Set<unknown>): void {
  if (seen.has(defaults)) return;
  seen.add(defaults);
  for (const [key, fallback] of Object.entries(defaults)) {
    const value = getOwn(config, key);
    if (value === undefined && fallback !== undefined) setOwn(config, key, fallback);
    else if (isPlainObject(value) && isPlainObject(fallback)) {
      // A custom processor's object may be frozen, or the tool's own. One on a cycle is ours.
      const filled = onCycle.has(value) ? value : { ...value };
      fill(filled, fallback, seen);
      setOwn(config, key, filled);
    }
  }
}

/** `result` with the defaults where no layer set a value, less what the layers' markers drop. */
export function withDefaults(result: PlainObject, records: readonly LayerRecord[]): PlainObject {
  const [lowest] = records;
  if (lowest?.layer.source !== 'defaults') return result;
  const defaults = copy(lowest.written);
  for (const { markers } of records)
    for (const marker of markers) marking.applyMarker(defaults, marker);
  const config = { ...result };
  fill(config, defaults, new Set());
  return config;
}
