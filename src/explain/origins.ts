import type { Origin } from '../core/origin';
import { getAt, INDEX, startsWith, type Path } from '../core/paths';
import { ValueSet } from '../core/value-set';
import { getOwn, isArray, isContainer, isEqual, isPlainObject, toArray } from '../core/values';
import type { History, Stage } from './history';
import { stepsOfItem } from './items';
import { processorsOf, stepsAt, toOrigin, type Step } from './steps';

/** Every layer, hook and schema that had a hand in the value at `path`, in the order applied. */
export function originsOf(history: History, path: Path): Origin[] {
  const late: Origin[] = [];
  let at: Path | undefined = path;
  for (const stage of history.stages.toReversed()) {
    if (!at) break;
    const value = getAt(stage.after, at);
    at = pathBefore(stage, at);
    if (at && isEqual(getAt(stage.before, at), value)) continue;
    late.unshift(madeBy(stage.source, stage.name, value));
  }
  const origins = [...(at ? layerOrigins(history, at) : []), ...late];

  const last = origins.at(-1);
  if (last && late.length > 0) {
    const survives = survivorsIn(last.value);
    for (const origin of origins.slice(0, -1)) {
      origin.overridden ||= origin.value !== undefined && !survives(origin.value);
    }
  }
  return origins;
}

function madeBy(source: string, name: string | undefined, value: unknown): Origin {
  return { source, ...(name && { name }), chain: [], value, overridden: false };
}

/** Splits `path` at the first list that it leads into. Lists inside an item are never merged. */
function splitAtItem(root: unknown, path: Path) {
  const depth = path.findIndex(
    (key, index) => INDEX.test(String(key)) && isArray(getAt(root, path.slice(0, index))),
  );
  if (depth === -1) return undefined;
  const listPath = path.slice(0, depth);
  const list = getAt(root, listPath) as unknown[];
  return { listPath, list, index: Number(path[depth]), rest: path.slice(depth + 1) };
}

/** Where the value at `path` was before a stage, which may have moved, or made, list items. */
function pathBefore({ before, after }: Stage, path: Path): Path | undefined {
  const split = splitAtItem(after, path);
  if (!split) return path;
  const { listPath, list, index, rest } = split;
  const old = getAt(before, listPath);
  if (!isArray(old)) return undefined;
  if (isEqual(old[index], list[index])) return path;
  const moved = old.findIndex((item) => isEqual(item, list[index]));
  if (moved !== -1) return [...listPath, moved, ...rest];
  return old.length === list.length ? path : undefined;
}

function layerOrigins(history: History, path: Path): Origin[] {
  const value = getAt(history.folded, path);
  const split = splitAtItem(history.folded, path);
  // A plugin that gives nothing has its place in the list all the same.
  const isPlugin =
    path.length === 2 && path[0] === history.pluginsKey && split && split.index < split.list.length;
  if (split && value === undefined && !isPlugin) return [];

  const steps = split
    ? stepsOfItem(history, split.listPath, split.list, split.index)
        .filter(hasHandIn(path))
        .map((step) => ({
          ...step,
          at: [...step.at, ...split.rest],
          value: getAt(step.value, split.rest),
        }))
    : withDefaultsInPlace(stepsAt(history, path).filter(mattersTo(value)), value);
  if (path.length === 1 && path[0] === history.pluginsKey) return pluginListOrigins(history, steps);

  const overridden = findOverridden(steps, value);
  const origins = steps.map((step, index) => toOrigin(step, overridden[index]));
  const last = steps.at(-1);
  const isCustom = steps.some(({ record }) =>
    processorsOf(history, record, path).includes('custom'),
  );
  const isMerged = isContainer(value) && last !== undefined && !isCustom;
  if (!isMerged && !isEqual(last?.value, value)) {
    origins.push(madeBy('hook', 'processor', value));
  }
  return origins;
}

/** A layer that patches a list item has no hand in the rest of it. */
function hasHandIn(path: Path): (step: Step) => boolean {
  return ({ record }) => {
    const patches = record.layer.patches?.filter(([key]) => key === path[0]) ?? [];
    const inSameList = patches.filter((it) =>
      startsWith(
        path,
        it.slice(
          0,
          it.findIndex((key) => typeof key === 'number'),
        ),
      ),
    );
    return (
      inSameList.length === 0 ||
      inSameList.some((it) => startsWith(it, path) || startsWith(path, it))
    );
  };
}

/** Removing items or keys means nothing to a value that has none. */
function mattersTo(value: unknown): (step: Step) => boolean {
  return (step) => !step.removed || step.clears || step.adds || isContainer(value);
}

/** When a layer took the value away and the defaults filled the gap, they came last. */
function withDefaultsInPlace(steps: Step[], value: unknown): Step[] {
  const [first, ...others] = steps;
  const last = others.at(-1);
  const isRefilled = value !== undefined && last?.clears && last.value === undefined;
  return isRefilled && first?.record.layer.source === 'defaults' ? [...others, first] : steps;
}

/** For each step, whether the later ones left nothing of its value in `final`. */
function findOverridden(steps: Step[], final: unknown): boolean[] {
  const survives = survivorsIn(final);
  const lastToClear = steps.findLastIndex((step) => step.clears);
  const lastToGiveAll = steps.findLastIndex(
    ({ value }) => value !== undefined && isEqual(value, final),
  );
  const isAddedTo = steps.find(({ value }, index) => index > 0 && value !== undefined)?.adds;
  const lastToGive = isAddedTo ? -1 : steps.findLastIndex(({ value }) => value !== undefined);
  return steps.map(({ value, record }, index) => {
    const isDefault = record.layer.source === 'defaults' && !isPlainObject(value);
    const end = Math.max(lastToClear, lastToGiveAll, isDefault ? lastToGive : -1);
    return value !== undefined && (index < end || !survives(value));
  });
}

/** Gives a test of whether any part of a value is still in `root`. */
function survivorsIn(root: unknown): (value: unknown) => boolean {
  const itemsByList = new Map<unknown[], ValueSet>();

  function survives(value: unknown, final: unknown, seen: Set<unknown>): boolean {
    if (isArray(final)) {
      const left = itemsByList.get(final) ?? new ValueSet(final);
      itemsByList.set(final, left);
      const items = toArray(value);
      return items.length === 0 || items.some((item) => left.has(item));
    }
    if (!isPlainObject(final) || !isContainer(value)) return isEqual(value, final);
    if (seen.has(value)) return true;
    seen.add(value);
    if (isArray(value)) return value.some((item) => survives(item, final, seen));
    const keys = Object.keys(value);
    return keys.length === 0 || keys.some((key) => survives(value[key], getOwn(final, key), seen));
  }
  return (value) => survives(value, root, new Set());
}

/** The plugins key holds loaded plugins; each layer's part reads better as it was listed. */
function pluginListOrigins({ records }: History, steps: Step[]): Origin[] {
  const lastToClear = steps.findLastIndex((step) => step.clears);
  const superseded = new Set(records.flatMap(({ plugins }) => plugins.map((use) => use.earlier)));
  return steps.map((step, index) => {
    const { plugins } = step.record;
    const removed = plugins
      .filter((use) => use.action === 'remove' && use.earlier)
      .map((use) => use.name);
    const told: Step = removed.length > 0 ? { ...step, action: 'remove', removed } : step;
    if (step.value === undefined || index < lastToClear)
      return toOrigin(told, step.value !== undefined);

    const isGone = (_: unknown, at: number) =>
      plugins.some((use) => superseded.has(use) && (use.path[1] ?? 0) === at);
    const listed = toArray(step.value);
    const gone = listed.flatMap((item, at) => (isGone(item, at) ? at : []));
    if (gone.length === 0 || plugins.every((use) => superseded.has(use)))
      return toOrigin(told, gone.length > 0);
    return Object.assign(toOrigin(told), { overriddenItems: gone });
  });
}
