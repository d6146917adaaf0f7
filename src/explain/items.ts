import type { PluginUse } from '../core/layer';
import { startsWith, type Path } from '../core/paths';
import { ValueSet } from '../core/value-set';
import { isArray, isEqual, toArray } from '../core/values';
import { append } from '../processors/arrays';
import { keepsItems, replacesOnlyFirst } from '../processors/replay';
import type { History } from './history';
import { processorsOf, stepsAt, type Step } from './steps';

/** One item as a layer brought it; for a plugin, with the listings that it took the place of. */
type Item = [...earlier: Step[], brought: Step];

const brought = (item: Item) => item.at(-1) as Step;

/** Runs the real processors again, to get the items that the layers brought to the list at `path`. */
function replay(history: History, path: Path): Item[] {
  // Each item goes through in a list of its own. That compares as the item does, and has an identity.
  const items = new Map<unknown[], Item>();
  const itemOf = (box: unknown[]) => items.get(box) as Item;
  let boxes: unknown[][] = [];
  for (const step of stepsAt(history, path)) {
    const { value, removed, at } = step;
    const patched = step.record.layer.patches
      ?.filter((it) => startsWith(it, path))
      .map((it) => it[path.length]);
    if (patched?.length && isArray(value)) {
      // A variable or a flag changed some items. The others are still those of the layers below.
      boxes = value.map((item, index) => {
        const box = [item];
        const earlier = boxes[index] && itemOf(boxes[index]);
        const own = { ...step, action: undefined, at: [...at, index], value: item };
        items.set(box, earlier && !patched.includes(index) ? earlier : [...(earlier ?? []), own]);
        return box;
      });
      continue;
    }
    const isOverDefaults =
      value !== undefined && boxes[0] && itemOf(boxes[0])[0].record.layer.source === 'defaults';
    if (step.clears || (isOverDefaults && !step.adds)) boxes = [];
    if (removed) {
      const unwanted = new ValueSet(removed);
      boxes = boxes.filter(([item]) => !unwanted.has(item));
    }
    if (value === undefined) continue;

    const own = toArray(value).map((item, index) => {
      const box = [item];
      items.set(box, [{ ...step, at: isArray(value) ? [...at, index] : at, value: item }]);
      return box;
    });
    // A custom processor cannot be run again unnoticed; it is taken to keep every item.
    const combine = processorsOf(history, step.record, path).findLast(Boolean);
    if (typeof combine === 'function' && replacesOnlyFirst(combine, value)) {
      boxes = [...own, ...boxes.slice(1)];
      continue;
    }
    boxes = (
      typeof combine === 'function' && (!step.adds || keepsItems(combine, [])) ? combine : append
    )(boxes, own) as unknown[][];
  }
  return boxes.map(itemOf);
}

function replayPlugins({ records }: History): Item[] {
  const items = new Map<PluginUse, Item>();
  const places = new Map<PluginUse, PluginUse>();
  for (const record of records) {
    for (const use of record.plugins) {
      const place = (use.earlier && places.get(use.earlier)) ?? use;
      places.set(use, place);
      const action = use.action === 'replace' ? use.action : undefined;
      const step: Step = { record, at: use.path, value: use.value, action, clears: true };
      if (use.action === 'remove') items.delete(place);
      else items.set(place, [...(items.get(place) ?? []), step]);
    }
  }
  // Under `callLast` they are sorted, and two of them may give equal values.
  return [...items].sort(([a], [b]) => (a.rank ?? -1) - (b.rank ?? -1)).map(([, item]) => item);
}

/**
 * The steps behind `list[index]`. Matching by value, from the end, is exact for the built-in
 * processors, and still finds the item after a custom one has sorted or filtered the list.
 */
export function stepsOfItem(history: History, path: Path, list: unknown[], index: number): Step[] {
  const isPlugins = path.length === 1 && path[0] === history.pluginsKey;
  const items = isPlugins ? replayPlugins(history) : replay(history, path);
  for (let at = list.length - 1; at >= index; at--) {
    const found = items.findLastIndex((item) => isEqual(brought(item).value, list[at]));
    const [item] = found === -1 ? [] : items.splice(found, 1);
    if (at === index) return item ?? [];
  }
  return [];
}
