import type { Layer, LayerRecord } from '../core/layer';
import type { Path } from '../core/paths';
import type { ProcessorName } from '../core/types';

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
  /** For each key of `path`, the processor that is set for it, if one is. */
  processorsAlong(layer: Layer, path: Path): (ProcessorName | 'custom' | undefined)[];
}
