// What differs between a saved project and today's.
import { startsWith } from '../../core/paths';
import { isEqual, isPlainObject } from '../../core/values';
import type { Origin, Path } from '../../index';
import { addTo } from '../../tools/values';
import { winnerOf } from '../showing/parts';
import { placeOf } from '../showing/show-origin';
import type { Config, LiveConfig, Project } from '.';
import { isRuleOff, type Setting } from './settings';

export interface ProjectChange {
  path: Path;
  before: unknown;
  after: unknown;
  origin: Origin | undefined;
  files: string[];
}

export interface ProjectChanges {
  changes: ProjectChange[];
  /** The files that the tool now takes up, and those that it no longer does. */
  added: string[];
  dropped: string[];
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

/** Each change, with a text that is the same wherever it is the same change. */
function* changesBetween(old: Config, now: LiveConfig, hasNewDefaults: boolean) {
  const tool = now.group.open.tool;
  const all = new Map([...now.settings, ...old.settings]);
  for (const [id, { path }] of all) {
    const [was, is] = [old.settings.get(id), now.settings.get(id)];
    const meaning = (value: unknown) => (isRuleOff(tool, path, value) ? undefined : value);
    if (isEqual(meaning(inForceOf(was)), meaning(inForceOf(is)))) continue;
    const isWrittenAlike = isEqual(meaning(was?.written), meaning(is?.written));
    const [before, after] = [was, is].map((it) => (isWrittenAlike ? inForceOf(it) : it?.written));
    // An object that gains its first key, or loses its last, has that key as its change.
    const isHolder = (other: Setting) =>
      other.path.length > path.length && startsWith(other.path, path);
    if (isEqual(before ?? after, {}) && [...all.values()].some(isHolder)) continue;

    const winner = winnerOf(now.result.explain(path));
    // What a written option implies is a part of that option's change.
    const isUnwritten = was?.written === undefined && is?.written === undefined;
    if (isUnwritten && !(hasNewDefaults && winner?.source === 'default')) continue;
    const origin = winner && { ...winner, value: after };
    const key = textOf([path, meaning(before), meaning(after), origin && placeOf(origin)]);
    yield [key, { path, before, after, origin }] as const;
  }
}

export function projectChanges(saved: Project, project: Project<LiveConfig>): ProjectChanges {
  const oldConfigs = new Map(
    saved.configs.flatMap((config) => config.files.map((file) => [file, config] as const)),
  );
  const wasLeftOut = new Set(saved.leftOut);
  const rows = new Map<string, ProjectChange>();
  const added: string[] = [];

  for (const now of project.configs) {
    const filesByOld = new Map<Config, string[]>();
    for (const file of now.files) {
      const old = oldConfigs.get(file);
      if (wasLeftOut.has(file)) added.push(file);
      else if (old) addTo(filesByOld, old, file);
    }
    for (const [old, files] of filesByOld)
      for (const [key, change] of changesBetween(
        old,
        now,
        saved.toolVersion !== project.toolVersion,
      ))
        rows.set(key, { ...change, files: (rows.get(key)?.files ?? []).concat(files) });
  }

  const changes = [...rows.values()].map((it) => ({ ...it, files: it.files.sort() }));
  const order = ({ path, files }: ProjectChange) => `${path.join('\0')}\0${files[0]}`;
  return {
    changes: changes.sort((a, b) => (order(a) < order(b) ? -1 : 1)),
    added: added.sort(),
    dropped: project.leftOut.filter((file) => oldConfigs.has(file)).sort(),
  };
}
