import { nearMissesOf } from '../../core/near-miss';
import type { Origin } from '../../core/origin';
import { formatPath, getAt, type Path } from '../../core/paths';
import { getOwn, isArray, isContainer, isPlainObject, toArray } from '../../core/values';
import { originsOf } from '../origins';
import { isPublished, type CheckInput, type Finding } from './check';

/** Keys that are meant for an editor, a reader or a YAML anchor. */
const ASIDE = /^(?:\$schema$|\$id$|[$_]*comments?_*$|\/\/|#|x-|\.|_)/i;

/** What other tools call their presets. */
const PRESET_KEYS = ['extends', 'presets'];

interface Suspect {
  path: Path;
  meant: string | undefined;
  isDropped: boolean;
}

function keysKnownAt({ declared, specialKeys }: CheckInput, path: Path): string[] {
  const known = path.reduce((inner, key) => inner?.at(key), declared)?.keys() ?? [];
  return [...known, ...(path.length === 0 ? specialKeys : [])];
}

function meantBy(
  input: CheckInput,
  path: Path,
  nearMissOf: (key: string) => string | undefined,
): string | undefined {
  const key = String(path.at(-1));
  const isNames = () =>
    toArray(getAt(input.history.folded, path)).every((it) => typeof it === 'string');
  if (path.length === 1 && PRESET_KEYS.includes(key) && isNames()) return input.presetsKey;
  const meant = nearMissOf(key);
  // `db2` beside `db1` is no slip.
  return meant?.replace(/\d/g, '') === key.replace(/\d/g, '') ? undefined : meant;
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
      const meant = meantBy(input, at, isGone ? amongKept : amongKnown);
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

/** The suggestion as it would be typed where the mistake was: in a file, a variable or a flag. */
function spell({ source, name = '' }: Origin, path: Path, meant: string): string {
  const words = (key: string, glue: string) => key.replace(/(?<=[a-z\d])(?=[A-Z])|[-_]/g, glue);
  const glue = source === 'argv' ? '-' : '_';
  const typed = new RegExp(
    `${words(String(path.at(-1)), '\0')
      .replace(/[^\w\0]/g, '\\$&')
      .replaceAll('\0', '[-_]?')}$`,
    'i',
  );
  if (!/^(?:env|dotenv|argv)$/.test(source) || !typed.test(name)) return `"${meant}"`;
  return name.replace(typed, () =>
    source === 'argv' ? words(meant, glue).toLowerCase() : words(meant, glue).toUpperCase(),
  );
}

export function* unknownKeys(input: CheckInput): Generator<Finding> {
  const { history } = input;
  const schema = history.stages.find(({ source }) => source === 'schema');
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
      !input.specialKeys.includes(meant) &&
      history.records.some(({ prepared }) =>
        [path, [...path.slice(0, -1), meant]].every((at) => getAt(prepared, at) !== undefined),
      );
    if (isTheTools || (!isDropped && (setsBoth || origins.some(isPublished)))) continue;

    for (const origin of origins) {
      if (isPublished(origin) || (origin.hook && origin.line === undefined)) continue;
      const what = /^(?:env|dotenv|argv)$/.test(origin.source)
        ? origin.name
        : `"${formatPath(path)}"`;
      const advice = meant ? ` Did you mean ${spell(origin, path, meant)}?` : '';
      yield {
        filepath: origin.loadedBy,
        ...origin,
        path,
        message: `${what} is not a known setting${isDropped ? ', and is ignored' : ''}.${advice}`,
      };
    }
  }
}
