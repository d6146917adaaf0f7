import { copy } from '../core/copy';
import type { Marker } from '../core/layer';
import { formatPath, getAt } from '../core/paths';
import { makesLists, mergesInTurn } from '../core/processor-traits';
import { isThenable, type Task } from '../core/task';
import type { Override, Processor, ProcessorName } from '../core/types';
import { getOwn, isArray, isListOfObjects, isPlainObject, setOwn } from '../core/values';
import { PROCESSORS } from '../processors/table';
import { copyInto } from './admit';
import { callUser } from './hooks';
import { callKeyHook, type Fold, type Meeting } from './key-hooks';
import { overrideFor } from './overrides';

/** Runs a key's processor, after those that nested overrides set for the keys inside it. */
export function* combine(
  fold: Fold,
  processor: Processor | ProcessorName,
  override: Override,
  { path, current: inherited, value }: Meeting,
): Task<unknown> {
  const isCustom = typeof processor === 'function';
  // What a custom processor returned may be frozen, or the tool's own: never change it in place.
  const current = isCustom && override.overrides ? copy(inherited) : inherited;
  const meeting = { path, current, value };

  const isDeep = mergesInTurn(processor);
  if (override.overrides && isDeep && isPlainObject(current) && isListOfObjects(value)) {
    for (const item of value)
      yield* combine(fold, processor, override, { ...meeting, value: item });
    return current;
  }
  // An object that is about to become a list item holds no keys of this one.
  const isItem = makesLists(processor) || (isDeep && isArray(current));
  if (override.overrides && !isItem) yield* combineInside(fold, override, meeting, isCustom);
  const markers = (fold.acted.size > 0 && fold.acted.get(JSON.stringify(path))) || [];
  carryRemainders(markers, meeting);
  if (isCustom) return yield* callKeyHook(fold, 'processor', processor, meeting);

  // Onto nothing, mergeDeep makes one object of a list of objects; `$replace` means the list.
  const isReplaced = markers.some((marker) => marker.path.length === path.length);
  if (processor === 'mergeDeep' && current === undefined && isReplaced) return value;

  const combined = PROCESSORS[processor](current, value);
  if (!isThenable(combined)) return combined;
  const call = { who: `The key "${formatPath(path)}"`, layer: fold.layer, path, context: '' };
  return yield* callUser(call, () => combined);
}

/**
 * Each value that a nested processor finishes moves from `current` into `value`, so the processor
 * above simply takes it over, whichever processor that is.
 */
function* combineInside(
  fold: Fold,
  { overrides }: Override,
  { path, current, value }: Meeting,
  isUnderCustom: boolean,
): Task<void> {
  if (!overrides || !isPlainObject(value)) return;
  const parent = isPlainObject(current) ? current : {};
  for (const key of Object.keys(value)) {
    const override = overrideFor(overrides, key);
    const { preprocessor, validator, processor } = override;
    const inner = { path: [...path, key], current: getOwn(parent, key), value: value[key] };

    if (preprocessor) {
      const made = yield* callKeyHook(fold, 'preprocessor', preprocessor, inner);
      inner.value = copyInto(fold.layer, made);
    }
    if (validator) yield* callKeyHook(fold, 'validator', validator, inner);
    if (!processor) yield* combineInside(fold, override, inner, isUnderCustom);
    else {
      inner.value = yield* combine(fold, processor, override, inner);
      // `undefined` keeps the key's place in the order, but a custom processor would trip on it.
      if (isUnderCustom) delete parent[key];
      else if (inner.current !== undefined) setOwn(parent, key, undefined);
    }
    setOwn(value, key, inner.value);
  }
}

/** Moves what a `$remove` left into `value`, so that a processor that replaces keeps it too. */
function carryRemainders(markers: Marker[], { path, current, value }: Meeting): void {
  for (const { action, path: at } of markers) {
    if (action !== 'remove' || at.length <= path.length) continue;
    if (at.some((step) => typeof step === 'number')) continue;
    const key = at.at(-1) as string;
    const [from, to] = [current, value].map((side) => getAt(side, at.slice(path.length, -1)));
    if (!isPlainObject(from) || !isPlainObject(to) || getOwn(from, key) === undefined) continue;
    setOwn(to, key, from[key]);
    delete from[key];
  }
}
