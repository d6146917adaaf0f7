import type { Layer } from '../../core/layer';
import { isPlainObject, type PlainObject } from '../../core/values';
import type { Run } from '../run';
import type { Pending } from '../stages';
import { takeEnvSection } from './env';
import { takeFileSections } from './files';

/**
 * A section is a part of a layer that applies after it, under a condition, as a layer of its own.
 * Takes the sections out of a layer's own copy, and gives those that apply, in order.
 */
export function takeSections(run: Run, layer: Layer, value: PlainObject): Pending[] {
  const { envName, sections, markers } = run.settings;
  const holder = (key: string, object = value): PlainObject =>
    markers && !(key in object) && isPlainObject(object.$replace)
      ? holder(key, object.$replace)
      : object;
  return [
    ...(envName === undefined ? [] : takeEnvSection(layer, holder('$env'), envName)),
    ...(sections ? takeFileSections(run, sections, layer, holder(sections.key)) : []),
  ];
}
