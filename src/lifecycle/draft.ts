import { copy, survey, type Survey } from '../core/copy';
import { fail, messageOf, partsOf, withDetails } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { whereabouts, type Layer, type Marker, type PluginUse, type PresetUse } from '../core/layer';
import { exceeded, MAX_LAYERS } from '../core/limits';
import { getAt } from '../core/paths';
import { isPlainObject, type PlainObject } from '../core/values';
import { followMarkers, takeMarkers } from '../processors/markers';
import type { Run } from './run';
import { takeSections, type Section } from './sections';

/** A layer on its way into the result. */
export interface Draft {
  readonly layer: Layer;
  /** The engine's own copy, without markers and sections, so that no hook has to know of them. */
  value: PlainObject;
  shape: Survey;
  markers: Marker[];
  sections: Section[];
  /** What became of the entries that it lists. */
  readonly presets: PresetUse[];
  readonly plugins: PluginUse[];
}

/** Copies a value that came from outside. A getter in it may throw. */
export function copyIn<T>(layer: Layer, given: T): { value: T; shape: Survey } {
  try {
    const shape = survey(given);
    return { value: copy(given, shape), shape };
  } catch (cause) {
    if (partsOf(cause)) throw withDetails(cause, whereabouts(layer));
    const reason = `Reading a value threw: ${messageOf(cause)}`;
    fail('LOAD_FAILED', reason, { ...whereabouts(layer), cause });
  }
}

/** `what` names `given` in the error for a value that is no object. */
function takeApart({ settings }: Run, layer: Layer, given: unknown, what: string) {
  const where = () => whereabouts(layer);
  const object = expectObject(given, where, what);
  const { value, shape } = copyIn(layer, isPlainObject(object) ? object : { ...(object as object) });
  const sections = takeSections(settings, layer, value);
  const markers: Marker[] = [];
  if (!shape.hasDollarKey) return { value, shape, markers, sections };
  const plain = takeMarkers(layer, value, [], markers, settings.presets?.key);
  return { value: expectObject(plain, where, 'A $replace at the top level'), shape, markers, sections };
}

export function admit(run: Run, layer: Layer, given: unknown): Draft {
  if (++run.layerCount > MAX_LAYERS) exceeded('layers', whereabouts(layer));
  const parts = takeApart(run, layer, given, layer.parent ? 'A preset' : 'A config');
  const draft = { layer, ...parts, presets: [], plugins: [] };
  run.observer?.admitted(draft, given);
  return draft;
}

/** Goes on with what the preprocessor made, and with the markers that still have a place in it. */
export function revise(run: Run, draft: Draft, made: unknown): void {
  const { value, shape, markers, sections } = takeApart(run, draft.layer, made, 'What the preprocessor returns');
  const kept = followMarkers(draft.markers, draft.value, made as PlainObject).filter(
    ({ action, path }) => action === 'remove' || getAt(value, path) !== undefined,
  );
  Object.assign(draft, { value, shape, markers: [...kept, ...markers] });
  if (draft.sections.length === 0) draft.sections = sections;
}
