import { checkArgument } from '../core/check-option';
import { copy } from '../core/copy';
import type { ConfigError } from '../core/errors';
import { chainOf } from '../core/layer';
import type { Origin } from '../core/origin';
import { getAt, parsePath, type Path, type PathLike } from '../core/paths';
import type { BasicConfig, Untyped } from '../core/types';
import { withoutUndefined } from '../core/values';
import type { History, LayerRecord } from '../explain/history';
import type { Mask } from '../secrets/mask';
import type { Journal } from './journal';

/** One layer that was applied. */
export interface AppliedLayer extends Pick<
  Origin,
  'source' | 'name' | 'filepath' | 'chain' | 'env'
> {
  /** What it says, as written, less markers and `$env`, and with sensitive values masked. */
  value: BasicConfig;
  /** The presets that it lists. `layer` is an index into `layers`; a skipped repeat has none. */
  presets: { name: string; filepath?: string; layer?: number }[];
  /** The plugins that it adds, and those that it replaces or removes. */
  plugins: { name: string; filepath?: string; action: 'add' | 'replace' | 'remove' }[];
  /** Its `$replace` and `$remove` markers. */
  markers: { action: 'replace' | 'remove'; path: Path }[];
  /** The index into `layers` of its `$env` section, when one applied. */
  section?: number;
}

/** The answer to "who set this value?". */
export interface Explanation {
  path: Path;
  value: unknown;
  /** Every layer that set the path, in the order applied. */
  origins: Origin[];
}

/** What `loadConfig` gives. Inspected or stringified, it masks sensitive values. */
export interface LoadResult<T = BasicConfig> {
  config: T;
  /** The config file that ranks highest. */
  filepath: string | undefined;
  /** The defaults, then every layer in the order applied. */
  layers: AppliedLayer[];
  /** Every config, preset and plugin file that was read. */
  files: string[];
  /** Under `lenient`, the errors of the files that were skipped. */
  errors: ConfigError[];
  /** The value at a path. */
  get: (path: PathLike) => Untyped;
  /** Who set the value at a path, with sensitive values masked. */
  explain: (path: PathLike) => Explanation;
  /** The result's data, with sensitive values masked. */
  toJSON: () => Pick<LoadResult, 'config' | 'filepath' | 'layers' | 'files' | 'errors'>;
}

/** A copy to hand out, masked where need be. */
function shown(mask: Mask | undefined, value: unknown, path: Path = []): unknown {
  return mask ? mask.value(value, path) : copy(value);
}

export function shownOrigins(history: History, path: Path, mask?: Mask): Origin[] {
  const { originsOf } = require('../explain/origins') as typeof import('../explain/origins');
  return originsOf(history, path).map((origin) => ({
    ...origin,
    value: shown(mask, origin.value, path),
    ...(origin.removed && { removed: origin.removed.map((item) => shown(mask, item, path)) }),
  }));
}

function appliedLayers(records: readonly LayerRecord[], mask?: Mask): AppliedLayer[] {
  const indexes = new Map(records.map(({ layer }, index) => [layer, index]));
  const sections = new Map(records.map(({ layer }, index) => [layer.owner, index]));
  return records.map(({ layer, written, presets, plugins, markers }) =>
    withoutUndefined({
      source: layer.source,
      name: layer.name,
      filepath: layer.filepath,
      chain: chainOf(layer),
      env: layer.env,
      value: (mask ? mask.value(written) : written) as BasicConfig,
      presets: presets.map((use) =>
        withoutUndefined({ ...use, layer: use.layer && indexes.get(use.layer) }),
      ),
      plugins: plugins.map(({ name, filepath, action }) =>
        withoutUndefined({ name, filepath, action }),
      ),
      markers: markers.map(({ action, path }) => ({ action, path })),
      section: sections.get(layer),
    }),
  );
}

export function topFile(records: readonly LayerRecord[]): string | undefined {
  return records.findLast(({ layer }) => !layer.parent && layer.filepath)?.layer.filepath;
}

export function createResult<T>(config: T, history: History, journal: Journal) {
  const { mask } = journal;
  const { records } = history;
  const data = {
    filepath: topFile(records),
    layers: appliedLayers(records, mask),
    files: [...journal.files],
    errors: journal.errors,
  };
  const result: LoadResult<T> = {
    config,
    ...data,
    get(path) {
      checkArgument('get(path)', path, 'a path');
      return getAt(config, parsePath(path, config));
    },
    explain(written) {
      checkArgument('explain(path)', written, 'a path');
      const path = parsePath(written, config, ...records.map((record) => record.prepared));
      const value = shown(mask, getAt(config, path), path);
      return { path, value, origins: shownOrigins(history, path, mask) };
    },
    toJSON: () => ({ config: shown(mask, config) as BasicConfig, ...data }),
  };
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  return Object.defineProperty(result, inspect, { value: result.toJSON });
}
