import type { PluginUse } from '../../core/layer';
import type { Task } from '../../core/task';
import { getOwn, isArray, isEqual, setOwn } from '../../core/values';
import { keepsItems } from '../../processors/replay';
import { processorFor } from '../../processors/rules';
import { PROCESSORS } from '../../processors/table';
import { copyIn } from '../copy-in';
import type { Run } from '../run';
import type { EntryKind } from '../settings';
import type { Draft, Entry, LoadedPlugin } from '../stages';
import { noteDropped, readEntries } from './list';
import { Identity, identify, instantiate, layerOf, readExport } from './load';
import { marksOf, useOf } from './marks';

export function* loadPlugins(
  run: Run,
  draft: Draft,
  kind: EntryKind,
  listed: unknown,
): Task<PluginList> {
  const processor = processorFor(run.settings, draft.layer, kind.key);
  const inherits = typeof processor === 'function' || keepsItems(PROCESSORS[processor], []);
  const list = new PluginList(run, kind.key, draft.plugins, inherits);
  for (const entry of readEntries(run, draft, kind, listed))
    yield* entry.isTurnedOff ? list.remove(entry) : list.add(entry);
  return list;
}

export function* removeByName(
  run: Run,
  draft: Draft,
  kind: EntryKind,
  items: readonly unknown[],
): Task<void> {
  const list = new PluginList(run, kind.key, draft.plugins, true);
  const names = items.filter((item) => typeof item === 'string');
  for (const entry of readEntries(run, draft, kind, names)) {
    yield* list.remove({ ...entry, path: [kind.key], isTurnedOff: true });
  }
  list.commit();
}

/** The plugins of one layer. */
class PluginList {
  /** Every plugin that the layer loaded, for its validator. */
  readonly loaded: unknown[] = [];
  /** Those that took no earlier plugin's place, for its processor. */
  readonly added: unknown[] = [];
  /** The plugins that it inherits, less those that it removed, with those that it replaced. */
  inherited: unknown[];
  changedInherited = false;

  constructor(
    readonly run: Run,
    readonly key: string,
    readonly uses: PluginUse[],
    inherits: boolean,
  ) {
    const current = getOwn(run.result, key);
    this.inherited = inherits && isArray(current) ? current : [];
  }

  /** Writes its changes to the inherited plugins into the result, and gives those to merge. */
  commit(): unknown[] {
    if (this.changedInherited) setOwn(this.run.result, this.key, this.inherited);
    return this.added;
  }

  *remove(entry: Entry): Task<void> {
    const { matches, labels } = yield* this.#identify(entry, true);
    const use = { name: entry.name, path: entry.path, action: 'remove' } as const;
    if (matches.length === 0) this.uses.push({ ...use, labels });
    for (const match of matches) {
      this.#supersede(match);
      this.uses.push({ ...use, filepath: match.use.filepath, earlier: match.use });
    }
  }

  *add(entry: Entry): Task<void> {
    const { run } = this;
    const { identity, matches } = yield* this.#identify(entry, run.settings.dedupe.knowsEntries);
    const located = identity.found ?? matches[0]?.located ?? identity.notFound();
    const layer = layerOf(entry, located);
    const document = yield* readExport(run, entry, layer, located);
    const { value } = copyIn(layer, yield* instantiate(run, entry, layer, document));

    const [match] = matches;
    const earlier = match && this.#supersede(match, value) ? match.use : undefined;
    if (match && earlier) noteDropped(run, match.entry, entry);
    const action = earlier ? 'replace' : 'add';
    const use: PluginUse = {
      ...useOf(run, entry, located),
      action,
      value,
      earlier,
      options: { given: entry.options, inForce: entry.options },
    };
    if (!earlier) this.added.push(value);
    this.loaded.push(value);
    this.uses.push(use);
    run.loadedPlugins.push({ use, located, entry });
  }

  /** An entry that names a plugin already loaded need not resolve from the file that lists it. */
  *#identify(entry: Entry, mayMatch: boolean) {
    const { run } = this;
    const identity = yield* identify(run, entry);
    if (!mayMatch || run.loadedPlugins.length === 0) return { identity, matches: [] };

    const inline = run.loadedPlugins.filter((it) => typeof it.entry.target !== 'string');
    const folders = new Set(inline.map((it) => it.entry.layer.dirname));
    const marks = new Set(yield* marksOf(identity, folders, !entry.isTurnedOff));
    const same: LoadedPlugin[] = [];
    for (const other of run.loadedPlugins) {
      other.marks ??= yield* marksOf(new Identity(run, other.entry, other.located), [], true);
      // Each layer has its own copy of an inline object.
      const isCopy = identity.found?.document && isEqual(other.located.key, identity.found.key);
      if (isCopy || other.marks.some((it) => marks.has(it))) same.push(other);
    }
    const matches = same.filter((it) => it.entry.label === entry.label);
    return { identity, matches, labels: same.flatMap((it) => it.entry.label ?? []) };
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
