// The trials that a set of keys has to pass, with each of the variables that configs commonly read.
import { type Job, runAnew } from '../asking/job';
import { Reader } from '../loading/reader';
import { projectFiles } from '../project/files';
import { groupFiles } from '../project/groups';
import { compare, type Loaded, loadWith, type Outcome, type Subject, subjectsFor } from './trial';

export const VARIABLES = ['VSCODE_PID', 'CI'];

const NEITHER = { VSCODE_PID: undefined, CI: undefined };
const SURROUNDINGS = [NEITHER, { ...NEITHER, VSCODE_PID: '1' }, { ...NEITHER, CI: 'true' }];

export type Attempt = (texts: Map<string, string>) => Promise<Outcome>;

function joined(outcomes: Outcome[]): Outcome {
  return {
    changes: outcomes.flatMap((it) => it.changes),
    fails: outcomes.some((it) => it.fails),
    unread: outcomes.flatMap((it) => it.unread),
    matched: outcomes.flatMap((it) => it.matched),
  };
}

/** A quick look in this process. The project's code runs afresh, but packages do not. */
export function attemptHere(subjects: Subject[]): Attempt {
  let before: Loaded | undefined;
  return async (texts) => {
    before ??= (await loadWith(new Map(), subjects)).loaded;
    return compare(subjects, before, await loadWith(texts, subjects));
  };
}

/** A package may read a variable as it loads, or have been changed by the config. */
export function attemptAnew(reader: Reader, envNames: string[], runsCode: boolean): Attempt {
  // Where no code runs, a new process would show nothing more.
  const by = runsCode ? reader : new Reader(reader.name, reader.flags, reader.given, undefined);
  return async (texts) => {
    const trial = (variables: NodeJS.ProcessEnv) =>
      runAnew(TRIAL, by, { texts: [...texts], envNames }, { variables });
    if (by.worker) return joined(await Promise.all(SURROUNDINGS.map(trial)));
    const outcomes: Outcome[] = [];
    for (const variables of SURROUNDINGS) outcomes.push(await trial(variables));
    return joined(outcomes);
  };
}

/** The files to speak of. A tool without sections may well ask about none. */
export async function filesOf(reader: Reader): Promise<(string | undefined)[]> {
  const { sections } = await reader.optionsFor(reader.file);
  const asked = reader.file === undefined ? [] : [reader.file];
  return [...new Set([...projectFiles(reader.cwd), ...asked]), ...(sections ? [] : [undefined])];
}

interface TrialInput {
  texts: [string, string][];
  envNames: string[];
}

export const TRIAL: Job<TrialInput, Outcome> = { name: 'trial', run: runTrial };

/** The drafts run first, while no package has been touched. */
async function runTrial(reader: Reader, { texts, envNames }: TrialInput): Promise<Outcome> {
  const files = await filesOf(reader);
  const subjects = await subjectsFor(reader, files, envNames);
  const drafts = await loadWith(new Map(texts), subjects);
  const { loaded } = await loadWith(new Map(), subjects);
  const outcome = compare(subjects, loaded, drafts);
  if (outcome.changes.length === 0 && !outcome.fails) return outcome;
  // What differs only for files that the tool leaves out does not count, and asking about those is slow.
  const { leftOut } = await groupFiles(
    reader.untraced(),
    files.filter((it) => it !== undefined),
  );
  const isLeftOut = new Set<string | undefined>(leftOut);
  return {
    ...compare(subjects, loaded, drafts, ({ file }) => !isLeftOut.has(file)),
    matched: outcome.matched,
  };
}
