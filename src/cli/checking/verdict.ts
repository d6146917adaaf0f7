// What is wrong with a project: what the installed tool finds in each run, and our own warnings.
import { join } from 'node:path';
import { codeOf } from '../../core/errors';
import { isInPackage } from '../../core/layer';
import { statOf } from '../../disk/files';
import { shortPaths } from '../../explain/for-terminal';
import { type AppliedLayer, loadConfig } from '../../index';
import type { Finding, Options } from '../../tools/tool';
import { addTo } from '../../tools/values';
import { madeUpNames } from '../loading/made-up-names';
import { inFolderOf } from '../loading/open-tool';
import { homeOf, probeOf } from '../project/configs';
import { examine, examineAll, type Examined, findingsFor, isFault } from '../project/examine';
import { groupFiles, groupFor, resultOf } from '../project/groups';
import { groupsOf, type Project, type Run, type RunGroup } from '../project/runs';
import { type Problem, problemOf } from '../showing/problems';
import { placeOf } from '../showing/show-origin';
import { ownWarnings } from './other-sections';

export interface Verdict {
  errors: Problem[];
  warnings: Problem[];
  /** What could not be checked, each as a sentence. */
  unchecked: string[];
  /** What was found for each group of the project's real files. */
  examined: Examined[];
  /** The groups whose config cannot be read, where that is an error. */
  unreadable: RunGroup[];
}

type Section = NonNullable<AppliedLayer['skippedSections']>[number];

/** Tells a section from the others, in every reading. */
const idOf = ({ filepath, line, column, label, files }: Section) =>
  JSON.stringify([filepath, line, column, label, files], (_, it: unknown) =>
    it instanceof RegExp ? String(it) : it,
  );

/** The sections that have applied to no file yet, each with a group whose config has it. */
function untriedIn(examined: Examined[]): [Section, RunGroup][] {
  const applied = new Set<string>();
  const skipped = new Map<string, [Section, RunGroup]>();
  for (const { reading, group } of examined) {
    for (const layer of reading?.result.layers ?? []) {
      applied.add(idOf(layer));
      for (const section of layer.skippedSections ?? [])
        skipped.set(idOf(section), [section, group]);
    }
  }
  return [...skipped].flatMap(([id, entry]) => (applied.has(id) ? [] : [entry]));
}

/** A section that applies to no real file is tried under a made-up name. It may hold more sections. */
async function examineMadeUp(examined: Examined[]): Promise<Examined[]> {
  const [found, tried] = [[] as Examined[], new Set<string>()];
  for (let size = -1; size < tried.size;) {
    size = tried.size;
    const names = new Map<Run, string[]>();
    for (const [{ files }, { run, config, open }] of untriedIn([...examined, ...found])) {
      for (const name of madeUpNames(files, open.tool.usualExtension)) {
        const path = join(config && !run.reader.flags.config ? homeOf(config) : open.cwd, name);
        const id = JSON.stringify([path, run.cwd, run.env]);
        // No tool meets a file that has the name of a folder.
        if (!tried.has(id) && !statOf(path)?.isDirectory()) addTo(names, run, path);
        tried.add(id);
      }
    }
    for (const [run, files] of names)
      for (const group of (await groupFiles(run.reader, files)).groups)
        found.push(await examine({ ...group, sample: undefined, run, config: undefined }, false));
  }
  return found;
}

/** In a workspace, some packages may have the tool installed, and others not. */
function whatWasNotAsked(groups: RunGroup[]): string[] {
  const isAnyAsked = groups.some(({ open }) => open.installed);
  return groups.flatMap(({ open: { name, installed, whyNotAsked }, config }) => {
    if (installed)
      return installed.judge
        ? []
        : `Only a part of ${name} is installed, so the values are not checked.`;
    if (!whyNotAsked || (isAnyAsked && !config)) return [];
    const about = isAnyAsked ? ` about ${placeOf({ filepath: config })}` : '';
    return `${name} was not asked${about}, as ${whyNotAsked}. So the keys and their values are not checked.`;
  });
}

export const distinct = (problems: Problem[]) => [
  ...new Map(
    problems.map((it) => [JSON.stringify([it.message, it.filepath, it.line, it.column]), it]),
  ).values(),
];

/** The installed tool's word on each group. Where it is not installed, a config can still fail to load. */
async function verdictOfTool(project: Project): Promise<Verdict> {
  const { reader } = project;
  const examined = await examineAll(groupsOf(project), true);
  const [first] = project.runs;
  const asked = first && !first.role ? [...new Set([reader.file, undefined])] : [];
  const others: Examined[] = [];
  for (const file of asked) {
    const group = { ...(await groupFor(reader, file)), run: first as Run, config: undefined };
    const result = await resultOf(group);
    if (!result?.filepath || !project.isSkipped(result.filepath))
      others.push(await examine(group, false));
  }
  const isAsked = ({ group }: Examined) => group.open.installed !== undefined;
  others.push(...(await examineMadeUp([...examined, ...others].filter(isAsked))));

  const all = [...examined, ...others];
  const usual = new Set(
    all.flatMap(({ group, findings }) => (group.run.env ? [] : findings.map((it) => it.message))),
  );
  const findings = [
    ...all.flatMap(({ group: { run }, findings: own }) =>
      own.map((it) =>
        run.env && !usual.has(it.message) ? { ...it, message: `In ${run.env}: ${it.message}` } : it,
      ),
    ),
    ...[...new Set(all.map(({ group }) => group.open))].flatMap(({ warnings }) => warnings),
  ];
  const problems = (isWanted: (it: Finding) => unknown) =>
    distinct(findings.filter(isWanted).map((it) => problemOf(reader.name, it)));
  const errors = problems(isFault);
  const untried = (errors.length > 0 ? [] : untriedIn(all.filter(isAsked)))
    .filter(([{ filepath = '' }]) => !isInPackage(filepath))
    .map(
      ([section]) =>
        `The section at ${placeOf(section)} is not checked: no file was found that it applies to.`,
    );
  return {
    errors,
    warnings: problems(({ isWarning }) => isWarning),
    unchecked: [
      ...whatWasNotAsked(all.map(({ group }) => group)),
      ...findings.flatMap(({ message, isUnchecked }) => (isUnchecked ? shortPaths(message) : [])),
      ...untried,
    ],
    examined,
    unreadable: examined.filter(({ isUnreadable }) => isUnreadable).map(({ group }) => group),
  };
}

/** A config by itself, with none of its sections applied. */
async function optionsOfConfig({ run, config }: RunGroup): Promise<Options> {
  const file =
    run.role || homeOf(config as string) === run.cwd
      ? undefined
      : probeOf(run.reader, config as string);
  const options = { ...(await run.reader.optionsFor(file)), file };
  const sections = typeof options.sections === 'object' ? options.sections : {};
  return file && options.sections
    ? { ...options, sections: { ...sections, match: () => false } }
    : options;
}

/** `seen` is the config whose warnings the caller has already. */
export async function verdictOn(project: Project, seen: string | undefined): Promise<Verdict> {
  const { reader } = project;
  const verdict: Verdict = reader.tool.connect
    ? await verdictOfTool(project)
    : {
        errors: [],
        warnings: [],
        unchecked: [],
        examined: await examineAll(groupsOf(project), false),
        unreadable: [],
      };

  // A fault in another section or environment is among the warnings of its config.
  const byConfig = new Map(
    groupsOf(project).flatMap((it) => (it.config && !it.run.env ? [[it.config, it]] : [])),
  );
  for (const [config, group] of byConfig) {
    if (config === seen) continue;
    const options = await optionsOfConfig(group);
    try {
      const result = await inFolderOf(group.open, () => loadConfig(options));
      if (result.errors[0]) throw result.errors[0];
      verdict.warnings.push(
        ...(await inFolderOf(group.open, () => ownWarnings(reader, options, result))),
      );
    } catch (error) {
      // A known tool has had its say on that already.
      if (reader.tool.connect) continue;
      const own = codeOf(error);
      const code = typeof own === 'string' ? own : 'LOAD_FAILED';
      verdict.errors.push(...findingsFor(error, config).map((it) => ({ ...it, code })));
      verdict.unreadable.push(...group.run.groups.filter((it) => it.config === config));
    }
  }
  return { ...verdict, unchecked: [...new Set([...verdict.unchecked, ...project.uncovered])] };
}
