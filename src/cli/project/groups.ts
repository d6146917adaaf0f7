// Sorts files by their config, so that the work is done once for each config.
import { dirname, extname } from 'node:path';
import { messageOf, partsOf } from '../../core/errors';
import { createLoader, loadConfig } from '../../index';
import type { Options, Result } from '../../tools/tool';
import { remembering } from '../../tools/values';
import { quickStatusOf } from '../loading/file-status';
import { inFolderOf, type OpenTool } from '../loading/open-tool';
import { Reader } from '../loading/reader';
import { Progress } from '../showing/progress';

/** The files that have one config. */
export interface Group {
  /** Absolute. The first stands for all. It is empty for a config that holds no file. */
  files: string[];
  /** One of them that the tool surely meets, so that it can be set to work on that. */
  sample?: string;
  open: OpenTool;
  options: Options;
  /** Our own reading. It throws what kept that from loading. */
  load: () => Promise<Result>;
}

export interface Groups {
  groups: Group[];
  /** The files that are taken only if the tool's command line names their kind. */
  onlyIfNamed: string[];
}

/** A group for a file that is only asked about, or for none. */
export async function groupFor(reader: Reader, file: string | undefined): Promise<Group> {
  const [open, options] = [
    await reader.toolFor(file),
    { ...(await reader.optionsFor(file)), file },
  ];
  let loading: Promise<Result> | undefined;
  return {
    files: [],
    open,
    options,
    load: () => (loading ??= inFolderOf(open, () => loadConfig(options))),
  };
}

/** The files that the tool leaves out are in no group. The parts of a file are in one, as files are. */
export async function groupFiles(
  reader: Reader,
  given: string[],
  progress?: Progress,
): Promise<Groups> {
  const loaderFor = remembering((options: Options) => createLoader(options));
  // A loader does not remember a failure, and a project has many files.
  const failures = new Map<string, Promise<Result>>();
  const groupsWith = remembering<unknown, Map<unknown, Group>>(() => new Map());
  const found: Groups = { groups: [], onlyIfNamed: [] };
  const files = [...given];

  for (const file of files) {
    progress?.step();
    const [open, options] = [await reader.toolFor(file), await reader.optionsFor(file)];
    const kind = dirname(file) + extname(file);
    const loading = failures.get(kind) ?? inFolderOf(open, () => loaderFor(options).load(file));
    let failure: string | undefined;
    const ours = await loading.catch((error: unknown) => {
      if (partsOf(error)?.isPattern) throw error;
      failures.set(kind, loading);
      failure = messageOf(error);
      return undefined;
    });

    const {
      status,
      group: theirs,
      isOnlyIfNamed,
      parts = [],
    } = await quickStatusOf(open, file, ours);
    if (status !== 'taken') continue;
    files.push(...parts);
    // Results that differ only in `ignored` share their config.
    const alike = groupsWith(ours?.config ?? failure);
    const group = alike.get(theirs) ?? {
      files: [],
      open,
      options: { ...options, file },
      load: () => loading,
    };
    if (!alike.has(theirs)) found.groups.push(group);
    alike.set(theirs, group);
    group.files.push(file);
    if (isOnlyIfNamed) found.onlyIfNamed.push(file);
    else group.sample ??= file;
  }
  return found;
}

/** Our own reading, unless that fails. */
export const resultOf = ({ load }: Group) => load().catch(() => undefined);
