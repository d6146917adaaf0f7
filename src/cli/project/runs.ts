// Reads each run of a plan: which files the tool takes up in it, and which of them share a config.
import { basename, join, sep } from 'node:path';
import { withSlashes } from '../../disk/inside';
import { shortPath } from '../../explain/for-terminal';
import { LayerRecord } from '../../explain/history';
import { recordsOf } from '../../explain/shown';
import { emptyLoad } from '../loading/config-files';
import { Reader } from '../loading/reader';
import { Progress } from '../showing/progress';
import { homeOf, probeOf } from './configs';
import { type Group, groupFiles, groupFor, type Groups, resultOf } from './groups';
import { type Plan, planProject, readerFor, type RunPlan } from './plan';

export interface RunGroup extends Group {
  run: Run;
  /** The config file that ranks highest for its files. */
  config: string | undefined;
}

export interface Run extends RunPlan, Pick<Groups, 'onlyIfNamed'> {
  reader: Reader;
  groups: RunGroup[];
}

export interface Project extends Omit<Plan, 'runs'> {
  reader: Reader;
  runs: Run[];
  /** The name of the usual environment, in a tool that has them. */
  usualEnv: string | undefined;
}

/** Where a config does not load, it is the nearest one. */
async function configOf(group: Group, { configs, role }: RunPlan): Promise<string | undefined> {
  const result = await resultOf(group);
  if (role) return configs[0];
  if (result?.filepath && !group.open.tool.companionNames.includes(basename(result.filepath)))
    return result.filepath;
  const file = group.options.file ?? join(group.open.cwd, '_');
  const above = configs.filter((it) => file.startsWith(homeOf(it) + sep));
  return result ? undefined : above.toSorted((a, b) => homeOf(a).length - homeOf(b).length).at(-1);
}

async function listedFiles(reader: Reader, known: Set<string>): Promise<string[]> {
  const open = await reader.toolFor(undefined);
  try {
    // Where only the tool could say, any file may be listed.
    return [...(open.reader.listedFiles?.() ?? known)].filter((it) => known.has(it));
  } catch {
    // It refuses the config, and will again when it is asked about that.
    return [];
  }
}

async function readRun(
  project: Project,
  plan: RunPlan,
  known: Set<string>,
  progress: Progress,
): Promise<Run> {
  const reader = readerFor(project.reader, plan);
  const isListing = plan.role && plan.role !== 'base';
  const files = isListing
    ? [...new Set([...plan.files, ...(await listedFiles(reader, known))])]
    : plan.files;
  const { groups, onlyIfNamed } = await groupFiles(reader, files, progress);
  const run: Run = { ...plan, reader, groups: [], onlyIfNamed };

  async function add(group: Group): Promise<void> {
    const config = await configOf(group, {
      ...plan,
      configs: [...plan.configs, ...project.skippedConfigs],
    });
    if (config && project.isSkipped(config)) project.skipped.push(...group.files);
    else run.groups.push({ ...group, run, config });
  }
  for (const group of groups) await add(group);

  // A config counts, whether or not it holds a file.
  const used = new Set(run.groups.map(({ config }) => config));
  for (const config of plan.configs.filter((it) => !used.has(it))) {
    const group = await groupFor(reader, plan.role ? undefined : probeOf(reader, config));
    const result = await resultOf(group);
    if (!result || result.layers.some(({ filepath }) => filepath === config)) await add(group);
    else {
      run.configs = run.configs.filter((it) => it !== config);
      project.uncovered.push(
        `Not covered, as ${reader.name} reads another config in its place: ${withSlashes(shortPath(config))}.`,
      );
    }
  }
  return run;
}

export async function envsNamedIn(groups: RunGroup[]): Promise<string[]> {
  const records: LayerRecord[] = [];
  for (const group of groups) records.push(...recordsOf((await resultOf(group))?.layers ?? []));
  return records.flatMap(({ layer }) => layer.envNames ?? []);
}

/** The runs of the plan as they stand, with none added for other environments. */
export async function readRuns(reader: Reader, plan: Plan): Promise<Project> {
  const { envName } = emptyLoad(await reader.optionsFor(undefined)).settings;
  const project: Project = { ...plan, reader, runs: [], usualEnv: envName };
  await addRuns(project, plan.runs);
  return project;
}

async function addRuns(project: Project, plans: RunPlan[]): Promise<void> {
  const known = new Set(project.files);
  const total = plans.reduce((sum, { files }) => sum + files.length, 0);
  const progress = new Progress('Reading the config of each file', total);
  try {
    for (const plan of plans) project.runs.push(await readRun(project, plan, known, progress));
  } finally {
    progress.end();
  }
}

/** Without what was read of it. */
export const planOf = ({ cwd, role, env, configs, files }: RunPlan): RunPlan => ({
  cwd,
  role,
  env,
  configs,
  files,
});

/** Each run in the usual environment, in those that its configs name, and in `moreEnvs`. `--env` names just one. */
export async function readProject(
  reader: Reader,
  given?: Plan,
  moreEnvs: string[] = [],
): Promise<Project> {
  const project = await readRuns(reader, given ?? (await planProject(reader)));
  if (project.usualEnv === undefined || reader.flags.env) return project;
  const others: RunPlan[] = [];
  for (const run of project.runs)
    for (const env of new Set([...(await envsNamedIn(run.groups)), ...moreEnvs]))
      if (env !== project.usualEnv) others.push({ ...planOf(run), env });
  await addRuns(project, others);
  return project;
}

export const groupsOf = ({ runs }: Project) => runs.flatMap(({ groups }) => groups);
