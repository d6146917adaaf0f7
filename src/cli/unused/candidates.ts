// The keys and the sections in the project's own files that might be left out.
import { isInPackage } from '../../core/layer';
import { startsWith } from '../../core/paths';
import { isEqual } from '../../core/values';
import { leadsOut, pathFrom } from '../../disk/inside';
import { readText } from '../../disk/read-text';
import { type Omitting, omittingFrom } from '../../edit/member-at';
import { recordOf } from '../../explain/steps';
import { readerOf } from '../../formats/table';
import type { Origin, Path } from '../../index';
import { remembering } from '../../tools/values';
import type { Reading } from '../loading/answer';
import type { RunGroup } from '../project/runs';
import { isSelection } from '../project/settings';
import { pathsIn } from '../showing/paths-in';

export interface Spot {
  filepath: string;
  line: number;
  column: number;
}

/** One key, or one section, as it is written at one place. */
export interface Candidate extends Spot {
  /** It is empty for a section. */
  path: Path;
  /** It is a section, with these patterns, that applies to no file. */
  isItem?: boolean;
  files?: unknown;
  /** For each config that it has a part in: the origins of its key there, and its index among them. */
  uses: { origins: Origin[]; index: number }[];
}

export type ReadGroup = RunGroup & Reading;

export const idOf = ({ filepath, line, column }: Partial<Spot>) => `${filepath}:${line}:${column}`;

export const isCode = (filepath: string) => readerOf(filepath, {}) === 'module';

/** The files that keys can be left out of, in memory. */
export class OwnFiles {
  constructor(readonly cwd: string) {}

  has(filepath: string | undefined): filepath is string {
    const name = filepath && pathFrom(this.cwd, filepath);
    return !!name && !leadsOut(name) && !isInPackage(`/${name}`);
  }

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
        candidate.uses.push({ origins, index });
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

/** Gives a test of whether a section applies to a file of these groups. One place may stand for several sections. */
export function appliesAmong(groups: ReadGroup[]): (section: Partial<Spot>) => boolean {
  // A made-up name beside a config is no file.
  const layers = groups.flatMap(({ result, files }) => (files.length > 0 ? result.layers : []));
  const places = new Set(layers.map(idOf));
  return (section) => places.has(idOf(section));
}

/** The project's own sections that apply to no file that the tool takes up. */
export function idleSectionsIn(groups: ReadGroup[], own: OwnFiles): Candidate[] {
  const applies = appliesAmong(groups);
  const layers = groups.flatMap(({ result }) => result.layers);
  const found = new Map<string, Candidate>();
  for (const section of layers.flatMap(({ skippedSections = [] }) => skippedSections)) {
    const { filepath, line, column } = section;
    const files: unknown = section.files;
    const id = idOf(section);
    if (own.has(filepath) && line && column && !applies(section) && !found.has(id))
      found.set(id, { filepath, line, column, path: [], isItem: true, files, uses: [] });
  }
  return [...found.values()];
}
