// A run is one way in which the tool is started: a config, a folder to start in, and an environment.
// This finds the runs of a project. All commands that speak of everything work from them.
import { dirname, resolve, sep } from 'node:path';
import { foldersUp } from '../../disk/files';
import { withSlashes } from '../../disk/inside';
import { shortPath } from '../../explain/for-terminal';
import type { Role } from '../../tools/tool';
import { remembering } from '../../tools/values';
import { Reader } from '../loading/reader';
import { configsAmong, homeOf, isIgnoredFromAbove, packageOf, reaches } from './configs';
import { filesInside, ignoringBy, type Listing, listProject } from './files';

/** It is plain data, so that it can be sent to another process. Paths are absolute. */
export interface RunPlan {
  cwd: string;
  /** For a tool in which each config is a run: the role of `configs[0]`. */
  role?: Role;
  /** Absent for the usual environment. */
  env?: string;
  /** The project's configs that the tool reaches from here. */
  configs: string[];
  /** The files that it may take up, beside any that its config lists. */
  files: string[];
}

export interface Plan extends Listing {
  runs: RunPlan[];
  /** The files that `--skip` leaves out. `files` has the others. */
  skipped: string[];
  skippedConfigs: string[];
  isSkipped: (path: string) => boolean;
  /** What no run covers, each as a sentence. */
  uncovered: string[];
}

export function readerFor(reader: Reader, { cwd, role, env, configs }: RunPlan): Reader {
  if (cwd === reader.cwd && !role && env === undefined) return reader;
  return reader.with({
    cwd,
    ...(role && { role, config: configs[0] }),
    ...(env !== undefined && { env: [env] }),
  });
}

const namesOf = (paths: string[]) => paths.map((it) => withSlashes(shortPath(it))).join(', ');

const inIgnoredFolders = (configs: string[]) =>
  configs.length > 0
    ? [
        `Not covered, as the config above ignores the folder: ${namesOf(configs)}. Give --cwd to start there.`,
      ]
    : [];

async function planEachConfig(reader: Reader, plan: Plan, configs: string[]): Promise<void> {
  const { cwd, flags, tool } = reader;
  const setup = {
    cwd,
    config: flags.config && resolve(cwd, flags.config),
    dataOnly: flags['data-only'],
  };
  const ignored: string[] = [];
  for (const [config, role] of (await tool.rolesOf?.(configs, plan.files, setup)) ?? []) {
    if (plan.isSkipped(config)) continue;
    if (role === 'ignored') ignored.push(config);
    else {
      const files = role === 'base' ? [] : filesInside(plan.files, dirname(config));
      plan.runs.push({ cwd, role, configs: [config], files });
    }
  }
  plan.uncovered.push(...inIgnoredFolders(ignored));
}

async function planEachFolder(reader: Reader, plan: Plan, configs: string[]): Promise<void> {
  const { cwd, name } = reader;
  const readerIn = remembering((folder: string) =>
    folder === cwd ? reader : reader.with({ cwd: folder }),
  );
  const runs = new Map<string, RunPlan>([[cwd, { cwd, configs: [], files: plan.files }]]);
  const [ignored, unread]: [string[], string[]] = [[], []];

  async function startOf(config: string): Promise<string | undefined> {
    for (const folder of new Set([cwd, packageOf(config, cwd) ?? cwd, homeOf(config)]))
      if (await reaches(readerIn(folder), config)) return folder;
    return undefined;
  }

  // Outer configs come first, as one may ignore the folder of an inner one.
  for (const config of configs.toSorted((a, b) => homeOf(a).length - homeOf(b).length)) {
    const home = homeOf(config);
    const files = filesInside(plan.files, home);
    const outer = runs.get(
      [...foldersUp(dirname(home), cwd)].find((it) => runs.has(it)) ?? cwd,
    ) as RunPlan;
    const isIgnored =
      home !== cwd &&
      (ignored.some((it) => config.startsWith(homeOf(it) + sep)) ||
        (await isIgnoredFromAbove(readerIn(outer.cwd), config, files)));
    if (isIgnored) {
      ignored.push(config);
      outer.files = outer.files.filter((it) => !it.startsWith(home + sep));
      continue;
    }
    const start = await startOf(config);
    if (start === undefined) unread.push(config);
    else {
      const run = runs.get(start) ?? {
        cwd: start,
        configs: [],
        files: filesInside(plan.files, start),
      };
      run.configs.push(config);
      runs.set(start, run);
    }
  }
  plan.runs.push(...runs.values());
  plan.uncovered.push(...inIgnoredFolders(ignored));
  if (unread.length > 0)
    plan.uncovered.push(`Not covered, as ${name} does not read it: ${namesOf(unread)}.`);
}

/** The project's files, and no run yet. */
export function emptyPlan({ cwd, flags: { skip } }: Reader): Plan {
  const { files, absent } = listProject(cwd);
  const matches = skip && ignoringBy(cwd, { defaults: skip });
  const isSkipped = (path: string) => matches?.(path) ?? false;
  const skipped = new Set(files.filter(isSkipped));
  const lacking = absent.filter((it) => !isSkipped(it));
  const more = lacking.length > 3 ? ` and ${lacking.length - 3} more` : '';
  const uncovered =
    lacking.length > 0
      ? [`Not covered, as it is not checked out: ${namesOf(lacking.slice(0, 3))}${more}.`]
      : [];
  return {
    files: files.filter((it) => !skipped.has(it)),
    absent,
    skipped: [...skipped],
    skippedConfigs: [],
    isSkipped,
    runs: [],
    uncovered,
  };
}

/** The runs in the usual environment. Which others there are shows only once their configs are read. */
export async function planProject(reader: Reader): Promise<Plan> {
  const { cwd, flags, tool } = reader;
  const plan = emptyPlan(reader);
  const configs = flags.config ? [] : await configsAmong(reader, plan.files);
  if (flags.skip && !flags.config) plan.skippedConfigs = await configsAmong(reader, plan.skipped);
  if (tool.rolesOf) await planEachConfig(reader, plan, configs);
  else if (flags.config)
    plan.runs.push({ cwd, configs: [resolve(cwd, flags.config)], files: plan.files });
  else await planEachFolder(reader, plan, configs);
  return plan;
}

/** A plan of these runs alone. */
export function planWith(runs: RunPlan[]): Plan {
  const files = [...new Set(runs.flatMap((run) => run.files))];
  return {
    runs,
    files,
    absent: [],
    skipped: [],
    skippedConfigs: [],
    isSkipped: () => false,
    uncovered: [],
  };
}
