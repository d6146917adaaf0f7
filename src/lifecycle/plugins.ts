import type { Layer, PluginUse } from '../core/layer';
import type { Task } from '../core/task';
import { isArray, isEqual } from '../core/values';
import { copyInto } from './admit';
import { readEntries, type Entry } from './entries';
import { findFile, instantiate, layerOf, lookUp, notFound, readExport } from './load-entry';
import type { Located } from './load-entry';
import type { LoadedPlugin, Run } from './run';
import type { EntryKind } from './settings';

/** The plugins of one layer. */
export class PluginList {
  /** Every plugin that the layer loaded, for its validator. */
  readonly loaded: unknown[] = [];
  /** Those that took no earlier plugin's place, for its processor. */
  readonly added: unknown[] = [];
  /** The plugins that it inherits, less those that it removed, with those that it replaced. */
  inherited: unknown[];
  changedInherited = false;

  constructor(
    readonly run: Run,
    current: unknown,
    readonly uses: PluginUse[] = [],
  ) {
    this.inherited = isArray(current) ? current : [];
  }

  *load(layer: Layer, kind: EntryKind, list: unknown): Task<void> {
    for (const entry of readEntries(layer, kind, list)) {
      if (this.run.settings.dedupe && entry.options === false) yield* this.remove(entry);
      else yield* this.#add(entry);
    }
  }

  *remove(entry: Entry): Task<void> {
    const { matches } = yield* this.#identify(entry, true);
    const use = { name: entry.name, path: entry.path, action: 'remove' } as const;
    if (matches.length === 0) this.uses.push(use);
    for (const match of matches) {
      this.#supersede(match);
      this.uses.push({ ...use, filepath: match.use.filepath, earlier: match.use });
    }
  }

  *#add(entry: Entry): Task<void> {
    const { run } = this;
    const { locate, matches } = yield* this.#identify(entry, run.settings.dedupe);
    const located = locate();
    const layer = layerOf(entry, located);
    const exported = yield* readExport(run, layer, located);
    const value = copyInto(layer, yield* instantiate(run, entry, exported));

    const [match] = matches;
    const earlier = match && this.#supersede(match, value) ? match.use : undefined;
    const { name, path } = entry;
    const action = earlier ? 'replace' : 'add';
    const use: PluginUse = { name, path, filepath: located.filepath, action, value, earlier };
    if (!earlier) this.added.push(value);
    this.loaded.push(value);
    this.uses.push(use);
    run.loadedPlugins.push({ use, located });
  }

  /** An entry that names a plugin already loaded need not resolve from the file that lists it. */
  *#identify(entry: Entry, mayMatch: boolean) {
    const { run } = this;
    const answer = yield* lookUp(run, entry);
    const found = 'key' in answer ? answer : findFile(run, answer);
    const names = found || 'key' in answer ? [found?.fullName] : run.resolver.fullNames(answer);
    const isSame = ({ located: { key, fullName } }: LoadedPlugin) =>
      (found !== undefined && isEqual(key, found.key)) ||
      (fullName !== undefined && names.includes(fullName));
    const matches = mayMatch ? run.loadedPlugins.filter(isSame) : [];
    const locate = (): Located =>
      'key' in answer ? answer : (found ?? matches[0]?.located ?? notFound(run, entry, answer));
    return { matches, locate };
  }

  /** Takes a plugin out, or puts another in its place. Returns whether it was still there. */
  #supersede(plugin: LoadedPlugin, ...replacement: unknown[]): boolean {
    const { loadedPlugins } = this.run;
    loadedPlugins.splice(loadedPlugins.indexOf(plugin), 1);
    // A custom processor may have copied the plugin, so look for an equal one next.
    for (const isIt of [Object.is, isEqual]) {
      for (const list of [this.added, this.inherited]) {
        const index = list.findIndex((item) => isIt(item, plugin.use.value));
        if (index === -1) continue;
        if (list === this.added) list.splice(index, 1, ...replacement);
        else {
          this.inherited = list.toSpliced(index, 1, ...replacement);
          this.changedInherited = true;
        }
        return true;
      }
    }
    return false;
  }
}
