// The shapes that a layer, and each preset or plugin that it lists, take on their way into the result.
import type { Survey } from '../core/copy';
import type { Layer, Marker, PluginUse, PresetUse } from '../core/layer';
import type { Path } from '../core/paths';
import type { PlainObject } from '../core/values';
import type { Document } from '../formats/document';
import type { Request } from '../resolve';
import type { EntryKind } from './settings';

/** A layer that waits for its turn. */
export interface Pending {
  layer: Layer;
  value: unknown;
  /** Present once its preprocessor and validator have run. */
  draft?: Draft;
}

/** A layer on its way into the result. */
export interface Draft {
  readonly layer: Layer;
  /** Without markers and sections, so that no hook has to know of them. */
  value: PlainObject;
  /** Whether `value` is the author's own object, and not a copy that may be changed. */
  isBorrowed: boolean;
  shape: Survey;
  markers: Marker[];
  /** The paths of each `$add` that was taken for a marker, and has turned out to be data. */
  unmarked?: Path[];
  /** Those that apply. */
  sections: Pending[];
  /** The presets that it lists, once they have been read. */
  entries?: Entry[];
  /** What became of the entries that it lists. */
  readonly presets: PresetUse[];
  readonly plugins: PluginUse[];
}

/** One item of a presets or plugins list. */
export interface Entry {
  kind: EntryKind;
  /** The layer that lists it, and where. */
  draft: Draft;
  layer: Layer;
  path: Path;
  /** An id, or under `inline` the export itself. */
  target: string | object;
  /** The id as written. */
  name: string;
  options: unknown;
  /** The later listing that `options` are from, if that re-configures this one. */
  optionsFrom?: Entry;
  /** Where options merge, each listing that has given some. */
  mergedFrom?: Entry[];
  /** It is `[id, false]`, in a tool where that takes an entry away. */
  isTurnedOff: boolean;
  /** Makes it an instance of its own. */
  label?: string;
  /** What `lookup` made of it. It is asked once. */
  answer?: Located | Request;
}

/** What an entry stands for. */
export interface Located {
  /** Tells it from others: its real file, the id that `lookup` answered, or the inline export. */
  key: unknown;
  fullName?: string;
  filepath?: string;
  /** Present when no file has to be read. */
  document?: Document;
  bundledIn?: Layer['bundledIn'];
}

export interface LoadedPlugin {
  use: PluginUse;
  located: Located;
  /** What tells it from other plugins. It is worked out when one is first looked for. */
  marks?: unknown[];
  entry: Entry;
}

export interface AppliedPreset {
  entry: Entry;
  layer: Layer;
  located: Located;
}
