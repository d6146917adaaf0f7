import type { Layer } from '../core/layer';
import type { Path } from '../core/paths';
import type { Override } from '../core/types';
import { getOwn } from '../core/values';
import type { Settings } from './settings';

const NONE: Override = {};

function combine(general: Override = NONE, exact: Override = NONE): Override {
  if (general === NONE || exact === NONE) return exact === NONE ? general : exact;
  const [below, exactBelow] = [general.overrides, exact.overrides];
  if (!below || !exactBelow) return { ...general, ...exact };
  const keys = Object.keys({ ...below, ...exactBelow });
  const both = keys.map((key) => [key, combine(own(below, key), own(exactBelow, key))] as const);
  return { ...general, ...exact, overrides: Object.fromEntries(both) };
}

function own(overrides: Override['overrides'], key: string): Override | undefined {
  return getOwn(overrides, key) as Override | undefined;
}

/** The settings for `key`: its own, and those of `*` where it has none. */
export function overrideFor(overrides: Override['overrides'], key: string): Override {
  return combine(own(overrides, '*'), own(overrides, key));
}

/** The processor for a top-level key of `layer`. */
export function processorFor(settings: Settings, layer: Layer, key: string) {
  const base = layer.overlays ? 'overlay' : settings.processor;
  return overrideFor(settings.overrides, key).processor ?? base;
}

/** For each key of `path`, the name of the processor that is set for it, if one is. */
export function processorsAlong(settings: Settings, layer: Layer, path: Path) {
  let overrides: Override['overrides'] = settings.overrides;
  return path.map(String).map((key, depth) => {
    const override = overrideFor(overrides, key);
    const processor = depth === 0 ? processorFor(settings, layer, key) : override.processor;
    overrides = override.overrides;
    return typeof processor === 'function' ? 'custom' : processor;
  });
}
