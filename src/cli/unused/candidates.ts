// The keys in the project's own files that might be left out.
import { basename, extname } from 'node:path';
import { isInPackage } from '../../core/layer';
import { startsWith } from '../../core/paths';
import { isEqual } from '../../core/values';
import { leadsOut, pathFrom } from '../../disk/inside';
import { readText } from '../../disk/read-text';
import { type Omitting, omittingFrom } from '../../edit/member-at';
import { recordOf } from '../../explain/steps';
import { readerOf } from '../../formats/table';
import type { Origin, Path } from '../../index';
import type { Tool } from '../../tools/tool';
import { remembering } from '../../tools/values';
import type { Reading } from '../loading/answer';
import type { Group } from '../project/groups';
import { isSelection } from '../project/settings';
import { pathsIn } from '../showing/paths-in';

export interface Spot {
  filepath: string;
  line: number;
  column: number;
}

/** One key, as it is written at one place. */
export interface Candidate extends Spot {
  path: Path;
  /** For each config that it has a part in: the origins of its key there, and its index among them. */
  uses: { origins: Origin[]; index: number; tool: Tool }[];
}

export type ReadGroup = Group & Reading;

export const idOf = ({ filepath, line, column }: Partial<Spot>) => `${filepath}:${line}:${column}`;

export const isCode = (filepath: string) => readerOf(filepath, {}) === 'module';

/** The files that keys can be left out of, in memory. */
export class OwnFiles {
  /** The texts of the project's configs that no file was found to use. They may import the others. */
  readonly #unseen: string[];
  readonly #tops: Set<string | undefined>;

  constructor(
    readonly cwd: string,
    groups: ReadGroup[],
    files: string[],
  ) {
    const names = groups[0]?.open.tool.configNames;
    const loaded = new Set(groups.flatMap(({ result }) => result.layers.map((it) => it.filepath)));
    const unseen = files.filter((it) => names?.test(basename(it)) && !loaded.has(it));
    this.#unseen = unseen.map((it) => textOf(it));
    this.#tops = new Set(groups.map(({ result }) => result.filepath));
  }

  /** Whether a file is the project's own, and serves no config that was not loaded. */
  has(filepath: string | undefined): filepath is string {
    return !!filepath && this.#isOwn(filepath);
  }

  readonly #isOwn = remembering((filepath: string) => {
    const name = pathFrom(this.cwd, filepath);
    if (leadsOut(name) || isInPackage(`/${name}`)) return false;
    const stem = `../${basename(name, isCode(name) ? extname(name) : '')}`;
    return this.#unseen.every((text) => this.#tops.has(filepath) && !text.includes(stem));
  });

  readonly omitting = remembering((filepath: string): Omitting | undefined => {
    try {
      return omittingFrom(filepath, readText(filepath).text);
    } catch {
      // It is in a format that only the tool can read.
      return undefined;
    }
  });

  /** The text of each file without these keys. */
  without(keys: Candidate[]): Map<string, string> {
    const files = new Set(keys.map(({ filepath }) => filepath));
    const textOf = (filepath: string) =>
      (this.omitting(filepath) as Omitting).without(keys.filter((it) => it.filepath === filepath));
    return new Map([...files].map((filepath) => [filepath, textOf(filepath)]));
  }
}

export function textOf(filepath: string): string {
  try {
    return readText(filepath).text;
  } catch {
    return '';
  }
}

export function candidatesIn(groups: ReadGroup[], own: OwnFiles): Candidate[] {
  const found = new Map<string, Candidate>();
  const doubtful = new Set<string>();
  for (const { result, corrections, whyNoLines, open, options } of groups) {
    const tool = open.tool;
    const { presets = 'presets', plugins = 'plugins' } = options;
    const structure = [presets, plugins, 'root', '$schema', ...tool.structureKeys];
    // Without its last line, a key that is written twice has the value of the other.
    const twice = result.warnings.filter(({ code }) => code === 'DUPLICATE_KEY');
    const paths = result.layers.flatMap(({ value }) => [...pathsIn(value)]);

    for (const path of new Map(paths.map((it) => [JSON.stringify(it), it])).values()) {
      if (structure.includes(String(path[0])) || isSelection(tool, path)) continue;
      const origins = result.explain(path).origins.filter((it) => recordOf(it));
      // Where the tool has another value than we do, a load of ours proves nothing.
      const isDoubtful =
        whyNoLines !== undefined ||
        corrections.some((it) => startsWith(path, it) || startsWith(it, path));
      origins.forEach(({ filepath, line, column, computed, action, value }, index) => {
        if (!own.has(filepath) || !line || !column || computed || action || value === undefined)
          return;
        const spot = { filepath, line, column };
        const candidate = found.get(idOf(spot)) ?? { ...spot, path, uses: [] };
        candidate.uses.push({ origins, index, tool });
        found.set(idOf(spot), candidate);
        if (
          isDoubtful ||
          !isEqual(candidate.path, path) ||
          twice.some((it) => it.filepath === filepath)
        )
          doubtful.add(idOf(spot));
      });
    }
  }
  return [...found]
    .flatMap(([id, it]) => (doubtful.has(id) || !own.omitting(it.filepath)?.has(it) ? [] : it))
    .sort((a, b) => a.filepath.localeCompare(b.filepath) || a.line - b.line || a.column - b.column);
}
