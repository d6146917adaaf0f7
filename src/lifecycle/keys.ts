import { copyTree } from '../core/copy';
import type { Marker } from '../core/layer';
import { formatPath } from '../core/paths';
import { isThenable, type Task } from '../core/task';
import { getOwn } from '../core/values';
import { LayerMerge } from '../processors/layer-merge';
import { ruleFor } from '../processors/rules';
import { callUser } from './call-user';
import { copyIn } from './copy-in';
import defer * as entries from './entries';
import defer * as callLast from './entries/call-last';
import { callKeyHook, preprocess } from './hooks';
import defer * as marking from './markers';
import defer * as nested from './nested';
import type { Override } from './options';
import defer * as pathKeys from './paths';
import type { Run } from './run';
import type { Draft } from './stages';

type Merge = LayerMerge<Override>;

export function resolvePaths({ settings }: Run, { layer, value, markers }: Draft): void {
  const paths = new pathKeys.LayerPaths(settings, layer);
  paths.apply(value);
  paths.applyToRemovals(markers);
}

export function startMerge(run: Run, draft: Draft): Merge {
  const { layer, markers } = draft;
  // A `$replace` of the whole layer acts before the layer's presets.
  run.waitingPlugins?.drop(
    markers.filter(({ action, path }) => action === 'replace' && path.length === 0),
  );
  return new LayerMerge(run.result, run.settings, layer, markers, {
    prepare: (rule, meeting) => nested.prepareNested(run, draft, rule, meeting),
    process: (processor, meeting) => callKeyHook(run, draft, 'processor', processor, meeting),
    *settle(value, path) {
      if (!isThenable(value)) return value;
      const who = `The key "${formatPath(path)}"`;
      return yield* callUser({ who, layer, path, context: '' }, () => value);
    },
  });
}

export function* foldKeys(run: Run, draft: Draft, merge: Merge): Task<void> {
  if (draft.markers.length > 0) yield* marking.act(run, draft, merge, draft.markers);
  for (const key of Object.keys(draft.value)) yield* foldKey(run, draft, merge, key);
}

/** One key's lifecycle: its preprocessor, plugin loading, its validator, the processor. */
function* foldKey(run: Run, draft: Draft, merge: Merge, key: string): Task<void> {
  const { result, settings } = run;
  const rule = ruleFor(settings.overrides, key);
  const { preprocessor, validator } = rule;
  const meet = (value: unknown) => ({ path: [key], current: getOwn(result, key), value });
  let value = draft.value[key];

  if (preprocessor) {
    const { layer } = draft;
    const call = callKeyHook(run, draft, 'preprocessor', preprocessor, meet(value));
    const made = copyIn(layer, yield* preprocess(layer, [key], value, call));
    const markers: Marker[] = [];
    value =
      made.shape.hasDollarKey && settings.markers
        ? marking.takeKeyMarkers(run, layer, key, made.value, markers)
        : made.value;
    if (settings.hasPaths)
      value = new pathKeys.LayerPaths(settings, layer).apply(value, rule, [key]);
    if (markers.length > 0) yield* marking.act(run, draft, merge, markers);
    draft.markers.push(...markers);
    run.observer?.keyPrepared(draft, [key], value);
  }
  if (rule.items) value = yield* nested.prepareItems(run, draft, rule.items, meet(value));

  const kind = key === settings.plugins?.key && value !== undefined ? settings.plugins : undefined;
  if (kind?.callLast) {
    if (validator) yield* callKeyHook(run, draft, 'validator', validator, meet(value));
    return yield* callLast.listPlugins(run, draft, kind, value);
  }
  const list = kind && (yield* entries.loadPlugins(run, draft, kind, value));
  if (validator)
    yield* callKeyHook(run, draft, 'validator', validator, meet(list?.loaded ?? value));
  yield* merge.add(key, list ? list.commit() : value, draft.isBorrowed ? copyTree : undefined);
}
