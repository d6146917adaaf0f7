import { copy, survey } from '../core/copy';
import { expectObject } from '../core/expect-object';
import { whereabouts, type Layer, type Marker } from '../core/layer';
import { exceeded, MAX_LAYERS } from '../core/limits';
import { isArray, isPlainObject, type PlainObject } from '../core/values';
import { reading } from './copy-in';
import defer * as marking from './markers';
import type { Run } from './run';
import defer * as sectioning from './sections';
import type { Draft, Pending } from './stages';

/** `what` names `given` in the error for a value that is no object. */
function takeApart(run: Run, layer: Layer, given: unknown, what: string) {
  const { settings } = run;
  const where = () => whereabouts(layer);
  const object = expectObject(given, where, what);
  const source = isPlainObject(object) ? object : { ...(object as object) };
  const shape = reading(layer, () => survey(source));
  const markers: Marker[] = [];

  // A layer that goes straight into the merge needs no copy: the merge copies what it keeps.
  const isBorrowed =
    shape.isTree &&
    !(shape.hasDollarKey || settings.hasHooks || layer.convertsText) &&
    !settings.specialKeys.some((key) => key in source);
  if (isBorrowed) return { value: source, isBorrowed, shape, markers, sections: [] };

  let value = reading(layer, () => copy(source, shape));
  const sections =
    shape.hasDollarKey || settings.sections ? sectioning.takeSections(run, layer, value) : [];
  // A variable or a flag that sets one item of a list makes a marker of its own.
  if (shape.hasDollarKey && (settings.markers || layer.patches?.length))
    value = expectObject(
      marking.takeLayerMarkers(run, layer, value, markers),
      where,
      'A $replace at the top level',
    );
  return { value, isBorrowed, shape, markers, sections };
}

export function admit(run: Run, layer: Layer, given: unknown): Draft {
  if (++run.layerCount > MAX_LAYERS) exceeded('layers', whereabouts(layer));
  const key = run.settings.sections?.key;
  if (key !== undefined && isArray(given)) {
    // A config or preset that is a list is a list of sections.
    const { locate } = layer;
    layer.locate = locate && ((path) => locate(path.slice(1)));
    layer.isList = true;
    given = { [key]: given };
  }
  if (run.steering) given = run.steering.enter(layer, given);
  const read = run.settings.rewrite?.(layer, given) ?? given;
  const parts = takeApart(run, layer, read, layer.parent ? 'A preset' : 'A config');
  const draft = { layer, ...parts, presets: [], plugins: [] };
  run.observer?.admitted(draft, read);
  return draft;
}

/** Goes on with what the preprocessor made, and with the markers that still have a place in it. */
export function revise(run: Run, draft: Draft, made: unknown): void {
  const { value, shape, markers, sections } = takeApart(
    run,
    draft.layer,
    made,
    'What the preprocessor returns',
  );
  const kept =
    draft.markers.length > 0
      ? marking.followMarkers(draft.markers, draft.value, made as PlainObject, value)
      : [];
  Object.assign(draft, { value, shape, markers: [...kept, ...markers] });
  const isEnv = ({ layer }: Pending) => layer.start === undefined;
  const all = [...draft.sections, ...sections];
  draft.sections = [...all.filter(isEnv).slice(0, 1), ...all.filter((section) => !isEnv(section))];
}
