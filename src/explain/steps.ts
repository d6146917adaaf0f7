import { copy } from '../core/copy';
import { chainOf, isInPackage, lineage, placeIn } from '../core/layer';
import type { Origin } from '../core/origin';
import { getAt, nest, startsWith, type Path } from '../core/paths';
import { getOwn, isEqual, isListOfObjects, isPlainObject, withoutUndefined } from '../core/values';
import {
  keepsAt,
  keepsItems,
  makesItem,
  mergesInTurn,
  replacesOnlyFirst,
} from '../processors/replay';
import { processorsAlong } from '../processors/rules';
import type { History, LayerRecord } from './history';
import { usedAtOf } from './used-at';

/** What one layer did to one path. */
export interface Step extends Pick<Origin, 'action' | 'removed'> {
  record: LayerRecord;
  /** Where in the layer it did so. */
  at: Path;
  value?: unknown;
  /** Whether nothing from earlier layers is left at the path. */
  clears: boolean;
  /** Whether its value joins what a `$remove` left, whatever the processor. */
  adds?: boolean;
}

/** The step behind each origin. An origin is public, and has no field for it. */
const stepsByOrigin = new WeakMap<Origin, Pick<Step, 'record' | 'at'>>();

/** The layer that an origin stands for. A hook or the schema has none. */
export const recordOf = (origin: Origin) => stepsByOrigin.get(origin)?.record;

/** The path in that layer. */
export const pathInLayerOf = (origin: Origin) => stepsByOrigin.get(origin)?.at;

/** The index of an origin's layer among a result's `layers`; -1 for a hook or the schema. */
export const layerIndexOf = (origin: Origin) => recordOf(origin)?.index ?? -1;

export function toOrigin({ record, at, value, action, removed }: Step, overridden = false): Origin {
  const { layer } = record;
  const place = placeIn(layer, at);
  const { filepath = '' } = place;
  const isUnplaced =
    record.isTraced &&
    at.length > 0 &&
    !place.line &&
    /\.[cm]?[jt]sx?$/i.test(filepath) &&
    !isInPackage(filepath);
  const origin = withoutUndefined({
    source: layer.source,
    ...place,
    // The key may stand in anything that the file imports.
    ...(isUnplaced && { filepath: undefined, loadedBy: place.filepath }),
    usedAt: usedAtOf(layer, place),
    label: lineage(layer).findLast(({ label }) => label !== undefined)?.label,
    chain: chainOf(layer),
    env: layer.env,
    files: copy(lineage(layer).findLast(({ files }) => files !== undefined)?.files),
    hook: record.wasChangedAt(at) ? ('preprocessor' as const) : undefined,
    action,
    removed,
  });
  const whole = { ...origin, value, overridden };
  stepsByOrigin.set(whole, { record, at });
  return whole;
}

/** For each key of `path`, the processor that merged it, if one is set. Defaults are not merged. */
export function processorsOf({ rules }: History, { layer }: LayerRecord, path: Path) {
  return layer.source === 'defaults' ? [] : processorsAlong(rules, layer, path);
}

const freshStarts = new WeakMap<History, { record: LayerRecord; index: number }[]>();

/** The layers that `$replace` everything, each with the index of the layer before which it does so. */
function freshStartsOf(history: History) {
  const found =
    freshStarts.get(history) ??
    history.records.flatMap((record, index) =>
      record.markers.some((marker) => marker.action === 'replace' && marker.path.length === 0)
        ? [{ record, index: firstPresetIndex(history, record, index) }]
        : [],
    );
  freshStarts.set(history, found);
  return found;
}

interface KeyIndex {
  /** For each key, the layers that hold it. */
  holders: Map<string, LayerRecord[]>;
  /** The layers that may act on a key without holding it. */
  others: LayerRecord[];
}

/** For each history and each path, as JSON, who may act on the keys below. */
const keyIndexes = new WeakMap<History, Map<string, KeyIndex>>();

function indexKeysBelow(history: History, above: Path): KeyIndex {
  const index: KeyIndex = { holders: new Map(), others: [] };
  for (const record of layersAt(history, above)) {
    const value = getAt(record.prepared, above);
    // A layer that takes away a key that it does not hold takes away any such key.
    const probe = [...above, '\0'];
    const actsOnAll =
      record.markers.length > 0 ||
      !isPlainObject(value) ||
      valueSteps(history, record, probe).length > 0;
    if (actsOnAll) index.others.push(record);
    else
      for (const key of Object.keys(value))
        if (!index.holders.get(key)?.push(record)) index.holders.set(key, [record]);
  }
  return index;
}

/** The layers that may have a step at `path`. Without this, explaining every key would ask every layer for each. */
function layersAt(history: History, whole: Path): readonly LayerRecord[] {
  // Few layers are left after a few keys, and a path may have thousands.
  const path = whole.slice(0, 8);
  if (path.length === 0) return history.records;
  const indexes = keyIndexes.get(history) ?? new Map<string, KeyIndex>();
  const [above, id] = [path.slice(0, -1), JSON.stringify(path.slice(0, -1))];
  const index = indexes.get(id) ?? indexKeysBelow(history, above);
  keyIndexes.set(history, indexes.set(id, index));
  return [...(index.holders.get(String(path.at(-1))) ?? []), ...index.others].sort(
    (a, b) => a.index - b.index,
  );
}

/** Each thing that the layers did to `path`, which must not lead into a list. */
export function stepsAt(history: History, path: Path): Step[] {
  const steps: Step[] = [];
  const startsAfresh = freshStartsOf(history);
  const records = startsAfresh.length > 0 ? history.records : layersAt(history, path);
  records.forEach((record, index) => {
    const own = [...markerSteps(record, path), ...valueSteps(history, record, path)];
    // A `$replace` of the whole layer acts before that layer's own presets.
    for (const fresh of startsAfresh) {
      if (fresh.index !== index || steps.length === 0) continue;
      steps.push({ record: fresh.record, at: ['$replace'], action: 'replace', clears: true });
    }
    const [first, second] = own;
    if (first?.action === 'replace' && second && second.value !== undefined) {
      own.splice(0, 2, { ...second, action: 'replace', clears: true });
    }
    const [removal, addition] = own.slice(-2);
    if (removal?.adds && addition) own.splice(-2, 2, { ...removal, value: addition.value });
    for (const step of own) {
      const last = steps.at(-1);
      const hasEffect = last !== undefined && (last.value !== undefined || !last.clears);
      if (step.value !== undefined || hasEffect) steps.push(step);
    }
  });
  return steps;
}

function firstPresetIndex(history: History, record: LayerRecord, index: number): number {
  const layer = record.presets.find((use) => use.layer)?.layer;
  const first = history.records.findIndex((other) => other.layer === layer);
  const preset = history.records[first];
  return preset ? firstPresetIndex(history, preset, first) : index;
}

function markerSteps(record: LayerRecord, path: Path): Step[] {
  return record.markers.flatMap((marker): Step[] => {
    const { action, path: at } = marker;
    if (!startsWith(path, at)) return [];
    if (action === 'replace') return at.length > 0 ? [{ record, at, action, clears: true }] : [];
    const step = marker.isOnlyAdd ? { record, at } : { record, at, action, removed: marker.items };
    if (at.length === path.length) return [{ ...step, clears: false, adds: marker.adds }];
    const isRemoved = marker.items.some((item) => isEqual(item, path[at.length]));
    return isRemoved ? [{ ...step, clears: true }] : [];
  });
}

/**
 * Follows `path` down into the layer, and replays its merge to see what that leaves of an inherited
 * value. `at` differs from `path` by the indexes of lists that merge in turn.
 */
function valueSteps(history: History, record: LayerRecord, path: Path): Step[] {
  const along = processorsOf(history, record, path);
  const isCarried = record.markers.some((m) => m.action === 'remove' && startsWith(path, m.path));

  /** Whether even an object, `depth` keys down, takes the place of what is inherited there. */
  function replaces(depth: number): boolean {
    const start = along.slice(0, depth).findLastIndex(Boolean) + 1;
    const combine = along[start - 1];
    if (typeof combine !== 'function') return false;
    const below = path.slice(start, depth);
    return !makesItem(combine, {}) && !keepsAt(combine, [...below, 0], nest(below, {}));
  }

  function clearsWithNull(): boolean {
    const combine = along.findLast(Boolean);
    return typeof combine !== 'function' || !keepsItems(combine, [], null);
  }

  function follow(value: unknown, at: Path, depth: number): Step[] {
    if (value === undefined) return [];
    const key = path[depth];
    if (key === undefined) {
      const combine = along[depth - 1];
      const isPartial = typeof combine === 'function' && replacesOnlyFirst(combine, value);
      const clears = value === null ? clearsWithNull() : replaces(depth) && !isPartial;
      return [{ record, at, value, clears }];
    }

    const own = along[depth - 1];
    const merged = getAt(history.folded, path.slice(0, depth)) ?? null;
    if (typeof own === 'function' && isListOfObjects(value) && mergesInTurn(own, merged)) {
      return value.flatMap((item, index) => follow(item, [...at, index], depth));
    }
    const inner = isPlainObject(value) ? follow(getOwn(value, key), [...at, key], depth + 1) : [];
    if (inner.length > 0 || isCarried || along.includes('custom')) return inner;

    // The layer does not set the path, but may have replaced something that holds it. What a nested
    // processor has merged stays, whatever the one above it does.
    const isMergedBelow = along.some(
      (combine, end) =>
        combine && end >= depth && getAt(value, path.slice(depth, end + 1)) !== undefined,
    );
    const isWhole =
      !isMergedBelow && replaces(depth) && (own !== undefined || !replaces(depth - 1));
    return isWhole || !isPlainObject(value)
      ? [{ record, at, action: 'replace', clears: true }]
      : [];
  }

  return follow(record.prepared, [], 0);
}
