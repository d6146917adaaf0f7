import { isPlainObject } from '../../core/values';
import type { Path } from '../../index';

const hasMethod = (value: object) => Object.values(value).some((it) => typeof it === 'function');

/** A plugin or a parser is code. Its keys are no settings. */
const isCode = (value: object, path: Path) =>
  path.length > 1 && (hasMethod(value) || (path.at(-2) === 'plugins' && definesRules(value)));

const definesRules = (plugin: object) =>
  Object.values({
    ...(Reflect.get(plugin, 'rules') as object),
    ...(Reflect.get(plugin, 'processors') as object),
  }).some((it) => typeof it === 'function' || (isPlainObject(it) && hasMethod(it)));

/** The path of each value. A list is one value, and so is a plugin or a parser. */
export function* pathsIn(value: unknown, path: Path = [], above: unknown[] = []): Generator<Path> {
  const isOpen = isPlainObject(value) && !above.includes(value) && !isCode(value, path);
  const entries = isOpen ? Object.entries(value) : [];
  for (const [key, inner] of entries) yield* pathsIn(inner, [...path, key], [...above, value]);
  if (entries.length === 0 && path.length > 0) yield path;
}
