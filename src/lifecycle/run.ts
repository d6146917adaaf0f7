import type { ConfigError } from '../core/errors';
import type { Layer, LayerRecord, PluginUse } from '../core/layer';
import type { PlainObject } from '../core/values';
import { UNKNOWN, type KnownKey } from '../formats/known';
import { extensionsWith } from '../formats/table';
import { Resolver } from '../resolve';
import type { Located } from './load-entry';
import type { Settings } from './settings';

/** The state of one call. */
export interface Run {
  readonly settings: Settings;
  readonly resolver: Resolver;
  /** The result so far. It shares nothing with any input, so merges change it in place. */
  readonly result: PlainObject;
  layerCount: number;
  /** What was applied and loaded so far, to recognise it when it is listed again. */
  readonly appliedPresets: Map<unknown, Layer[]>;
  readonly loadedPlugins: LoadedPlugin[];
  /** The keys and types that the schema and the defaults know. */
  declared: KnownKey;
  /** Set by the loader, which wants to know what happened. */
  journal?: Journal;
}

export interface LoadedPlugin {
  use: PluginUse;
  located: Located;
}

export interface Journal {
  /** Each layer that was applied, in order. */
  records: LayerRecord[];
  /** Is shown each layer before any hook is, so that a hook's error cannot give a secret away. */
  notice?: (value: unknown) => void;
  files: Set<string>;
  /** Present under `lenient`, for the files that were skipped. */
  errors?: ConfigError[];
}

export function startRun(settings: Settings): Run {
  return {
    settings,
    resolver: new Resolver(extensionsWith(settings.loaders)),
    result: {},
    layerCount: 0,
    appliedPresets: new Map(),
    loadedPlugins: [],
    declared: UNKNOWN,
  };
}
