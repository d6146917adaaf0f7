// The runs that read the file which is edited, and one file for each config that they give.
import { basename, dirname, join } from 'node:path';
import { getAt, startsWith } from '../../core/paths';
import { normalize } from '../../core/scan';
import { foldersUp, isFile, realPath } from '../../disk/files';
import { createLoader, loadConfig, type Path } from '../../index';
import { withDraft } from '../../modules/with-draft';
import type { Options, Result, Tool } from '../../tools/tool';
import { listOf, remembering } from '../../tools/values';
import { changedPaths } from '../checking/trial';
import { madeUpNames } from '../loading/made-up-names';
import { inFolderOf } from '../loading/open-tool';
import { Reader } from '../loading/reader';
import { everySection, tolerant } from '../loading/sections';
import { homeOf, probeOf } from '../project/configs';
import { groupFor } from '../project/groups';
import { type Plan, planProject, readerFor, type RunPlan } from '../project/plan';
import { planOf, readProject } from '../project/runs';
import { isSelection } from '../project/settings';

export interface Sample {
  reader: Reader;
  /** Absent for the question about no file. */
  file: string | undefined;
  /** It stands for files that exist, and that are more than the project's own tooling. */
  isSource: boolean;
  /** Its name is made up from the pattern of `--for`. */
  isOfPattern?: boolean;
}

/** Our reading of a sample. Nothing, where its config does not load. */
export interface Seen {
  result?: Result;
  /** Whether the tool takes the file up without being told to. */
  isTaken?: boolean;
  isIgnored?: boolean;
}

async function reads(
  reader: Reader,
  config: string | undefined,
  filepath: string,
): Promise<boolean> {
  if (config === filepath) return true;
  const group = await groupFor(
    reader,
    config && !reader.flags.role ? probeOf(reader, config) : undefined,
  );
  const result = await inFolderOf(group.open, () => loadConfig(everySection(group.options))).catch(
    () => undefined,
  );
  return result?.files.some((it) => it === filepath || it === realPath(filepath)) ?? false;
}

/** A run keeps the configs that read the file, and the files that those are nearest to. */
async function narrowed(given: Reader, run: RunPlan, filepath: string): Promise<RunPlan[]> {
  const reader = readerFor(given.untraced(), run);
  const configs: string[] = [];
  for (const config of run.configs) if (await reads(reader, config, filepath)) configs.push(config);
  if (configs.length === 0 && (run.role || !(await reads(reader, undefined, filepath)))) return [];
  const homes = new Map(
    run.configs.map((it) => [homeOf(it), configs.some((other) => homeOf(other) === homeOf(it))]),
  );
  const isReached = (file: string) =>
    homes.get([...foldersUp(dirname(file))].find((it) => homes.has(it)) ?? '') ?? true;
  return [{ ...run, configs, files: run.role ? run.files : run.files.filter(isReached) }];
}

async function runsThatRead(reader: Reader, filepath: string): Promise<Plan> {
  const plan = await planProject(reader);
  const runs: RunPlan[] = [];
  for (const run of isFile(filepath) ? plan.runs : [])
    runs.push(...(await narrowed(reader, run, filepath)));
  // A file that is new, or that the project does not list, is tried from here.
  if (runs.length === 0) runs.push({ cwd: reader.cwd, configs: [], files: plan.files });
  // With no sections, every file has the config that its folder has.
  const { sections } = await reader.optionsFor(reader.file);
  const needsFiles = sections || reader.tool.rolesOf;
  return { ...plan, runs: needsFiles ? runs : runs.map((run) => ({ ...run, files: [] })) };
}

const isTooling = (file: string) => /^\.|[.-]config\./.test(basename(file));

export class Samples {
  private constructor(
    readonly filepath: string,
    readonly all: Sample[],
    /** The runs, each with the files that the tool is to be asked about. */
    readonly runs: RunPlan[],
  ) {}

  /** `path` is the key that is edited, and `pattern` is that of a section which may be added. */
  static async of(
    reader: Reader,
    filepath: string,
    path: Path,
    pattern: string | undefined,
  ): Promise<Samples> {
    const project = await readProject(reader.untraced(), await runsThatRead(reader, filepath));
    const asked = listOf(reader.file);
    const all: Sample[] = [{ reader, file: reader.file, isSource: false }];
    const runs: RunPlan[] = [];
    for (const run of project.runs) {
      const by = readerFor(reader, run);
      const firsts = run.groups.flatMap(({ files, sample = files[0] }) => listOf(sample));
      const every = run.groups.flatMap(({ files }) => files);
      // A new section may part the files of one group.
      runs.push({
        ...planOf(run),
        files: pattern
          ? every
          : [...new Set([...firsts, ...asked.filter((it) => every.includes(it))])],
      });
      if (run.env) continue;
      for (const { files } of run.groups)
        if (files[0]) all.push({ reader: by, file: files[0], isSource: !files.every(isTooling) });
    }

    // A section that is the user's, or that sets the key, counts whether or not it holds a file yet.
    const layers = (await everySectionOf(reader))?.layers ?? [];
    const start = reader.flags.config ? reader.cwd : homeOf(filepath);
    const namesFor = (patterns: unknown) =>
      madeUpNames(patterns, reader.tool.usualExtension)
        .slice(0, 2)
        .map((it) => join(start, it));
    const sections = layers.filter(
      (it) => it.filepath === filepath || getAt(it.value, path) !== undefined,
    );
    for (const file of new Set(sections.flatMap((it) => namesFor(it.files))))
      all.push({ reader, file, isSource: false });
    for (const file of namesFor(pattern).slice(0, 1))
      all.push({ reader, file, isSource: false, isOfPattern: true });
    return new Samples(filepath, all, runs);
  }

  /** Our reading of each, as if the file had this text. The first is that of `--file`, or of no file. */
  seenWith(raw: string | undefined): Promise<Seen[]> {
    return withText(this.filepath, raw, async () => {
      const loaderFor = remembering((options: Options) =>
        createLoader(tolerant({ ...options, file: undefined })),
      );
      const seen: Seen[] = [];
      for (const { reader, file } of this.all) {
        const result = await loaderFor(await reader.optionsFor(file))
          .load(file)
          .catch(() => undefined);
        const status =
          result && file
            ? await (await reader.toolFor(file)).reader.statusOf(file, result)
            : undefined;
        seen.push({
          result,
          isTaken: status && status.status === 'taken' && !status.isOnlyIfNamed,
          isIgnored: status?.status === 'ignored',
        });
      }
      return seen;
    });
  }
}

/** Runs `step` with the project's code afresh, as if the file had this text. */
export const withText = <T>(filepath: string, raw: string | undefined, step: () => Promise<T>) =>
  withDraft(new Map(raw === undefined ? [] : [[filepath, normalize(raw)]]), step);

/** The config with every section applied. */
export async function everySectionOf(
  reader: Reader,
  filepath = '',
  raw?: string,
): Promise<Result | undefined> {
  const options = await reader.optionsFor(reader.file);
  const load = () => loadConfig(options.sections ? everySection(options) : tolerant(options));
  return await withText(filepath, raw, load).catch(() => undefined);
}

/** Whether two readings differ in nothing but `path`, and in no file that is taken up. */
export function differOnlyAt(tool: Tool, path: Path, before: Seen[], after: Seen[]): boolean {
  return before.every(({ result, isTaken }, index) => {
    const other = after[index];
    if (!result || !other?.result) return !result && !other?.result;
    const isAtPath = (it: Path) => startsWith(it, path) || startsWith(path, it);
    const isTakenAlike = isSelection(tool, path) || isTaken === other.isTaken;
    return isTakenAlike && changedPaths(tool, result.config, other.result.config).every(isAtPath);
  });
}
