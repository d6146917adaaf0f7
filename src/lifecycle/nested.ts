// The hooks for the keys inside a key, and for the items of a list.
import type { Task } from '../core/task';
import { isArray, isPlainObject, setOwn } from '../core/values';
import { ruleFor, type Meeting } from '../processors/rules';
import { copyIn } from './copy-in';
import { callKeyHook } from './hooks';
import type { Override } from './options';
import defer * as pathKeys from './paths';
import type { Run } from './run';
import type { Draft } from './stages';

function* preprocessed(run: Run, draft: Draft, rule: Override, meeting: Meeting): Task<unknown> {
  if (!rule.preprocessor) return meeting.value;
  const { value } = copyIn(
    draft.layer,
    yield* callKeyHook(run, draft, 'preprocessor', rule.preprocessor, meeting),
  );
  const { settings } = run;
  return settings.hasPaths
    ? new pathKeys.LayerPaths(settings, draft.layer).apply(value, rule, meeting.path)
    : value;
}

/** Runs a nested key's preprocessor, the hooks of its items and its validator, and gives its value. */
export function* prepareNested(
  run: Run,
  draft: Draft,
  rule: Override,
  meeting: Meeting,
): Task<unknown> {
  let value = yield* preprocessed(run, draft, rule, meeting);
  if (rule.items) value = yield* prepareItems(run, draft, rule.items, { ...meeting, value });
  // Nothing inside an item is merged, so the merge will not come by its keys.
  const isInItem = meeting.isInItem && rule.overrides && isPlainObject(value);
  for (const key of isInItem ? Object.keys(value as object) : []) {
    const object = value as Record<string, unknown>;
    const inner = {
      path: [...meeting.path, key],
      current: undefined,
      value: object[key],
      isInItem: true,
    };
    setOwn(object, key, yield* prepareNested(run, draft, ruleFor(rule.overrides, key), inner));
  }
  if (rule.validator)
    yield* callKeyHook(run, draft, 'validator', rule.validator, { ...meeting, value });
  return value;
}

/** A value that stands where a list may is one item. */
export function* prepareItems(
  run: Run,
  draft: Draft,
  rule: Override,
  { path, value, isInItem }: Meeting,
): Task<unknown> {
  const prepare = (item: unknown, at: Meeting['path']) =>
    prepareNested(run, draft, rule, { path: at, current: undefined, value: item, isInItem: true });
  if (value == null) return value;
  const list: unknown[] = [];
  for (const [index, item] of isArray(value) ? value.entries() : [])
    list.push(yield* prepare(item, [...path, index]));
  const prepared = isArray(value) ? list : yield* prepare(value, path);
  if (!isInItem) run.observer?.keyPrepared(draft, path, prepared);
  return prepared;
}
