// The trials that a set of lines has to pass. The installed tool has the last word, on a draft.
import { resolve } from 'node:path';
import { remembering } from '../../tools/values';
import { type Circumstances, type Job, runAnew } from '../asking/job';
import { withVariablesRead } from '../asking/variables-read';
import { snapshotIn, SURVEY } from '../checking/survey';
import {
  compare,
  type Loaded,
  loadWith,
  type Outcome,
  type Subject,
  subjectsFor,
} from '../checking/trial';
import { Reader } from '../loading/reader';
import { projectChanges } from '../project/changes';
import type { RunPlan } from '../project/plan';
import type { Snapshot } from '../project/snapshot';

/** Configs commonly read these, so each is tried set and not set. */
export const VARIABLES: NodeJS.ProcessEnv = { VSCODE_PID: '1', CI: 'true' };

const NEITHER = Object.fromEntries(Object.keys(VARIABLES).map((name) => [name, undefined]));

export type Attempt = (texts: Map<string, string>) => Promise<Outcome>;

/** A quick look in this process. The project's code runs afresh, but packages do not. */
export function attemptHere(subjects: Subject[]): Attempt {
  let before: Loaded | undefined;
  return async (texts) => {
    before ??= (await loadWith(new Map(), subjects)).loaded;
    return compare(subjects, before, await loadWith(texts, subjects));
  };
}

interface TrialInput {
  runs: RunPlan[];
  texts: [string, string][];
}

/** For a tool on presetry, and for one that is not installed, our own reading is all that there is. */
export const TRIAL: Job<TrialInput, Outcome> = {
  name: 'trial',
  async run(reader, { runs, texts }) {
    const [outcome, variables] = await withVariablesRead(async () => {
      const subjects = await subjectsFor(reader, runs);
      // The drafts run first, while no package has been touched.
      const drafts = await loadWith(new Map(texts), subjects);
      return compare(subjects, (await loadWith(new Map(), subjects)).loaded, drafts);
    });
    return { ...outcome, variables };
  },
};

type Trial = (texts: Map<string, string>, variables: NodeJS.ProcessEnv) => Promise<Outcome>;

function trialByTool(reader: Reader, runs: RunPlan[]): Trial {
  const ask = (circumstances: Circumstances) => runAnew(SURVEY, reader, runs, circumstances);
  const asItIs = remembering((variables: NodeJS.ProcessEnv) => ask({ variables }));
  return async (drafts, variables) => {
    const [before, after] = await Promise.all([asItIs(variables), ask({ drafts, variables })]);
    const [old, now] = [before, after].map(({ output }) => snapshotIn(reader, output)) as [
      Snapshot,
      Snapshot,
    ];
    const { changes, added, dropped, refused } = projectChanges(reader.tool, old, now);
    return {
      changes: changes.map(({ path, files: [file] }) => ({
        path,
        file: file && resolve(reader.cwd, file),
      })),
      fails: added.length + dropped.length > 0 || refused.some(({ isNew }) => isNew),
      unread: after.unread,
      variables: before.output.variables,
    };
  };
}

/** Each trial starts a new process, as a package may read a variable as it loads, or have been changed by the config. */
export function attemptAnew(reader: Reader, runs: RunPlan[], isInstalled: boolean): Attempt {
  const trial: Trial = isInstalled
    ? trialByTool(reader, runs)
    : async (texts, variables) =>
        (await runAnew(TRIAL, reader, { runs, texts: [...texts] }, { variables })).output;
  const others = Object.entries(VARIABLES).map(([name, value]) => ({
    name,
    variables: { ...NEITHER, [name]: value },
  }));

  return async (texts) => {
    const outcomes = [await trial(texts, NEITHER)];
    for (const { name, variables } of others) {
      const isRead = outcomes.some(
        (it) => it.variables?.includes(name) || it.variables?.includes('*'),
      );
      if (isRead) outcomes.push(await trial(texts, variables));
    }
    return {
      changes: outcomes.flatMap((it) => it.changes),
      fails: outcomes.some((it) => it.fails),
      unread: outcomes.flatMap((it) => it.unread),
      variables: outcomes.flatMap((it) => it.variables ?? []),
    };
  };
}
