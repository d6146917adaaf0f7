import { dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { fail } from '../../core/errors';
import { formatPath, getAt, isNegated, parsePath, type Path } from '../../core/paths';
import { isFolder } from '../../core/target';
import { now, type Task } from '../../core/task';
import { isArray, kindOf, toArray } from '../../core/values';
import { foldersUp, isFile } from '../../disk/files';
import { currentFootprint, withFootprint } from '../../disk/footprint';
import { leadsOut, pathFrom, withSlashes } from '../../disk/inside';
import type { History } from '../../explain/history';
import { originsOf } from '../../explain/origins';
import { layerIndexOf } from '../../explain/steps';
import type { Override } from '../../lifecycle/options';
import { ruleFor } from '../../processors/rules';
import type { Load } from '../plan';
import { topLayerOf, type LoadResult } from '../result';
import {
  groupOf,
  IgnoreFiles,
  readRules,
  ruleAgainst,
  Tree,
  type Folder,
  type Group,
} from './folders';
import type { Ignored, IgnoreOptions } from './options';
import { resultsByIgnored } from './results';
import { ruleOf, type Whereabouts } from './rule';

function isMadeAbsolute({ rules }: History, path: Path): boolean {
  const top: Override = { overrides: rules.overrides };
  const rule = path.reduce((above, key) => ruleFor(above.overrides, String(key)), top);
  return (rule.path ?? rule.items?.path) !== undefined;
}

/** A pattern that the setting `path` has made absolute, from the nearest folder at or above `root` that it is in. */
function groupOfAbsolute(pattern: string, root: string, whereabouts: Whereabouts): Group {
  const not = isNegated(pattern) ? '!' : '';
  const path = pattern.slice(not.length);
  if (!isAbsolute(path)) return groupOf(root, ruleOf(pattern, whereabouts));
  const base = [...foldersUp(root)].find((it) => !leadsOut(relative(it, path))) ?? parse(path).root;
  return groupOf(base, ruleOf(`${not}/${withSlashes(relative(base, path))}`, whereabouts));
}

/** The patterns of a file that is named by its whole path start at `cwd`, or at the file's own folder if that is above. */
function groupOfFile(filepath: string, cwd: string): Group {
  const base = leadsOut(pathFrom(dirname(filepath), cwd)) ? cwd : dirname(filepath);
  return groupOf(base, isFile(filepath) ? readRules(filepath) : []);
}

/** The patterns under the config's key, each from the root of the layer that gave it. */
function groupsOfKey(key: string, config: unknown, history: History, root: string): Group[] {
  // A schema may leave the key out of its output.
  const path = parsePath(key, config, history.folded);
  const isKept = getAt(config, path) !== undefined;
  const list = getAt(isKept ? config : history.folded, path) ?? [];
  const told = isKept ? history : { ...history, stages: [] };
  const hasOneRoot = history.records.every(
    ({ layer }) => layer.root === root || layer.source === 'defaults',
  );

  return toArray(list).map((pattern, index) => {
    const at = isArray(list) ? [...path, index] : path;
    const originOf = () => originsOf(told, at).findLast((origin) => layerIndexOf(origin) !== -1);
    const whereabouts = () => {
      const { filepath, line, column } = originOf() ?? {};
      return { filepath, line, column };
    };
    if (typeof pattern !== 'string')
      fail(
        'INVALID_CONFIG',
        `"${formatPath(at)}" must be a pattern, as text, but it is ${kindOf(pattern)}.`,
        { ...whereabouts(), path: at },
      );
    const origin = hasOneRoot ? undefined : originOf();
    const layer =
      origin && origin.source !== 'defaults'
        ? history.records[layerIndexOf(origin)]?.layer
        : undefined;
    const base = layer?.root ?? root;
    if (isMadeAbsolute(history, path)) return groupOfAbsolute(pattern, base, whereabouts);
    return groupOf(
      base,
      pattern.split(/\r?\n/).flatMap((line) => ruleOf(line, whereabouts)),
    );
  });
}

/** Gives the way to tell whether a file with this config is ignored. One pattern always gives one object. */
function* ignoredUnder(
  { run, cwd }: Load,
  { defaults = [], files: names = [], key }: IgnoreOptions,
  config: unknown,
  history: History,
  root: string,
): Task<(file: string) => Ignored | false> {
  const { files, named, own } = yield* run.recall.remember('ignore', () =>
    now(() => ({
      files: new IgnoreFiles(toArray(names ?? []).filter((it) => !isAbsolute(it))),
      named: toArray(names ?? [])
        .filter(isAbsolute)
        .map((it) => groupOfFile(it, cwd)),
      own: toArray(defaults ?? [])
        .flatMap((it) => it.split(/\r?\n/))
        .flatMap((line) => ruleOf(line, () => ({}))),
    })),
  );
  const fromConfig = [...named, ...(key ? groupsOfKey(key, config, history, root) : [])];
  const aboveRoot = [...foldersUp(root)];
  const trees = new Map<string, Tree>();
  // A loader asks about most files after the load, when nothing is being noted for its watcher.
  const footprint = currentFootprint();

  function enter(written: string): Folder {
    const inside = written.startsWith(root + sep) ? undefined : pathFrom(root, written);
    const path = inside === undefined || leadsOut(inside) ? written : join(root, inside);
    // Outside both a repository and root, the top is the nearest folder that holds the file and root.
    const repository = files.topOf(path);
    const near = repository ?? aboveRoot.find((it) => !leadsOut(pathFrom(it, path))) ?? path;
    // The config may be a nested one, and the defaults hold from the working folder down.
    const top = !repository && near.startsWith(cwd + sep) ? cwd : near;
    const defaults = () => [...new Set([top, near])].map((base) => groupOf(base, own));
    const tree = trees.get(near) ?? new Tree(near, files, defaults(), fromConfig);
    trees.set(near, tree);
    return tree.folderAt(path);
  }

  const folders = new Map<string, Folder>();
  return (target) => {
    const path = isFolder(target) ? resolve(target) : target;
    // The top folder is not subject to its own rules.
    const top = () => files.topOf(path) ?? (root.startsWith(cwd + sep) ? cwd : root);
    if (path !== target && path === top()) return false;
    const cut = path.lastIndexOf(sep);
    const above = cut > 2 ? path.slice(0, cut) : dirname(path);
    let folder = folders.get(above);
    if (!folder) folders.set(above, (folder = withFootprint(footprint, () => enter(above))));
    return ruleAgainst(folder, path.slice(cut + 1), path !== target)?.ignored ?? false;
  };
}

export function* resultWithIgnored<T>(
  config: T,
  history: History,
  load: Load<T>,
  options: IgnoreOptions,
): Task<LoadResult<T>> {
  const root = topLayerOf(history.records)?.root ?? load.cwd;
  return resultsByIgnored(
    config,
    history,
    load,
    yield* ignoredUnder(load, options, config, history, root),
  );
}

export { fromAbove } from './from-above';
