// The keys that a tool declares to be paths become absolute.
import { dirname, resolve } from 'node:path';
import type { Layer, Marker } from '../core/layer';
import { isArray, isPlainObject, setOwn } from '../core/values';
import { ruleFor } from '../processors/rules';
import type { Override } from './options';

function absolute(value: unknown, layer: Layer, base: Override['path']): unknown {
  if (isArray(value))
    return value.map((item) => (isArray(item) ? item : absolute(item, layer, base)));
  if (typeof value !== 'string' || value === '') return value;
  const folder =
    base === 'root' ? layer.root : layer.filepath ? dirname(layer.filepath) : layer.dirname;
  return value[0] === '!' ? `!${resolve(folder, value.slice(1))}` : resolve(folder, value);
}

/** `value`, which is the engine's own and has the settings `rule`, with its paths absolute. */
export function withPaths(layer: Layer, rule: Override, value: unknown): unknown {
  if (!isPlainObject(value)) return rule.path ? absolute(value, layer, rule.path) : value;
  if (!rule.overrides) return value;
  for (const key of Object.keys(value)) {
    setOwn(value, key, withPaths(layer, ruleFor(rule.overrides, key), value[key]));
  }
  return value;
}

/** The items that a `$remove` lists for such a key are paths too. */
export function resolveRemovals(layer: Layer, top: Override, markers: readonly Marker[]): void {
  for (const marker of markers) {
    const { path } = marker.path.reduce((rule, key) => ruleFor(rule.overrides, String(key)), top);
    if (marker.action === 'remove' && path)
      marker.items = absolute(marker.items, layer, path) as unknown[];
  }
}
