import { copy, survey, type Survey } from '../core/copy';
import { fail, messageOf, partsOf, withDetails } from '../core/errors';
import { whereabouts, type Layer } from '../core/layer';

/** Runs a step that reads a value from outside, in which a getter may throw. */
export function reading<T>(layer: Layer, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    if (partsOf(cause)) throw withDetails(cause, whereabouts(layer));
    const reason = `Reading a value threw: ${messageOf(cause)}`;
    fail('LOAD_FAILED', reason, { ...whereabouts(layer), cause });
  }
}

export function copyIn<T>(layer: Layer, given: T): { value: T; shape: Survey } {
  return reading(layer, () => {
    const shape = survey(given);
    return { value: copy(given, shape), shape };
  });
}
