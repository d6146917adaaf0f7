// What each layer has to do with a final value, as a person would tell it.
import { isDeepStrictEqual } from 'node:util';
import { isArray, isContainer, isPlainObject, toArray } from '../../core/values';
import type { Explanation, Origin } from '../../index';

export const withoutHooks = (origins: Origin[]) =>
  origins.filter(({ source }) => source !== 'hook');

export interface Part {
  origin: Origin;
  /** How much of what the layer gave is in the final value. */
  kept: 'all' | 'some' | 'none';
  /** That much, when it is only some. */
  left?: unknown;
}

function leavesOf(value: unknown, seen = new Set<unknown>()): unknown[] {
  if (!isArray(value) && !isPlainObject(value)) return [value];
  return seen.has(value)
    ? []
    : Object.values(seen.add(value) && value).flatMap((it) => leavesOf(it, seen));
}

/** Whether a hook only put together, or into another shape, what the layers gave. */
function onlyMerges({ source, name, value }: Origin, layers: Origin[]): boolean {
  if (source !== 'hook' || name !== 'processor' || value === undefined) return false;
  const given = new Set(layers.flatMap((it) => (it.overridden ? [] : leavesOf(it.value))));
  return given.size > 0 && leavesOf(value).every((it) => given.has(it));
}

/** Splits the plugins that were replaced or removed from those that were kept. */
function splitPlugins(origin: Origin): Part[] {
  const { value, overriddenItems: gone = [] } = origin;
  const items = (areGone: boolean) =>
    toArray(value).filter((_, at) => gone.includes(at) === areGone);
  return [
    { origin: { ...origin, action: undefined, value: items(true) }, kept: 'none' },
    { origin: { ...origin, value: items(false) }, kept: 'all' },
  ];
}

/**
 * The parts in the order applied. An item or key that several layers gave counts for the last of them.
 * To its users, a known tool has no hooks: ours only put values into its form.
 */
export function partsOf(
  { value: final, origins }: Explanation,
  hidesHooks = false,
): (Part & { whole: Origin })[] {
  const layers = withoutHooks(origins);
  const shown = hidesHooks ? layers : origins.filter((it) => !onlyMerges(it, layers));
  // Under the processor `rule`, a severity alone leaves a part of the list before it.
  const hasLostFirst = ({ value, overridden, overriddenItems }: Origin) =>
    !overridden &&
    !overriddenItems &&
    isArray(value) &&
    isArray(final) &&
    !isContainer(value[0]) &&
    value.length === final.length &&
    !final.includes(value[0]);
  const isMerged = shown.length < origins.length || layers.slice(0, -1).some(hasLostFirst);
  const unclaimed = new Map(Object.entries(isArray(final) || isPlainObject(final) ? final : {}));

  /** The items or keys of `value` that are in the final value, and that no later layer gave. */
  function claim(value: unknown): [string, unknown][] {
    return Object.entries(isArray(final) ? toArray(value) : (value as object)).filter(
      ([key, item]) => {
        const keys = isArray(final) ? [...unclaimed.keys()] : [key];
        const found = keys.find(
          (it) => unclaimed.has(it) && isDeepStrictEqual(unclaimed.get(it), item),
        );
        return found !== undefined && unclaimed.delete(found);
      },
    );
  }

  function partOf(origin: Origin, isLast: boolean): Part[] {
    const { value, overridden } = origin;
    if (origin.overriddenItems) return splitPlugins(origin);
    if (overridden) return [{ origin, kept: 'none' }];
    // Objects that merge deeply share their keys, and each key has an answer of its own.
    const isFlat =
      isPlainObject(final) &&
      isPlainObject(value) &&
      leavesOf(value).length === Object.keys(value).length &&
      !Object.values(value).some((it) => isArray(it) || isPlainObject(it));
    if (value === undefined || !(isFlat || (isMerged && isArray(final))))
      return [{ origin, kept: 'all' }];
    const left = claim(value);
    const size = isFlat ? Object.keys(value).length : toArray(value).length;
    if (isLast || left.length === size) return [{ origin, kept: 'all' }];
    if (left.length === 0) return [{ origin, kept: 'none' }];
    return [
      { origin, kept: 'some', left: isFlat ? Object.fromEntries(left) : left.map(([, it]) => it) },
    ];
  }

  return shown
    .toReversed()
    .map((whole, index) => partOf(whole, index === 0).map((part) => ({ ...part, whole })))
    .reverse()
    .flat();
}

/** The origin that had the last word. A hook or the schema is that only where no layer is. */
export function winnerOf({ origins }: Explanation): Origin | undefined {
  const layers = origins.filter(({ source }) => source !== 'hook' && source !== 'schema');
  return layers.findLast(({ overridden }) => !overridden) ?? origins.at(-1);
}
