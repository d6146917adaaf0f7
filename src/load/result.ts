import { checkArgument } from '../core/check-option';
import type { ConfigError } from '../core/errors';
import type { Layer } from '../core/layer';
import { withLazy } from '../core/lazy';
import { getAt, parsePath, type PathLike } from '../core/paths';
import type { BasicConfig, Untyped } from '../core/types';
import type { History, LayerRecord } from '../explain/history';
import defer * as shownHistory from '../explain/shown';
import type { AppliedLayer, Change, Explanation } from '../explain/types';
import type { Warning } from '../explain/warnings/check';
import defer * as imported from '../modules/imported-files';
import type { ValueAt } from './config-types';
import type { Ignored } from './ignored/options';
import type { Load } from './plan';
import defer * as warnings from './warnings';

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
  /** With the option `ignore`: the pattern that leaves the file out, or `false`. */
  ignored?: Ignored | false;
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
  toJSON: () => Pick<LoadResult, 'config' | 'filepath' | 'layers' | 'files' | 'errors' | 'ignored'>;
}

/** The layer of the config file that ranks highest. */
export function topLayerOf(records: readonly LayerRecord[]): Layer | undefined {
  return records.findLast(({ layer }) => !layer.parent && layer.filepath)?.layer;
}

/** Tells a result from a config that happens to have a key named `config`. */
const results = new WeakSet<object>();

export function createResult<T>(
  config: T,
  history: History,
  load: Load<T>,
  more?: Pick<LoadResult, 'ignored'>,
): LoadResult<T> {
  const { journal } = load;
  const { mask, errors, run } = journal;
  const { records } = history;
  const filepath = topLayerOf(records)?.filepath;
  const withLayers = withLazy({ config, filepath, ...more }, 'layers', () =>
    shownHistory.appliedLayers(records, mask),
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
      return shownHistory.shownExplanation(config, history, path, mask);
    },
    diff(before: object) {
      checkArgument('diff(before)', before, 'an object');
      const earlier = results.has(before) ? (before as LoadResult<unknown>).config : before;
      return shownHistory.shownChanges(earlier, config, history, mask);
    },
    toJSON: () => ({
      config: shownHistory.shown(mask, config) as BasicConfig,
      filepath,
      layers: data.layers,
      files: data.files,
      errors,
      ...more,
    }),
  });
  results.add(result);
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  return Object.defineProperty(result, inspect, { value: result.toJSON });
}
