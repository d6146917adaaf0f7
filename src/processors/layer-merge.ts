import { copy } from '../core/copy';
import type { Layer, Marker } from '../core/layer';
import type { Path } from '../core/paths';
import type { Task } from '../core/task';
import type { Processor } from '../core/types';
import {
  getOwn,
  isArray,
  isListOfObjects,
  isPlainObject,
  setOwn,
  type PlainObject,
} from '../core/values';
import type { Take } from './combine';
import defer * as marking from './markers';
import type { ActedMarkers } from './markers';
import { makesItem, mergesInTurn } from './replay';
import { processorFor, ruleFor, type Meeting, type Rule, type Rules } from './rules';
import { PROCESSORS } from './table';

/** The steps of a merge that run the tool's code. The lifecycle supplies them. */
export interface MergeHooks<R> {
  /** Runs a nested key's preprocessor and validator, and gives its value. */
  prepare(rule: R, meeting: Meeting): Task<unknown>;
  process(processor: Processor, meeting: Meeting): Task<unknown>;
  /** Gives the outcome of a value that may be a promise. */
  settle(value: unknown, path: Path): Task<unknown>;
}

/** Merges one layer into the result so far: its markers first, then key by key. */
export class LayerMerge<R extends Rule> {
  /** Made when the first marker acts. */
  #markers: ActedMarkers | undefined;
  readonly #atOnce: Marker | undefined;

  constructor(
    readonly result: PlainObject,
    readonly rules: Rules<R>,
    readonly layer: Layer,
    markers: readonly Marker[],
    readonly hooks: MergeHooks<R>,
  ) {
    // A layer that replaces everything keeps its own presets, so that marker acts at once.
    const [first] = markers;
    if (first?.action === 'replace' && first.path.length === 0) {
      this.drop([first]);
      this.#atOnce = first;
    }
  }

  /** Takes out of the result what `markers` drop. */
  drop(markers: readonly Marker[]): void {
    const waiting = markers.filter((marker) => marker !== this.#atOnce);
    if (waiting.length > 0) (this.#markers ??= new marking.ActedMarkers(this)).act(waiting);
  }

  /** A value that is not the engine's own needs a `take` that copies, and a key with no hooks. */
  *add(key: string, value: unknown, take?: Take): Task<void> {
    const { result, rules, layer } = this;
    const processor = processorFor(rules, layer, key);
    if (layer.overlays) this.copyIfLent(key);
    const meeting = { path: [key], current: getOwn(result, key), value };
    const merged = yield* this.#combine(processor, ruleFor(rules.overrides, key), meeting, take);
    if (merged !== undefined || typeof processor === 'function') setOwn(result, key, merged);
    else delete result[key];
  }

  /** Runs a key's processor, after those that are set for the keys inside it. */
  *#combine(processor: Rules['processor'], rule: R, meeting: Meeting, take?: Take): Task<unknown> {
    const { path, value } = meeting;
    if (typeof processor === 'function') {
      if (rule.overrides) {
        meeting = { path, current: copy(meeting.current), value };
        yield* this.#combineInside(rule, meeting, true);
      }
      this.#markers?.keepRemainders(meeting);
      return yield* this.hooks.process(processor, meeting);
    }

    const { current } = meeting;
    const combine = PROCESSORS[processor];
    if (rule.overrides && current && isListOfObjects(value) && mergesInTurn(combine, current)) {
      for (const item of value)
        yield* this.#combine(processor, rule, { path, current, value: item });
      return current;
    }
    if (rule.overrides && !makesItem(combine, current))
      yield* this.#combineInside(rule, meeting, false);
    this.#markers?.keepRemainders(meeting, combine);

    // A list that replaces stays a list, even where its objects would otherwise merge into one.
    const isReplaced = current === undefined && this.#markers?.actedOn(path);
    if (isReplaced && isArray(value) && mergesInTurn(combine, undefined)) return value;
    return yield* this.hooks.settle(combine(current, value, take), path);
  }

  /**
   * Each value that a nested processor finishes moves from `current` into `value`, so the processor
   * above simply takes it over, whichever processor that is.
   */
  *#combineInside(
    { overrides }: R,
    { path, current, value }: Meeting,
    isUnderCustom: boolean,
  ): Task<void> {
    if (!overrides || !isPlainObject(value)) return;
    const parent = isPlainObject(current) ? current : {};
    for (const key of Object.keys(value)) {
      const rule = ruleFor(overrides, key);
      const inner = { path: [...path, key], current: getOwn(parent, key), value: value[key] };
      inner.value = yield* this.hooks.prepare(rule, inner);
      if (!rule.processor) yield* this.#combineInside(rule, inner, isUnderCustom);
      else {
        inner.value = yield* this.#combine(rule.processor, rule, inner);
        // `undefined` keeps the key's place in the order, but a custom processor would trip on it.
        if (isUnderCustom) delete parent[key];
        else if (inner.current !== undefined) setOwn(parent, key, undefined);
      }
      setOwn(value, key, inner.value);
    }
  }

  /**
   * What a custom processor returned may be frozen, or the tool's own, so it is copied before it is
   * changed. Returns whether a custom processor may have a hand in this key.
   */
  copyIfLent(key: string): boolean {
    const { processor = this.rules.processor, overrides } = ruleFor(this.rules.overrides, key);
    if (typeof processor === 'string' && !overrides) return false;
    const current = getOwn(this.result, key);
    if (isPlainObject(current)) setOwn(this.result, key, copy(current));
    return true;
  }
}
