import { fail } from '../../core/errors';
import { whereabouts, type Layer } from '../../core/layer';
import { formatPath, type Path } from '../../core/paths';
import { getOwn, isPlainObject, kindOf, type PlainObject } from '../../core/values';
import type { Pending } from '../stages';
import { sectionAt } from './section';

export function takeEnvSection(layer: Layer, value: PlainObject, env: string): Pending[] {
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
  if (sections) layer.envNames = Object.keys(sections);

  const section = getOwn(sections, env);
  if (!section) return [];
  // Any preset may have one, however deep it is; only one inside another counts as a level.
  const depth = layer.depth + (layer.env === undefined ? 0 : 1);
  return [{ layer: sectionAt(layer, ['$env', env], { env, depth }), value: section }];
}
