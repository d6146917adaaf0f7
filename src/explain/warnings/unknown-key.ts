import { placeIn } from '../../core/layer';
import { nearMissesOf } from '../../core/near-miss';
import { formatPath, getAt, type Path } from '../../core/paths';
import { getOwn, isArray, isContainer, isPlainObject, toArray } from '../../core/values';
import { originsOf } from '../origins';
import { isPublished, subjectOf, type CheckInput, type Finding } from './check';
import { adviceOn, keysKnownAt, meantBy } from './meant-key';

/** Keys that are meant for an editor, a reader or a YAML anchor. */
const ASIDE = /^(?:\$schema$|\$id$|[$_]*comments?_*$|\/\/|#|x-|\.|_)/i;

interface Suspect {
  path: Path;
  meant: Path | undefined;
  isDropped: boolean;
}

/** Walks the config as the layers left it, beside what the schema made of it. */
function* suspects(
  input: CheckInput,
  value: unknown,
  kept: unknown,
  path: Path,
  seen: Set<unknown>,
): Generator<Suspect> {
  if (!isContainer(value) || seen.has(value)) return;
  seen.add(value);
  const names = isArray(value) ? [] : keysKnownAt(input, path);
  const known = new Set(names);
  const amongKnown = nearMissesOf(names);
  const amongKept = nearMissesOf([...names, ...(isPlainObject(kept) ? Object.keys(kept) : [])]);
  for (const key of Object.keys(value)) {
    const at = [...path, isArray(value) ? Number(key) : key];
    if (path.length === 0 && input.specialKeys.includes(key)) continue;
    if (!isArray(value) && !known.has(key) && value[key] !== undefined) {
      if (ASIDE.test(key)) continue;
      const isGone = isPlainObject(kept) && !Object.hasOwn(kept, key);
      const meant = meantBy(input, at, isGone, isGone ? amongKept : amongKnown);
      if (isGone || meant) {
        // A schema may take a key in under another name.
        const isRead = input.schemaReads(at);
        const isDropped = isGone && !(isRead ?? !meant);
        if (isDropped || (!isGone && !isRead && !input.isNamed(at)))
          yield { path: at, meant, isDropped };
        if (isDropped) continue;
      }
    }
    const isInStep = !isArray(value) || (isArray(kept) && kept.length === value.length);
    yield* suspects(input, value[key], isInStep ? getOwn(kept, key) : undefined, at, seen);
  }
}

/** Plugins that were loaded for nothing, as the schema does not list their key. */
function* droppedPlugins({ history, schemaReads }: CheckInput): Generator<Finding> {
  const { pluginsKey: key = '', stages, records } = history;
  const { before, after } = stages.find(({ source }) => source === 'schema') ?? {};
  const hasPlugins = toArray(getOwn(before, key) ?? []).length > 0;
  if (!hasPlugins || !isPlainObject(after) || Object.hasOwn(after, key) || schemaReads([key]))
    return;
  const { layer } = records.findLast(({ plugins }) => plugins.length > 0) ?? {};
  const message = `This tool's schema has no "${key}", so the plugins are loaded and then ignored.`;
  if (layer) yield { ...placeIn(layer, [key]), path: [key], message };
}

export function* unknownKeys(input: CheckInput): Generator<Finding> {
  const { history } = input;
  const schema = history.stages.find(({ source }) => source === 'schema');
  yield* droppedPlugins(input);
  const layers = { ...history, stages: [] };
  // What the postProcessor took out, it has dealt with.
  const last = schema?.before ?? history.stages.at(-1)?.after ?? history.folded;

  for (const { path, meant, isDropped } of suspects(input, last, schema?.after, [], new Set())) {
    const origins = originsOf(layers, path).filter(
      ({ source, value }) => value !== undefined && source !== 'hook',
    );
    const isTheTools = origins.some(({ source }) => source === 'defaults');
    // A key is no slip if a published preset uses it, or if its layer has the other key as well.
    const setsBoth =
      meant !== undefined &&
      !input.specialKeys.includes(formatPath(meant)) &&
      history.records.some(({ prepared }) =>
        [path, meant].every((at) => getAt(prepared, at) !== undefined),
      );
    if (isTheTools || (!isDropped && (setsBoth || origins.some(isPublished)))) continue;

    for (const origin of origins) {
      if (isPublished(origin) || (origin.hook && origin.line === undefined)) continue;
      const what = subjectOf(origin, path);
      const advice = meant ? ` ${adviceOn(input, origin, path, meant)}` : '';
      yield {
        filepath: origin.loadedBy,
        ...origin,
        path,
        meant: meant && formatPath(meant),
        message: `${what} is not a known setting${isDropped ? ', and is ignored' : ''}.${advice}`,
      };
    }
  }
}
