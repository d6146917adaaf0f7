import { copy } from '../core/copy';
import type { Layer, Marker } from '../core/layer';
import { getAt, type Path } from '../core/paths';
import { mergesInTurn, replacesLists } from '../core/processor-traits';
import type { Task } from '../core/task';
import { getOwn, isPlainObject, setOwn } from '../core/values';
import { copyInto } from './admit';
import { combine } from './combine';
import { readEntries } from './entries';
import { callKeyHook, type Fold } from './key-hooks';
import { applyMarker, takeMarkers } from './markers';
import { overrideFor, processorFor, processorsAlong } from './overrides';
import { PluginList } from './plugins';
import type { Run } from './run';

/** One key's lifecycle: its preprocessor, plugin loading, its validator, the processor. */
export function* foldKey(fold: Fold, key: string): Task<void> {
  const { run, layer, record } = fold;
  const { result, settings } = run;
  const override = overrideFor(settings.overrides, key);
  const processor = processorFor(settings, layer, key);
  const meet = (value: unknown) => ({ path: [key], current: getOwn(result, key), value });
  let value = fold.config[key];

  if (override.preprocessor) {
    const made = yield* callKeyHook(fold, 'preprocessor', override.preprocessor, meet(value));
    const [markers, watcher] = [[] as Marker[], { sawDollarKey: false }];
    value = copyInto(layer, made, watcher);
    if (watcher.sawDollarKey) value = takeMarkers(layer, value, [key], markers);
    yield* dropInherited(fold, markers);
    record?.markers.push(...markers);
    if (record) record.prepared = { ...record.prepared, [key]: copy(value) };
  }

  let plugins: PluginList | undefined;
  if (key === settings.plugins?.key && value !== undefined) {
    const inherited = replacesLists(processor) ? undefined : getOwn(result, key);
    plugins = new PluginList(run, inherited, record?.plugins);
    yield* plugins.load(layer, settings.plugins, value);
    value = plugins.loaded;
  }

  if (override.validator) yield* callKeyHook(fold, 'validator', override.validator, meet(value));

  if (plugins?.changedInherited) setOwn(result, key, plugins.inherited);
  if (plugins && settings.dedupe) value = plugins.added;
  if (layer.overlays) takeOver(run, key);
  const combined = yield* combine(fold, processor, override, meet(value));
  if (combined !== undefined || typeof processor === 'function') setOwn(result, key, combined);
  else delete result[key];
}

/** Lets a layer's markers act on the result so far. */
export function* dropInherited({ run, layer, record, acted }: Fold, markers: Marker[]): Task<void> {
  const { result, settings } = run;
  const isPlain = new Map<unknown, boolean>();
  for (const marker of markers) {
    marker.path = inheritedPath(run, layer, marker.path);
    marker.path.forEach((_, depth) => {
      const above = JSON.stringify(marker.path.slice(0, depth + 1));
      if (!acted.get(above)?.push(marker)) acted.set(above, [marker]);
    });
    const [key] = marker.path;
    if (typeof key === 'string' && !isPlain.has(key)) isPlain.set(key, !takeOver(run, key));

    const kind = settings.plugins;
    if (kind && key === kind.key && marker.path.length === 1 && marker.action === 'remove') {
      const plugins = new PluginList(run, getOwn(result, key), record?.plugins);
      const names = marker.items.filter((item) => typeof item === 'string');
      for (const entry of readEntries(layer, kind, names)) {
        yield* plugins.remove({ ...entry, path: marker.path });
      }
      if (plugins.changedInherited) setOwn(result, key, plugins.inherited);
    }
    applyMarker(result, marker, isPlain.get(key) && marker.path.length > 1);
  }
}

/** A list of objects that meets an object merges in turn, so its indexes lead nowhere of their own. */
function inheritedPath({ result, settings }: Run, layer: Layer, written: Path): Path {
  return written.reduce<Path>((path, key) => {
    const isTurn =
      typeof key === 'number' &&
      isPlainObject(getAt(result, path)) &&
      mergesInTurn(processorsAlong(settings, layer, path).at(-1));
    return isTurn ? path : [...path, key];
  }, []);
}

/**
 * What a custom processor returned may be frozen, or the tool's own, so it is copied before the
 * engine changes it. Returns whether a custom processor may have a hand in this key.
 */
function takeOver({ result, settings }: Run, key: string): boolean {
  const { processor = settings.processor, overrides } = overrideFor(settings.overrides, key);
  if (typeof processor === 'string' && !overrides) return false;
  const current = getOwn(result, key);
  if (isPlainObject(current)) setOwn(result, key, copy(current));
  return true;
}
