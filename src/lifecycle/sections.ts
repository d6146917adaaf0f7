import { fail } from '../core/errors';
import { whereabouts, type Layer } from '../core/layer';
import { exceeded, MAX_PRESET_DEPTH } from '../core/limits';
import { formatPath, type Path } from '../core/paths';
import { getOwn, isPlainObject, kindOf, type PlainObject } from '../core/values';
import type { Settings } from './settings';

/** A part of a layer that applies after it, under a condition, as a layer of its own. */
export interface Section {
  layer: Layer;
  value: PlainObject;
}

/** Takes the sections out of a layer's own copy, and gives those that apply. */
export function takeSections({ envName }: Settings, layer: Layer, value: PlainObject): Section[] {
  return envName === undefined ? [] : takeEnvSection(layer, value, envName);
}

function sectionAt(owner: Layer, at: Path, condition: Partial<Layer>): Layer {
  return { ...owner, ...condition, owner, locate: (path) => owner.locate?.([...at, ...path]) };
}

function takeEnvSection(layer: Layer, value: PlainObject, env: string): Section[] {
  if (!('$env' in value)) {
    return isPlainObject(value.$replace) ? takeEnvSection(layer, value.$replace, env) : [];
  }
  const sections = value.$env;
  delete value.$env;
  const check = (path: Path, found: unknown) => {
    // `null` is how YAML reads a heading with nothing under it.
    if (found == null || isPlainObject(found)) return;
    const reason = `"${formatPath(path)}" must be an object, but it is ${kindOf(found)}.`;
    fail('INVALID_MARKER', reason, whereabouts(layer, path));
  };
  check(['$env'], sections);
  for (const [name, section] of Object.entries(sections ?? {})) check(['$env', name], section);
  const section = getOwn(sections, env) as PlainObject | undefined;
  if (!section) return [];
  // Each `$env` inside another makes the walk one level deeper.
  if (depthOf(layer) > MAX_PRESET_DEPTH * 2) exceeded('presetDepth', whereabouts(layer));
  return [{ layer: sectionAt(layer, ['$env', env], { env }), value: section }];
}

function depthOf(layer: Layer): number {
  const above = layer.owner ?? layer.parent;
  return above ? depthOf(above) + 1 : 0;
}
