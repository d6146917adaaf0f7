import type { Layer, Marker, PluginUse, PresetUse } from '../core/layer';
import { getAt, type Path } from '../core/paths';
import { isEqual, type PlainObject } from '../core/values';
import type { Rules } from '../processors/rules';

/** What applying one layer came to. */
export class LayerRecord {
  readonly layer: Layer;
  /** Its place in the order of applying. */
  index = 0;
  isTraced = false;
  markers: Marker[];
  readonly presets: PresetUse[];
  readonly plugins: PluginUse[];
  readonly #written: () => PlainObject;
  #prepared: PlainObject | undefined;
  /** What `prepared` would be had no hook changed anything, where that is not `written`. */
  unhooked: (() => unknown) | undefined;

  constructor(
    { layer, markers = [], presets = [], plugins = [] }: { layer: Layer } & Partial<LayerRecord>,
    written: () => PlainObject,
  ) {
    [this.layer, this.markers, this.presets, this.plugins] = [layer, markers, presets, plugins];
    this.#written = written;
  }

  /** The value as its author wrote it, less markers and sections. */
  get written(): PlainObject {
    return this.#written();
  }

  /** The same after the tool's preprocessors. */
  get prepared(): PlainObject {
    return this.#prepared ?? this.written;
  }

  set prepared(value: PlainObject) {
    this.#prepared = value;
  }

  wasChangedAt(path: Path): boolean {
    const before = this.unhooked?.() ?? this.written;
    return (
      this.#prepared !== undefined && !isEqual(getAt(before, path), getAt(this.#prepared, path))
    );
  }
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
