import { dirname, join, resolve, sep } from 'node:path';
import { fail } from '../../core/errors';
import { formatPath, getAt, parsePath } from '../../core/paths';
import { isFolder } from '../../core/target';
import { now, type Task } from '../../core/task';
import { isArray, kindOf, toArray } from '../../core/values';
import { foldersUp } from '../../disk/files';
import { currentFootprint, withFootprint } from '../../disk/footprint';
import { leadsOut, pathFrom } from '../../disk/inside';
import type { History } from '../../explain/history';
import { originsOf } from '../../explain/origins';
import { layerIndexOf } from '../../explain/steps';
import type { Load } from '../plan';
import { topLayerOf, type LoadResult } from '../result';
import { groupOf, IgnoreFiles, ruleFor, Tree, type Folder, type Group } from './folders';
import type { Ignored, IgnoreOptions } from './options';
import { resultsByIgnored } from './results';
import { ruleOf } from './rule';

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
    return groupOf(
      layer?.root ?? root,
      pattern.split(/\r?\n/).flatMap((line) => ruleOf(line, whereabouts)),
    );
  });
}

/** Gives the way to tell whether a file with this config is ignored. One pattern always gives one object. */
function* ignoredUnder(
  { run }: Load,
  { defaults = [], files: names = [], key }: IgnoreOptions,
  config: unknown,
  history: History,
  root: string,
): Task<(file: string) => Ignored | false> {
  const { files, own } = yield* run.recall.remember('ignore', () =>
    now(() => ({
      files: new IgnoreFiles(toArray(names ?? [])),
      own: toArray(defaults ?? [])
        .flatMap((it) => it.split(/\r?\n/))
        .flatMap((line) => ruleOf(line, () => ({}))),
    })),
  );
  const fromConfig = key ? groupsOfKey(key, config, history, root) : [];
  const aboveRoot = [...foldersUp(root)];
  const trees = new Map<string, Tree>();
  // A loader asks about most files after the load, when nothing is being noted for its watcher.
  const footprint = currentFootprint();

  function enter(written: string): Folder {
    const inside = written.startsWith(root + sep) ? undefined : pathFrom(root, written);
    const path = inside === undefined || leadsOut(inside) ? written : join(root, inside);
    // Outside both a repository and root, the top is the nearest folder that holds the file and root.
    const top = files.topOf(path) ?? aboveRoot.find((it) => !leadsOut(pathFrom(it, path))) ?? path;
    const tree = trees.get(top) ?? new Tree(top, files, own, fromConfig);
    trees.set(top, tree);
    return tree.folderAt(path);
  }

  const folders = new Map<string, Folder>();
  return (target) => {
    const path = isFolder(target) ? resolve(target) : target;
    // The top folder is not subject to its own rules.
    if (path !== target && path === (files.topOf(path) ?? root)) return false;
    const cut = path.lastIndexOf(sep);
    const above = cut > 2 ? path.slice(0, cut) : dirname(path);
    let folder = folders.get(above);
    if (!folder) folders.set(above, (folder = withFootprint(footprint, () => enter(above))));
    return ruleFor(folder, path.slice(cut + 1), path !== target)?.ignored ?? false;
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
