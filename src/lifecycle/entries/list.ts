import { fail } from '../../core/errors';
import { placeIn, whereabouts, type Layer } from '../../core/layer';
import { formatPath, type Path } from '../../core/paths';
import { isArray, isObject, kindOf, toArray } from '../../core/values';
import type { EntryKind } from '../settings';

/** One item of a presets or plugins list. */
export interface Entry {
  kind: EntryKind;
  /** The layer that lists it, and where. */
  layer: Layer;
  path: Path;
  /** An id, or under `inline` the export itself. */
  target: string | object;
  /** The id as written. */
  name: string;
  options: unknown;
}

export function readEntries(layer: Layer, kind: EntryKind, list: unknown): Entry[] {
  const entries: Entry[] = [];
  toArray(list).forEach((item, index) => {
    if (item === false || item === null || item === undefined) return;
    const path = isArray(list) ? [kind.key, index] : [kind.key];
    const [target, options = {}] = toArray(item);
    const problem = findProblem(layer, kind, item, target, path);
    if (problem) fail('INVALID_ENTRY', problem, whereabouts(layer, path));
    const name = typeof target === 'string' ? target : '(inline)';
    entries.push({ kind, layer, path, target: target as Entry['target'], name, options });
  });
  return entries;
}

function findProblem(layer: Layer, kind: EntryKind, item: unknown, target: unknown, path: Path) {
  if (layer.refusesEntries) {
    return `${placeIn(layer, path).name ?? layer.source} may not list ${kind.noun}s, which run code.`;
  }
  const isTooLong = isArray(item) && item.length > 2;
  const isInline = isObject(target) || typeof target === 'function';
  const isId = typeof target === 'string' && target !== '';
  if (!isTooLong && (isId || (isInline && kind.inline))) return undefined;

  const start = `"${formatPath(path)}" must be a ${kind.noun}'s name or [name, options], but`;
  if (isTooLong) return `${start} it has ${item.length} items.`;
  const problem = `${start} ${isArray(item) ? 'its first item' : 'it'} is ${kindOf(target)}.`;
  if (!isInline) return problem;
  return [
    problem,
    `Options go in a list of their own: ${kind.key}: [["name", { … }]].`,
    `A tool accepts inline ${kind.noun}s with the option overrides.${kind.key}.inline: true.`,
  ].join('\n');
}
