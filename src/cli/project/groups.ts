// Sorts the project's files by their config, so that the work is done once for each config.
import { dirname, extname } from 'node:path';
import { messageOf, partsOf } from '../../core/errors';
import { type ConfigLoader, createLoader } from '../../index';
import type { Options, Result } from '../commands/command';
import { type Reading, readWithTool } from '../loading/answer';
import { asTheTool, type OpenTool } from '../loading/open-tool';
import type { Reader } from '../loading/reader';
import { Progress } from '../showing/progress';

/** The files that have one config. */
export interface Group {
  /** Absolute, and sorted. The first stands for all. */
  files: string[];
  open: OpenTool | undefined;
  options: Options;
  /** Our own reading. It throws what kept that from loading. */
  load: () => Promise<Result>;
}

export interface Groups {
  groups: Group[];
  /** The files that the tool ignores, or does not take up. */
  leftOut: string[];
}

/** `false` if the tool leaves the file out. Otherwise a value that only files with the same config share. */
async function toolsGroupOf(
  open: OpenTool,
  file: string,
  ours: Result | undefined,
): Promise<unknown> {
  const { tool, installed } = open;
  try {
    if (installed?.groupOf)
      return await asTheTool(open, async () => await installed.groupOf?.(file));
    if (ours && tool.takesUp && !(await tool.takesUp(file, ours))) return false;
    if (installed?.ignores)
      return !(await asTheTool(open, async () => await installed.ignores?.(file)));
  } catch (error) {
    if (partsOf(error)?.isPattern) throw error;
    // It refuses the config, and will again when it is asked about the group.
    return messageOf(error).replaceAll(file, '');
  }
  return !ours || !(await tool.ignoredBy?.(file, ours));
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

    const theirs = open ? await toolsGroupOf(open, file, ours) : !ours?.ignored;
    if (theirs === false) {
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
    if (group.files.push(file) === 1) found.groups.push(group);
    byOurs.set(key, byTheirs.set(theirs, group));
  }
  progress.end();
  return found;
}

/** The config of a group, as the installed tool has it where there is one. */
export async function readGroup({ open, options, load }: Omit<Group, 'files'>): Promise<Reading> {
  return open
    ? await readWithTool(open, options, load)
    : { result: await load(), corrections: [], refusals: [] };
}
