import { copy, survey } from '../core/copy';
import { fail } from '../core/errors';
import { LayerRecord } from '../explain/history';
import { getOwn, isPlainObject, onCycle, setOwn, toArray, type PlainObject } from '../core/values';
import { loadMarkers } from '../processors/layer-merge';
import type { Settings } from '../lifecycle/settings';

/** The defaults as the lowest layer of the history. They pass through no hook. */
export function defaultsRecord(given: object, settings: Settings, dirname: string): LayerRecord {
  const layer = { source: 'defaults', dirname };
  const shape = survey({ ...given });
  let value: PlainObject = copy({ ...given }, shape);
  if (shape.hasDollarKey) value = loadMarkers().takeMarkers(layer, value, [], []) as PlainObject;
  for (const kind of [settings.presets, settings.plugins]) {
    if (!kind || toArray(getOwn(value, kind.key) ?? []).length === 0) continue;
    const advice = `Put from.values({ ${kind.key}: […] }) first in "sources" instead.`;
    fail('INVALID_OPTION', `"defaults" cannot list ${kind.noun}s. ${advice}`);
  }
  if (settings.presets) delete value[settings.presets.key];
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
    for (const marker of markers) loadMarkers().applyMarker(defaults, marker);
  const config = { ...result };
  fill(config, defaults, new Set());
  return config;
}
