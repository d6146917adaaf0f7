import type { Layer } from '../core/layer';
import type { Path } from '../core/paths';
import type { Processor } from '../core/types';
import { getOwn } from '../core/values';
import type { Combine } from './combine';
import { PROCESSORS, type ProcessorName } from './table';

/** The part of a key's settings that says how it merges. */
export interface Rule {
  processor?: Processor | ProcessorName;
  overrides?: Record<string, this>;
}

/** The base processor, and the settings by key. */
export interface Rules<R extends Rule = Rule> {
  processor: Processor | ProcessorName;
  overrides: Record<string, R>;
}

const NONE: Rule = {};

function join(general = NONE, exact = NONE): Rule {
  if (general === NONE || exact === NONE) return exact === NONE ? general : exact;
  const [below, exactBelow] = [general.overrides, exact.overrides];
  if (!below || !exactBelow) return { ...general, ...exact };
  const keys = Object.keys({ ...below, ...exactBelow });
  const both = keys.map((key) => [key, join(own(below, key), own(exactBelow, key))] as const);
  return { ...general, ...exact, overrides: Object.fromEntries(both) };
}

function own(overrides: Rule['overrides'], key: string): Rule | undefined {
  return getOwn(overrides, key) as Rule | undefined;
}

/** The settings for `key`: its own, and those of `*` where it has none. */
export function ruleFor<R extends Rule>(overrides: Record<string, R> | undefined, key: string): R {
  return join(own(overrides, '*'), own(overrides, key)) as R;
}

/** The processor for a top-level key of `layer`. */
export function processorFor(rules: Rules, layer: Layer, key: string): Rules['processor'] {
  return ruleFor(rules.overrides, key).processor ?? (layer.overlays ? 'overlay' : rules.processor);
}

/** For each key of `path`, the processor that is set for it, if one is. */
export function processorsAlong(
  rules: Rules,
  layer: Layer,
  path: Path,
): (Combine | 'custom' | undefined)[] {
  let overrides: Rule['overrides'] = rules.overrides;
  return path.map(String).map((key, depth) => {
    const rule = ruleFor(overrides, key);
    const processor = depth === 0 ? processorFor(rules, layer, key) : rule.processor;
    overrides = rule.overrides;
    return typeof processor === 'function' ? 'custom' : processor && PROCESSORS[processor];
  });
}

/** One key, at any depth, with what it inherits and what the layer gives it. */
export interface Meeting {
  path: Path;
  current: unknown;
  value: unknown;
  /** It is an item of a list, or a key inside one. */
  isInItem?: boolean;
}
