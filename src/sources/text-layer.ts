import { fail } from '../core/errors';
import { exceeded, MAX_DEPTH } from '../core/limits';
import type { Place } from '../core/origin';
import { formatPath, startsWith, type Path } from '../core/paths';
import { getOwn, isPlainObject, setOwn, type PlainObject } from '../core/values';
import { convertText } from './convert';
import { knownAt, type KnownKey } from '../convert/known';
import type { SourceLayer } from './source';

/** One variable or flag, and the path that it sets. */
export interface Assignment extends Place {
  name: string;
  path: Path;
  value: unknown;
}

/** Builds one layer of variables or flags. Of two with the same path, the later wins. */
export function textLayer(
  assignments: readonly Assignment[],
  known: KnownKey,
): SourceLayer | undefined {
  if (assignments.length === 0) return undefined;
  const value: PlainObject = {};
  // Shallow paths go first, so that `DB={…}` and `DB__PORT=1` combine in any order.
  const ordered = assignments.toSorted((a, b) => a.path.length - b.path.length);
  const setterOf = (path: Path) =>
    ordered.findLast((other) => startsWith(path, other.path)) ??
    ordered.find((other) => startsWith(other.path, path));

  for (const { name, path, value: text, ...parts } of ordered) {
    if (path.length > MAX_DEPTH) exceeded('depth', parts);
    let parent = value;
    path.slice(0, -1).forEach((key, depth) => {
      const at = path.slice(0, depth + 1);
      const inner = getOwn(parent, key) ?? {};
      const types = knownAt(known, at).types();
      if (!isPlainObject(inner) || (types.length > 0 && !types.includes('object'))) {
        const which = isPlainObject(inner)
          ? 'is not an object'
          : `${setterOf(at)?.name} sets whole`;
        const reason = `${name} sets a key inside "${formatPath(at)}", which ${which}.`;
        fail('INVALID_VALUE', reason, { ...parts, path });
      }
      setOwn(parent, key, inner);
      parent = inner;
    });
    const converted = convertText(text, knownAt(known, path), path, () => ({ name, parts }));
    setOwn(parent, String(path.at(-1)), converted);
  }

  return {
    value,
    convertsText: true,
    overlays: true,
    locate(path) {
      const setter = path.length > 0 && setterOf(path);
      if (!setter) return undefined;
      const { name, filepath, line, column } = setter;
      return { name, filepath, line, column };
    },
  };
}
