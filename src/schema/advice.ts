import { closeTo, nearMissesOf } from '../core/near-miss';
import { getAt, type Path } from '../core/paths';
import { isPlainObject } from '../core/values';
import type { SchemaNode } from './json-schema';

const nodeAt = (root: SchemaNode, path: Path) => path.reduce((node, key) => node.at(key), root);

/** The word that a refused text was probably meant to be, of those that the schema allows at `path`. */
export function meantChoice(root: SchemaNode, path: Path, value: unknown): string | undefined {
  const choices = nodeAt(root, path).texts() ?? [];
  if (typeof value !== 'string' || choices.includes(value)) return undefined;
  const [meant] = closeTo(value, choices);
  return meant && `Did you mean "${meant}"?`;
}

/** The known key that the last one of `path` was probably meant to be. */
export function meantKey(root: SchemaNode, path: Path): string | undefined {
  const [key, known] = [String(path.at(-1)), nodeAt(root, path.slice(0, -1)).keys()];
  const meant = known.includes(key) ? undefined : nearMissesOf(known)(key);
  return meant && `Did you mean "${meant}"?`;
}

/** What the author of `whole` probably did, if a schema refuses the value at `path`, or misses one. */
export function adviceOnRefusal(root: SchemaNode, whole: unknown, path: Path): string | undefined {
  const value = getAt(whole, path);
  if (value !== undefined) return meantChoice(root, path, value) ?? meantKey(root, path);
  const holder = getAt(whole, path.slice(0, -1));
  const slip = Object.keys(isPlainObject(holder) ? holder : {}).find((key) =>
    nearMissesOf([String(path.at(-1))])(key),
  );
  return slip && `"${slip}" is not a known option. Did you mean "${path.at(-1)}"?`;
}
