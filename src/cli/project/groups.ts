// Sorts the project's files by their config, so that the work is done once for each config.
import { dirname, extname } from 'node:path';
import { messageOf, partsOf } from '../../core/errors';
import { type ConfigLoader, createLoader } from '../../index';
import type { Options, Result } from '../../tools/tool';
import { readWithTool } from '../loading/answer';
import { quickStatusOf } from '../loading/file-status';
import type { OpenTool } from '../loading/open-tool';
import type { Reader } from '../loading/reader';
import { Progress } from '../showing/progress';

/** The files that have one config. */
export interface Group {
  /** Absolute, and sorted. The first stands for all. */
  files: string[];
  open: OpenTool;
  options: Options;
  /** Our own reading. It throws what kept that from loading. */
  load: () => Promise<Result>;
}

export interface Groups {
  groups: Group[];
  /** The files that the tool ignores, or does not take up. */
  leftOut: string[];
}

export async function groupFiles(reader: Reader, files: string[]): Promise<Groups> {
  const loaders = new Map<Options, ConfigLoader<unknown>>();
  // A loader does not remember a failure, and a project has many files.
  const failures = new Map<string, Promise<Result>>();
  const byOurs = new Map<unknown, Map<unknown, Group>>();
  const found: Groups = { groups: [], leftOut: [] };
  const progress = new Progress('Reading the config of each file', files.length);

  for (const file of files) {
    progress.step();
    const [open, options] = [await reader.toolFor(file), await reader.optionsFor(file)];
    const loader = loaders.get(options) ?? createLoader(options);
    loaders.set(options, loader);
    const kind = dirname(file) + extname(file);
    const loading = failures.get(kind) ?? loader.load(file);
    let failure: string | undefined;
    const ours = await loading.catch((error: unknown) => {
      if (partsOf(error)?.isPattern) throw error;
      failures.set(kind, loading);
      failure = messageOf(error);
      return undefined;
    });

    const { status, group: theirs } = await quickStatusOf(open, file, ours);
    if (status !== 'taken') {
      found.leftOut.push(file);
      continue;
    }
    // Results that differ only in `ignored` share their config.
    const key = ours?.config ?? failure;
    const byTheirs = byOurs.get(key) ?? new Map<unknown, Group>();
    const group = byTheirs.get(theirs) ?? {
      files: [],
      open,
      options: { ...options, file },
      load: () => loading,
    };
    if (group.files.length === 0) found.groups.push(group);
    group.files.push(file);
    byOurs.set(key, byTheirs.set(theirs, group));
  }
  progress.end();
  return found;
}

/** The config of a group, as the installed tool has it where there is one. */
export const readGroup = ({ open, options, load }: Omit<Group, 'files'>) =>
  readWithTool(open, options, load);
