// What the user may have meant by a key that the tool does not know.
import type { KnownKey } from '../../core/known-key';
import { nearMissesOf } from '../../core/near-miss';
import type { Origin } from '../../core/origin';
import { formatPath, getAt, type Path } from '../../core/paths';
import { toArray } from '../../core/values';
import { knownAt, knownFromValue } from '../../schema/known';
import { isText, spelt, type CheckInput } from './check';

/** What other tools call their presets. */
const PRESET_KEYS = ['extends', 'presets'];

/** A schema may refer to itself, and then has no end. */
const [DEPTH, MOST_KEYS] = [4, 5000];

const pathsByName = new WeakMap<KnownKey, Map<string, Path[]>>();

/** Every known path that ends in `name`, shortest first. */
function pathsNamed(declared: KnownKey, name: string): Path[] {
  let paths = pathsByName.get(declared);
  if (!paths) {
    pathsByName.set(declared, (paths = new Map<string, Path[]>()));
    const waiting: [KnownKey, Path][] = [[declared, []]];
    for (const [known, path] of waiting) {
      for (const key of path.length < DEPTH && waiting.length < MOST_KEYS ? known.keys() : []) {
        paths.set(key, [...(paths.get(key) ?? []), [...path, key]]);
        waiting.push([known.at(key), [...path, key]]);
      }
    }
  }
  return paths.get(name) ?? [];
}

export function keysKnownAt({ declared, specialKeys }: CheckInput, path: Path): string[] {
  return [
    ...(declared ? knownAt(declared, path).keys() : []),
    ...(path.length === 0 ? specialKeys : []),
  ];
}

/**
 * The known path that `path` is a slip for. Only with `isRefused`, which says that the key is surely
 * wrong, may that be a key further up, or one of another type.
 */
export function meantBy(
  input: CheckInput,
  path: Path,
  isRefused: boolean,
  nearMissOf = nearMissesOf(keysKnownAt(input, path.slice(0, -1))),
): Path | undefined {
  const { declared, history, presetsKey } = input;
  const [above, key, value] = [path.slice(0, -1), String(path.at(-1)), getAt(history.folded, path)];
  if (
    path.length === 1 &&
    PRESET_KEYS.includes(key) &&
    toArray(value).every((it) => typeof it === 'string')
  )
    return presetsKey === undefined ? undefined : [presetsKey];
  const near = nearMissOf(key);
  // `db2` beside `db1` is no slip.
  if (near)
    return near.replace(/\d/g, '') === key.replace(/\d/g, '') ? undefined : [...above, near];
  if (!declared) return undefined;

  const parts = key.split('.');
  const fits = (other: Path) => {
    const [own] = knownFromValue(value).types();
    const isBelow = other.length > path.length && above.every((it, depth) => other[depth] === it);
    const isConvertible =
      own === 'string' &&
      history.records.some(
        ({ layer, written }) => layer.convertsText && getAt(written, path) === value,
      );
    return (
      isRefused ||
      (isBelow &&
        (isConvertible ||
          knownAt(declared, other)
            .types()
            .includes(own ?? 'null')))
    );
  };
  return pathsNamed(declared, parts.at(-1) as string).find((other) =>
    parts.length > 1
      ? formatPath(other) === formatPath(path)
      : formatPath(other) !== formatPath(path) && fits(other),
  );
}

/** The suggestion as it would be typed where the mistake was: in a file, a variable or a flag. */
export function adviceOn(
  input: CheckInput,
  origin: Pick<Origin, 'source' | 'name'>,
  path: Path,
  meant: Path,
): string {
  const { source, name = '' } = origin;
  const [key, above] = [String(meant.at(-1)), formatPath(meant.slice(0, -1))];
  if (above !== formatPath(path.slice(0, -1))) {
    if (isText(source)) return `Did you mean ${spelt(input, origin, meant)}?`;
    const remedy =
      above === '' ? `Move "${key}" to the top level.` : `Nest "${key}" under "${above}".`;
    return formatPath(meant) === formatPath(path)
      ? `Dots in a key do not make levels. ${remedy}`
      : `Did you mean "${formatPath(meant)}"? ${remedy}`;
  }
  const words = (text: string, glue: string) => text.replace(/(?<=[a-z\d])(?=[A-Z])|[-_]/g, glue);
  const typed = new RegExp(
    `${words(String(path.at(-1)), '\0')
      .replace(/[^\w\0]/g, '\\$&')
      .replaceAll('\0', '[-_]?')}$`,
    'i',
  );
  if (!isText(source) || !typed.test(name)) return `Did you mean "${key}"?`;
  const ending = source === 'argv' ? words(key, '-').toLowerCase() : words(key, '_').toUpperCase();
  return `Did you mean ${name.replace(typed, () => ending)}?`;
}
