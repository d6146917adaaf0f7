import type { Layer, Marker, PluginUse, PresetUse } from '../core/layer';
import type { PlainObject } from '../core/values';
import type { Rules } from '../processors/rules';

/** What applying one layer came to. */
export interface LayerRecord {
  layer: Layer;
  /** The value as its author wrote it, less markers and `$env`. */
  written: PlainObject;
  /** The same after the tool's preprocessors. */
  prepared: PlainObject;
  markers: Marker[];
  presets: PresetUse[];
  plugins: PluginUse[];
}

/** A step after the layers that may change any value: the postProcessor, or the schema. */
export interface Stage {
  source: string;
  name?: string;
  before: unknown;
  after: unknown;
}

/** What one load did, from which any value's origins can be worked out later. */
export interface History {
  /** The defaults, if any, then each layer in the order applied. */
  records: readonly LayerRecord[];
  /** The config once all layers and the defaults are in. */
  folded: unknown;
  stages: readonly Stage[];
  pluginsKey?: string;
  rules: Rules;
}
