// Loads the config of files with and without some keys, and says what differs.
import { dirname, extname } from 'node:path';
import { messageOf } from '../../core/errors';
import { getAt } from '../../core/paths';
import { differences, isSame } from '../../explain/differences';
import { type ConfigLoader, createLoader, type Path } from '../../index';
import { withDraft } from '../../modules/with-draft';
import type { Options, Result, Tool } from '../../tools/tool';
import { remembering } from '../../tools/values';
import { spelt } from '../loading/corrections';
import { inFolderOf } from '../loading/open-tool';
import type { Reader } from '../loading/reader';
import { tolerant } from '../loading/sections';
import { readerFor, type RunPlan } from '../project/plan';
import { isEmptyHolder, isRuleOff } from '../project/settings';

/** A file, or none, with the options that load its config in one environment. */
export interface Subject {
  file: string | undefined;
  options: Options;
  tool: Tool;
}

/** For each subject, its config. An error is given by its message. */
export type Loaded = (Result | string)[];

export interface Outcome {
  /** Each path whose value differs, with a file for which it does. */
  changes: { file: string | undefined; path: Path }[];
  /** The config loads, or is valid, only in one of the two forms. */
  fails: boolean;
  /** The files that were not read from their drafts, so that nothing is proved of them. */
  unread: string[];
  /** The variables that the config read, where that was watched. */
  variables?: string[];
}

/** What a variable or a flag overrides today is not needless. */
const NOT_FILES = ['env', 'dotenv', 'argv'];

export async function subjectsFor(reader: Reader, runs: RunPlan[]): Promise<Subject[]> {
  const untraced = remembering((given: Options): Options => {
    const sources = given.sources?.filter((it) => it && !NOT_FILES.includes(it.name));
    return { ...given, sources, file: undefined, trace: false };
  });
  const subjects: Subject[] = [];
  for (const run of runs) {
    const by = readerFor(reader, run);
    // A tool without sections may well ask about no file.
    const none = (await by.optionsFor(undefined)).sections ? [] : [undefined];
    for (const file of [...run.files, ...none])
      subjects.push({ file, options: untraced(await by.optionsFor(file)), tool: by.tool });
  }
  return subjects;
}

/** The results that the schema refused. Each is a config all the same. */
const refused = new WeakSet<object>();

async function loadEach(subjects: Subject[]): Promise<Loaded> {
  const loaders = new Map<
    Options,
    { loader: ConfigLoader<unknown>; failures: Map<string, string> }
  >();
  let isRefused = false;

  async function load(options: Options, file: string | undefined): Promise<Result | string> {
    const known = loaders.get(options) ?? {
      loader: createLoader(tolerant(options, () => (isRefused = true))),
      failures: new Map<string, string>(),
    };
    loaders.set(options, known);
    // A loader does not remember a failure, and a project has many files.
    const kind = dirname(file ?? '') + extname(file ?? '');
    isRefused = false;
    try {
      const result = known.failures.get(kind) ?? (await known.loader.load(file));
      if (isRefused) refused.add((result as Result).config as object);
      return result;
    } catch (error) {
      known.failures.set(kind, messageOf(error));
      return messageOf(error);
    }
  }

  const loaded: Loaded = [];
  for (const { file, options, tool } of subjects)
    loaded.push(await inFolderOf({ tool, cwd: options.cwd ?? '.' }, () => load(options, file)));
  return loaded;
}

/** Runs the project's code afresh, as if its files had these texts. */
export function loadWith(texts: Map<string, string>, subjects: Subject[]) {
  return withDraft(texts, async (read) => {
    const loaded = await loadEach(subjects);
    return { loaded, unread: [...texts.keys()].filter((it) => !read.has(it)) };
  });
}

export function changedPaths(tool: Tool, before: unknown, after: unknown): Path[] {
  const meaning = (config: unknown, path: Path) => {
    const value = getAt(config, path);
    return isRuleOff(tool, path, value) || isEmptyHolder(tool, path, value)
      ? undefined
      : spelt(tool, path, value);
  };
  return [...differences(before, after)].filter(
    (path) => tool.hasOurConventions || !isSame(meaning(before, path), meaning(after, path)),
  );
}

export function compare(
  subjects: Subject[],
  before: Loaded,
  { loaded, unread }: Awaited<ReturnType<typeof loadWith>>,
): Outcome {
  const outcome: Outcome = { changes: [], fails: false, unread };
  const comparedWith = remembering<unknown, Set<unknown>>(() => new Set());
  subjects.forEach(({ file, tool }, index) => {
    const [old = '', now = ''] = [before[index], loaded[index]];
    // A config that loads in neither form has no values to differ in.
    if (typeof old === 'string' || typeof now === 'string') {
      outcome.fails ||= typeof old !== typeof now;
      return;
    }
    if (comparedWith(old.config).has(now.config)) return;
    comparedWith(old.config).add(now.config);
    outcome.fails ||= refused.has(old.config as object) !== refused.has(now.config as object);
    for (const path of changedPaths(tool, old.config, now.config))
      outcome.changes.push({ file, path });
  });
  return outcome;
}
