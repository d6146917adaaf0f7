// `diff` with a saved project.
import { pathFrom } from '../../disk/inside';
import { UsageError } from '../arguments';
import { Reader } from '../loading/reader';
import { projectChanges } from '../project/changes';
import { coverageOf } from '../project/coverage';
import { examineAll } from '../project/examine';
import { pairUp } from '../project/pairs';
import { emptyPlan } from '../project/plan';
import { isExcused, reportFaults } from '../project/report-faults';
import { groupsOf, type Project, readProject, readRuns } from '../project/runs';
import { showChanges } from '../project/show-changes';
import { type Snapshot, snapshotOf } from '../project/snapshot';
import { answer } from '../showing/output';
import { note, printJson } from '../showing/terminal';
import type { Call } from './command';

const LACKS =
  'This project was saved in format version 1. It has only the configs that the tool finds from here, one environment, and few defaults, so only those are compared. Save it again to compare all.';

/** Version 1 had one run, and did not count a file that the tool takes only if it is named. */
async function readAsVersion1(reader: Reader): Promise<Project> {
  const plan = emptyPlan(reader);
  return await readRuns(reader, {
    ...plan,
    runs: [{ cwd: reader.cwd, configs: [], files: plan.files }],
  });
}

export async function diffProject(
  { reader, flags, tool, paint }: Call,
  saved: Snapshot,
): Promise<number> {
  if (flags.file)
    throw new UsageError('A saved project is about every file, so it takes no --file.');
  const envs = [saved.env, ...[...saved.configs, ...saved.refused].map(({ env }) => env)].filter(
    (it) => it !== undefined,
  );
  const project =
    saved.version === 1 ? await readAsVersion1(reader) : await readProject(reader, undefined, envs);
  const examined = await examineAll(groupsOf(project), false);
  const unreadable = reportFaults(project, examined);
  const isUnreadable = unreadable.some(({ run }) => !isExcused(tool, run.env));
  const today = snapshotOf(project, examined, saved.version);
  const pairing = pairUp(saved, today);
  if (saved.version === 1) {
    note(LACKS);
    for (const file of project.runs.flatMap(({ onlyIfNamed }) => onlyIfNamed))
      pairing.added.delete(pathFrom(reader.cwd, file));
  }

  const found = projectChanges(tool, saved, today, pairing);
  const differs =
    found.changes.length + found.added.length + found.dropped.length > 0 ||
    found.refused.some(({ isNew }) => isNew);
  if (!pairing.hasCommonFile && !differs && !isUnreadable)
    throw new Error(
      `Nothing can be compared, as ${reader.name} takes up no file both in the saved project and here. Was it saved in another folder?`,
    );
  const { covered, line } = coverageOf(project, unreadable, false);
  if (flags.json) printJson({ ...found, covered });
  else {
    const taken = today.configs
      .filter(({ env }) => env === undefined)
      .flatMap(({ files }) => files);
    const isWhole = unreadable.length === 0;
    const same = isWhole ? 'Nothing differs.' : 'Nothing differs in what could be read.';
    answer(
      `${differs ? showChanges(found, new Set(taken).size < taken.length, paint) : same}\n${line}`,
    );
  }
  return differs || isUnreadable ? 1 : 0;
}
