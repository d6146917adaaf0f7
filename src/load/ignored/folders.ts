// Decides as git does: the last rule that matches, and nothing comes back from inside an ignored folder.
import { basename, dirname, sep } from 'node:path';
import { exceeded, MAX_IGNORE_LINES } from '../../core/limits';
import { foldersUp, isFile, statOf } from '../../disk/files';
import { readText } from '../../disk/read-text';
import { ruleOf, type Rule } from './rule';

/** Rules, and the folder that they are from. */
export interface Group {
  id: number;
  base: string;
  rules: Rule[];
  /** Those that match only in some folders. */
  anchored: Rule[];
}

let groupCount = 0;

export function groupOf(base: string, rules: Rule[]): Group {
  return { id: ++groupCount, base, rules, anchored: rules.filter((rule) => rule.isAnchored) };
}

/** `join` would tidy the whole path again, for each of many folders. */
const inFolder = (folder: string, name: string) =>
  folder.endsWith(sep) ? folder + name : folder + sep + name;

/** What the disk says, for as long as a loader remembers. */
export class IgnoreFiles {
  readonly #tops = new Map<string, string | undefined>();
  readonly #rules = new Map<string, Rule[]>();

  constructor(readonly names: readonly string[]) {}

  /** The top of the repository that a folder is in. */
  topOf(folder: string): string | undefined {
    if (this.#tops.has(folder)) return this.#tops.get(folder);
    const parent = dirname(folder);
    const top = statOf(inFolder(folder, '.git'))
      ? folder
      : parent === folder
        ? undefined
        : this.topOf(parent);
    return this.#tops.set(folder, top).get(folder);
  }

  rulesIn(folder: string): Rule[] {
    const rules =
      this.#rules.get(folder) ??
      this.names
        .map((name) => inFolder(folder, name))
        .filter(isFile)
        .flatMap(readRules);
    this.#rules.set(folder, rules);
    return rules;
  }
}

export function readRules(filepath: string): Rule[] {
  const { text } = readText(filepath, (all) => all.replace(/^#.*/gm, ''));
  const lines = text.split('\n', MAX_IGNORE_LINES + 1);
  if (lines.length > MAX_IGNORE_LINES) exceeded('lines', { filepath });
  return lines.flatMap((line, index) => ruleOf(line, () => ({ filepath, line: index + 1 })));
}

const namesFrom = (base: string, folder: string) => {
  const start = inFolder(base, '');
  return folder === base
    ? []
    : folder.startsWith(start)
      ? folder.slice(start.length).split(sep)
      : undefined;
};

/** The rules that can match a name in one folder, last first. Folders with the same ones share this. */
class Candidates {
  /** Most rules start or end in plain text, so a name's first and last character leave few of them. */
  readonly #likely = new Map<number, Rule[]>();

  constructor(readonly rules: Rule[]) {}

  /** The rule that ignores this name, if the last to match does. */
  decide(name: string, isFolder: boolean): Rule | undefined {
    const key =
      (name.charCodeAt(0) * 0x10000 + name.charCodeAt(name.length - 1)) * 2 + Number(isFolder);
    let rules = this.#likely.get(key);
    if (!rules) {
      const mayMatch = ({ start, end, isForFolders }: Rule) =>
        (isFolder || !isForFolders) &&
        (!start || start[0] === name[0]) &&
        (!end || end.at(-1) === name.at(-1));
      this.#likely.set(key, (rules = this.rules.filter(mayMatch)));
    }
    for (const rule of rules) if (rule.matches(name)) return rule.takesBack ? undefined : rule;
    return undefined;
  }
}

export interface Folder {
  ignoredBy?: Rule;
  /** The ignore files from the top down to here. */
  groups: Group[];
  candidates: Candidates;
}

/** The decisions below one top folder, under one config. */
export class Tree {
  readonly #folders = new Map<string, Folder>();
  readonly #candidates = new Map<string, Candidates>();
  readonly #start: string;

  constructor(
    readonly top: string,
    readonly files: IgnoreFiles,
    readonly defaults: Group[],
    readonly fromConfig: Group[],
  ) {
    this.#start =
      [...foldersUp(top)].findLast((it) =>
        [...defaults, ...fromConfig].some(({ base }) => base === it),
      ) ?? top;
  }

  folderAt(path: string): Folder {
    return this.#folders.get(path) ?? this.#enter(path);
  }

  #enter(path: string): Folder {
    const above = dirname(path);
    const parent = path === this.#start || path === above ? undefined : this.folderAt(above);
    const ignoredBy = parent && ruleAgainst(parent, basename(path), true);
    if (parent && ignoredBy)
      return this.#folders.set(path, { ...parent, ignoredBy }).get(path) as Folder;

    const rules = namesFrom(this.top, path) ? this.files.rulesIn(path) : [];
    const groups = [...(parent?.groups ?? []), ...(rules.length > 0 ? [groupOf(path, rules)] : [])];
    const reaching = [...this.defaults, ...groups, ...this.fromConfig].flatMap((group) => {
      const names = namesFrom(group.base, path);
      if (!names) return [];
      const indexes = group.anchored.flatMap((rule, index) => (rule.reaches(names) ? index : []));
      return { group, indexes, anchored: new Set(indexes.map((index) => group.anchored[index])) };
    });
    const key = reaching.map(({ group, indexes }) => `${group.id}:${indexes.join()}`).join(' ');
    const candidates =
      this.#candidates.get(key) ??
      new Candidates(
        reaching
          .flatMap(({ group, anchored }) =>
            group.rules.filter((it) => !it.isAnchored || anchored.has(it)),
          )
          .reverse(),
      );
    this.#candidates.set(key, candidates);
    return this.#folders.set(path, { groups, candidates }).get(path) as Folder;
  }
}

/** The rule that ignores `name` in a folder, or that ignores a folder on the way there. */
export const ruleAgainst = ({ ignoredBy, candidates }: Folder, name: string, isFolder: boolean) =>
  ignoredBy ?? candidates.decide(name, isFolder);
