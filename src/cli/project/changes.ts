// What differs between a saved project and today's.
import { startsWith } from '../../core/paths';
import { isEqual, isPlainObject } from '../../core/values';
import type { Origin, Path } from '../../index';
import type { Tool } from '../../tools/tool';
import { winnerOf } from '../showing/parts';
import { placeOf } from '../showing/show-origin';
import { type Pair, pairUp } from './pairs';
import { isRuleOff, type Setting, type SettingsByPath } from './settings';
import type { Refusal, Snapshot } from './snapshot';

export interface ProjectChange {
  path: Path;
  before: unknown;
  after: unknown;
  origin: Origin | undefined;
  files: string[];
  /** The configs of the runs that have it. */
  configs: string[];
  /** The environments that have it, unless the usual one is among them. */
  envs?: string[];
}

export interface ProjectChanges {
  changes: ProjectChange[];
  /** The files that the tool now takes up, and those that it no longer does. */
  added: string[];
  dropped: string[];
  /** What the tool refuses now. It `isNew` unless the saved project has the same fault. */
  refused: (Pick<Refusal, 'config' | 'env' | 'message'> & { isNew: boolean })[];
}

const inForceOf = (it: Setting | undefined) =>
  it?.inForce === undefined ? it?.written : it.inForce;

/** The same text for equal values, whatever the order of their keys. */
const textOf = (value: unknown) =>
  JSON.stringify(value, (_, it: unknown) =>
    isPlainObject(it)
      ? Object.fromEntries(Object.entries(it).sort(([a], [b]) => (a < b ? -1 : 1)))
      : it,
  );

/** The keys whose values in force differ. `isFirst` is for a project that was saved in version 1. */
function differing(tool: Tool, { old, now }: Pair, isFirst: boolean) {
  // An eslintrc is held against a flat config under the names of that.
  const isOtherKind = !old.translated !== !now.translated;
  const [before, after] = [old, now].map((it) => (isOtherKind && it.translated) || it.settings) as [
    SettingsByPath,
    SettingsByPath,
  ];
  const isOtherVersion = old.toolVersion !== now.toolVersion;

  return [...new Map([...after, ...before])].flatMap(([id, { path }]) => {
    const [was, is] = [before.get(id), after.get(id)];
    const meaning = (value: unknown) => (isRuleOff(tool, path, value) ? undefined : value);
    const [one, other] = [meaning(inForceOf(was)), meaning(inForceOf(is))];
    const isWrittenAlike = isEqual(meaning(was?.written), meaning(is?.written));
    const isSpelling =
      (isOtherVersion && isWrittenAlike && tool.isSameAcross('versions', path, one, other)) ||
      (isOtherKind &&
        (isWrittenAlike || path[0] !== tool.prefix) &&
        tool.isSameAcross('kinds', path, one, other)) ||
      (isFirst && isWrittenAlike && tool.isSameAsSaved(path, one, other));
    if (isEqual(one, other) || isSpelling) return [];
    const shown = (it: Setting | undefined) => (isWrittenAlike ? inForceOf(it) : it?.written);
    const isUnwritten = was?.written === undefined && is?.written === undefined;
    return {
      path,
      before: shown(was),
      after: shown(is),
      isUnwritten,
      causes: [was?.cause, is?.cause],
    };
  });
}

function* changesIn(tool: Tool, pair: Pair, isFirst: boolean) {
  const all = differing(tool, pair, isFirst);
  for (const { path, before, after, isUnwritten, causes } of all) {
    // An object that gains its first key, or loses its last, has that key as its change.
    const isHolder = (other: Path) => other.length > path.length && startsWith(other, path);
    if (isEqual(before ?? after, {}) && all.some((it) => isHolder(it.path))) continue;
    // What an option implies is a part of that option's change.
    if (isUnwritten && all.some((it) => causes.some((cause) => isEqual(cause, it.path)))) continue;

    const winner = pair.now.result && winnerOf(pair.now.result.explain(path));
    // Version 1 does not say what implied a value, so only a new version's defaults can be told.
    const isNewDefault =
      pair.old.toolVersion !== pair.now.toolVersion && winner?.source === 'default';
    if (isFirst && isUnwritten && !isNewDefault) continue;
    yield { path, before, after, origin: winner && { ...winner, value: after } };
  }
}

function refusalsIn(saved: Snapshot, today: Snapshot): ProjectChanges['refused'] {
  return today.refused.map(({ config, env, message, isUnreadable }) => {
    const isOld = (it: Refusal) =>
      it.config === config &&
      it.env === env &&
      (it.message === message || (it.isUnreadable && isUnreadable));
    // Version 1 was saved only if every config could be read. It does not say what else was wrong.
    const isNew = saved.version === 1 ? isUnreadable : !saved.refused.some(isOld);
    return { config, env, message, isNew };
  });
}

export function projectChanges(
  tool: Tool,
  saved: Snapshot,
  today: Snapshot,
  { pairs, added, dropped } = pairUp(saved, today),
): ProjectChanges {
  const rows = new Map<string, Omit<ProjectChange, 'files' | 'configs'> & { pairs: Pair[] }>();
  for (const pair of pairs) {
    for (const change of changesIn(tool, pair, saved.version === 1)) {
      const { path, before, after, origin } = change;
      const values = [before, after].map((it) => (isRuleOff(tool, path, it) ? undefined : it));
      const key = textOf([path, values, origin && placeOf(origin)]);
      const row = rows.get(key) ?? { ...change, pairs: [] };
      row.pairs.push(pair);
      rows.set(key, row);
    }
  }

  const sorted = (items: Iterable<string>) => [...new Set(items)].sort();
  const changes = [...rows.values()].map(({ pairs: own, ...change }) => ({
    ...change,
    files: sorted(own.flatMap(({ files }) => files)),
    configs: sorted(own.flatMap(({ now, old }) => now.config ?? old.config ?? [])),
    ...(own.every(({ env }) => env !== undefined) && {
      envs: sorted(own.flatMap(({ env }) => env ?? [])),
    }),
  }));
  const order = ({ path, files, envs }: ProjectChange) =>
    `${path.join('\0')}\0${files[0]}\0${envs?.[0] ?? ''}`;
  return {
    changes: changes.sort((a, b) => (order(a) < order(b) ? -1 : 1)),
    added: sorted(added),
    dropped: sorted(dropped),
    refused: refusalsIn(saved, today),
  };
}
