import type { Layer, Marker } from '../core/layer';
import { formatPath, getAt, type Path } from '../core/paths';
import type { Task } from '../core/task';
import { isArray, type PlainObject } from '../core/values';
import type { LayerMerge } from '../processors/layer-merge';
import { putBackAdd, takeMarkers } from '../processors/markers';
import defer * as entries from './entries';
import defer * as callLast from './entries/call-last';
import type { Override } from './options';
import type { Run } from './run';
import type { Draft } from './stages';

export { followMarkers } from '../processors/markers';

/** What a layer would inherit at `path` just now. There is always a list of plugins to add to. */
function inheritedAt({ result, observer, settings }: Run, path: Path): unknown {
  return (
    getAt(result, path) ??
    observer?.defaultAt(path) ??
    (formatPath(path) === settings.plugins?.key ? [] : undefined)
  );
}

/** Once its presets are in, an `$add` that stands alone and has no list to add to is data again. */
export function settleAdditions(run: Run, draft: Draft): void {
  for (const marker of [...draft.markers]) {
    if (marker.action !== 'remove' || !marker.isOnlyAdd || isArray(inheritedAt(run, marker.path)))
      continue;
    draft.markers.splice(draft.markers.indexOf(marker), 1);
    putBackAdd(draft.value, marker.path);
    (draft.unmarked ??= []).push(marker.path);
  }
}

export function takeLayerMarkers(
  run: Run,
  layer: Layer,
  value: PlainObject,
  markers: Marker[],
): unknown {
  const { presets, plugins, dedupe } = run.settings;
  if (plugins?.callLast) callLast.takeOrder(layer, value, plugins.key);
  // What its presets, or the layers that wait with it, will give is not known yet.
  const mayInheritMore =
    dedupe.knowsEntries || (presets !== undefined && Object.hasOwn(value, presets.key));
  const isAddedTo = (path: Path) =>
    path.length > 0 && (mayInheritMore || isArray(inheritedAt(run, path)));
  return takeMarkers(layer, value, [], markers, { presetsKey: presets?.key, isAddedTo });
}

/** The same for what the preprocessor of one key has made. */
export function takeKeyMarkers(
  run: Run,
  layer: Layer,
  key: string,
  value: unknown,
  markers: Marker[],
): unknown {
  return takeMarkers(layer, value, [key], markers, {
    isAddedTo: (path) => isArray(inheritedAt(run, path)),
  });
}

/** A `$remove` on the plugins key lists names, where the result holds loaded plugins. */
function* removePlugins(run: Run, draft: Draft, markers: readonly Marker[]): Task<void> {
  const kind = run.settings.plugins;
  for (const marker of markers) {
    if (!kind || marker.action !== 'remove' || marker.path.length > 1) continue;
    if (marker.path[0] !== kind.key) continue;
    if (kind.callLast) yield* callLast.removePlugins(run, draft, kind, marker.items);
    else yield* entries.removeByName(run, draft, kind, marker.items);
  }
}

/** Takes out of the result what `markers` drop. */
export function* act(
  run: Run,
  draft: Draft,
  merge: LayerMerge<Override>,
  markers: readonly Marker[],
): Task<void> {
  run.waitingPlugins?.drop(
    markers.filter(({ action, path }) => action === 'remove' || path.length > 0),
  );
  yield* removePlugins(run, draft, markers);
  merge.drop(markers);
}
