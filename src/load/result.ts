import { checkArgument } from '../core/check-option';
import type { ConfigError } from '../core/errors';
import type { Layer } from '../core/layer';
import { withLazy } from '../core/lazy';
import type { Origin, Place } from '../core/origin';
import { getAt, parsePath, type Path, type PathLike } from '../core/paths';
import type { BasicConfig, Untyped } from '../core/types';
import type { ValueAt } from './config-types';
import type { History, LayerRecord } from '../explain/history';
import type { Warning } from '../explain/warnings/check';
import defer * as imported from '../modules/imported-files';
import type { Load } from './load';
import defer * as views from '../explain/shown';
import defer * as warnings from './warnings';

/** One layer that was applied. */
export interface AppliedLayer extends Pick<
  Origin,
  'source' | 'name' | 'filepath' | 'chain' | 'env' | 'files' | 'line' | 'column'
> {
  /** What it says, as written, less markers and `$env`, and with sensitive values masked. */
  value: BasicConfig;
  /** The presets that it lists. `layer` is an index into `layers`; a skipped repeat has none. */
  presets: { name: string; filepath?: string; layer?: number; turnedOff?: true }[];
  /** The plugins that it adds, and those that it replaces or removes. */
  plugins: { name: string; filepath?: string; action: 'add' | 'replace' | 'remove' }[];
  /** Its `$replace` and `$remove` markers. */
  markers: { action: 'replace' | 'remove'; path: Path }[];
  /** The index into `layers` of its `$env` section, when one applied. */
  section?: number;
  /** For a section, the patterns that it leaves out, as written. */
  ignores?: Untyped;
  /** Its sections that do not apply to this file, when it has any. */
  skippedSections?: (Place & { files?: Untyped; ignores?: Untyped })[];
  /** The indexes into `layers` of its sections for this file, when any applied. */
  sections?: number[];
}

/** The answer to "who set this value?". */
export interface Explanation {
  path: Path;
  value: unknown;
  /** Every layer that set the path, in the order applied. */
  origins: Origin[];
}

/** One value that differs between two configs. A list is one value. */
export interface Change {
  path: Path;
  /** `undefined` for a value that is new. */
  before: unknown;
  /** `undefined` for a value that is gone. */
  after: unknown;
  /** Who set it or took it away, if anyone did. */
  origin: Origin | undefined;
}

/** What `loadConfig` gives. Inspected or stringified, it masks sensitive values. */
export interface LoadResult<T = BasicConfig> {
  config: T;
  /** The config file that ranks highest. */
  filepath: string | undefined;
  /** The defaults, then every layer in the order applied. */
  layers: AppliedLayer[];
  /** Every config, preset and plugin file that was read, and the project's own files that those import. */
  files: string[];
  /** The errors of the files that were passed over. */
  errors: ConfigError[];
  /** What is probably a mistake, with sensitive values masked. It is worked out when first read. */
  warnings: Warning[];
  /** The value at a path. Its type is known where the path can be followed through `T`. */
  get: {
    // The condition cannot be settled while `T` is a type parameter, which leaves the plain form.
    <const P extends PathLike>(path: P & (unknown extends T ? never : unknown)): ValueAt<T, P>;
    (path: PathLike): Untyped;
  };
  /** Who set the value at a path, with sensitive values masked. */
  explain: (path: PathLike) => Explanation;
  /** Each value that differs from an earlier result, or a plain config, with sensitive values masked. */
  diff: (before: LoadResult<unknown> | object) => Change[];
  /** The result's data, with sensitive values masked. */
  toJSON: () => Pick<LoadResult, 'config' | 'filepath' | 'layers' | 'files' | 'errors'>;
}

/** The layer of the config file that ranks highest. */
export function topLayerOf(records: readonly LayerRecord[]): Layer | undefined {
  return records.findLast(({ layer }) => !layer.parent && layer.filepath)?.layer;
}

/** Tells a result from a config that happens to have a key named `config`. */
const results = new WeakSet<object>();

export function createResult<T>(config: T, history: History, load: Load<T>): LoadResult<T> {
  const { journal } = load;
  const { mask, errors, run } = journal;
  const { records } = history;
  const filepath = topLayerOf(records)?.filepath;
  const withLayers = withLazy({ config, filepath }, 'layers', () =>
    views.appliedLayers(records, mask),
  );
  const withFiles = withLazy(withLayers, 'files', () =>
    imported.withImports(journal.files, run.settings.reloader),
  );
  const data = withLazy(withFiles, 'warnings', () =>
    warnings.warningsFor(load, history, () => withFiles.files),
  );

  const result: LoadResult<T> = Object.assign(data, {
    errors,
    get(path: PathLike): Untyped {
      checkArgument('get(path)', path, 'a path');
      return getAt(config, parsePath(path, config));
    },
    explain(written: PathLike) {
      checkArgument('explain(path)', written, 'a path');
      const path =
        typeof written === 'string'
          ? parsePath(written, config, ...records.map((record) => record.prepared))
          : written;
      const value = views.shown(mask, getAt(config, path), path);
      return { path, value, origins: views.shownOrigins(history, path, mask) };
    },
    diff(before: object) {
      checkArgument('diff(before)', before, 'an object');
      const earlier = results.has(before) ? (before as LoadResult<unknown>).config : before;
      return views.shownChanges(earlier, config, history, mask);
    },
    toJSON: () => ({
      config: views.shown(mask, config) as BasicConfig,
      filepath,
      layers: data.layers,
      files: data.files,
      errors,
    }),
  });
  results.add(result);
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  return Object.defineProperty(result, inspect, { value: result.toJSON });
}
