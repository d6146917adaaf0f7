// The option `renamed`: each layer is read as if it had used the new names of its keys.
import { checkArgument } from '../core/check-option';
import { fail } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import { placeIn, type Layer } from '../core/layer';
import { formatPath, startsWith, type Path, type PathLike, splitPath } from '../core/paths';
import { getOwn, isArray, isPlainObject, toArray, type PlainObject } from '../core/values';
import type { Settings } from '../lifecycle/settings';
import { knownAt, knownFromAll, UNKNOWN } from '../schema/known';

export interface Rename {
  from: Path;
  to: Path;
}

const keysOf = (path: PathLike): Path => (typeof path === 'string' ? splitPath(path) : path);

/** `path` with `to` in place of `from`, if it starts with that. */
export const moved = (path: Path, from: Path, to: Path): Path =>
  startsWith(path, from) ? [...to, ...path.slice(from.length)] : path;

/** In the order to apply them: a key that was renamed twice follows both steps. */
export function readRenames(renamed: Readonly<Record<string, PathLike>>): Rename[] {
  const waiting = Object.entries(renamed).map(([from, to]) => {
    checkArgument(`options.renamed.${from}`, to, 'a path');
    if (from === '' || to.length === 0)
      fail('INVALID_OPTION', 'A path in "renamed" cannot be empty.');
    return { from: keysOf(from), to: keysOf(to) };
  });
  const leadsTo = (a: Rename, b: Rename) =>
    a === b
      ? formatPath(a.to) === formatPath(b.from)
      : startsWith(a.to, b.from) && !startsWith(b.to, b.from);
  const ordered: Rename[] = [];
  while (waiting.length > 0) {
    const next = waiting.findIndex((it) => !waiting.some((other) => leadsTo(other, it)));
    if (next === -1)
      fail(
        'INVALID_OPTION',
        `"renamed" leads in a circle, among ${waiting.map(({ from }) => `"${formatPath(from)}"`).join(', ')}.`,
      );
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

/** `declared` with the old keys too, so that their variables and flags are found, and get a type. */
function withOldKeys(declared: KnownKey, renames: readonly Rename[]): KnownKey {
  const mounted = ([key, ...rest]: Path, inner: () => KnownKey): KnownKey =>
    key === undefined
      ? inner()
      : {
          types: () => ['object'],
          keys: () => [String(key)],
          at: (other) => (other === key ? mounted(rest, inner) : UNKNOWN),
        };
  return renames.reduceRight(
    (known, { from, to }) => knownFromAll([known, mounted(from, () => knownAt(known, to))]),
    declared,
  );
}

/** `path`, and each name that it once had. */
export function withOldPaths(path: Path, renames: readonly Rename[] = []): Path[] {
  return renames.reduceRight(
    (all, { from, to }) => [
      ...all,
      ...all.filter((it) => startsWith(it, to)).map((it) => moved(it, to, from)),
    ],
    [path],
  );
}

/** Patterns that cover a secret under its old name too. */
function withOldSecrets(sensitive: readonly PathLike[], renames: readonly Rename[]): string[] {
  const paths = sensitive.flatMap((it) => withOldPaths(keysOf(it), renames));
  return [...new Set(paths.map(formatPath))];
}

/** What a `$replace` holds counts as written in its place. */
const opened = (value: unknown): unknown =>
  getOwn(value, '$replace') === undefined ? value : opened(getOwn(value, '$replace'));

const valueAt = (root: unknown, path: Path) =>
  path.reduce((value, key) => getOwn(opened(value), key), root);

/** A copy of `root` with `value` at `path`, or without that key and the objects that it leaves empty. */
function withValue(root: unknown, path: Path, value: unknown): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  if (root !== opened(root))
    return { $replace: withValue(getOwn(root, '$replace'), path, value) ?? {} };
  const inner = withValue(getOwn(root, key), rest, value);
  const object: PlainObject = { ...(root as PlainObject | undefined), [key]: inner };
  if (inner === undefined) delete object[key];
  return Object.keys(object).length > 0 ? object : undefined;
}

/** Whether `path` has a value, or cannot have one, as a key above it holds no object. */
const isTaken = (root: unknown, path: Path) =>
  valueAt(root, path) !== undefined ||
  path.some((_, depth) => {
    const above = opened(valueAt(root, path.slice(0, depth)));
    return above != null && !isPlainObject(above);
  });

/** `$remove: [port]` takes away the new key. */
function withRemovalMoved(root: unknown, { from, to }: Rename): unknown {
  const listBeside = (path: Path) => [...path.slice(0, -1), '$remove'];
  const [oldList, newList] = [listBeside(from), listBeside(to)];
  const items = valueAt(root, oldList);
  if (!isArray(items) || !items.includes(from.at(-1))) return root;
  const rest = items.filter((it) => it !== from.at(-1));
  const without = withValue(root, oldList, rest.length > 0 ? rest : undefined) ?? {};
  const others = valueAt(without, newList);
  if (!isArray(others) && isTaken(without, newList)) return without;
  return withValue(without, newList, [...toArray(others ?? []), to.at(-1)]);
}

/** What `layer` says, under the new names. Each key keeps its line. */
function rename(renames: readonly Rename[], layer: Layer, given: unknown): unknown {
  let root = given;
  for (const { from, to } of isPlainObject(given) ? renames : []) {
    root = withRemovalMoved(root, { from, to });
    const value = valueAt(root, from);
    // With `cache` renamed to `cache.enabled`, an object at `cache` is the new form.
    if (value === undefined || (startsWith(to, from) && isPlainObject(opened(value)))) continue;
    root = withValue(root, from, undefined) ?? {};
    const isLost = isTaken(root, to);
    const before = { ...layer };
    (layer.renames ??= []).push({
      from,
      to,
      isLost,
      get place() {
        return placeIn(before, from);
      },
    });
    if (isLost) continue;

    // The objects above the new key stand nowhere, unless the layer has them as well.
    const depth = to.findIndex((_, end) => valueAt(root, to.slice(0, end + 1)) === undefined);
    const written = (path: Path) =>
      startsWith(to, path) && path.length > depth ? from : moved(path, to, from);
    layer.locate &&= (path) => before.locate?.(written(path));
    layer.patches &&= layer.patches.map((path) => moved(path, from, to));
    root = withValue(root, to, value);
  }
  return root;
}

/** Has `settings` read the old keys, and gives what changes in the plan. */
export function setUp(
  renamed: Readonly<Record<string, PathLike>>,
  settings: Settings,
  sensitive: readonly PathLike[],
) {
  const renames = readRenames(renamed);
  settings.rewrite = (layer, given) => rename(renames, layer, given);
  settings.declared = withOldKeys(settings.declared ?? UNKNOWN, renames);
  return { renames, sensitive: withOldSecrets(sensitive, renames) };
}
