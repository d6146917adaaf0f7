// The trials that a set of keys has to pass, with each of the variables that configs commonly read.
import { text } from 'node:stream/consumers';
import { runAgain } from '../loading/again';
import type { Reader } from '../loading/reader';
import { projectFiles } from '../project/files';
import { groupFiles } from '../project/groups';
import { compare, type Loaded, loadWith, type Outcome, type Subject, subjectsFor } from './trial';

export const VARIABLES = ['VSCODE_PID', 'CI'];

const NEITHER = { VSCODE_PID: undefined, CI: undefined };
const SURROUNDINGS = [NEITHER, { ...NEITHER, VSCODE_PID: '1' }, { ...NEITHER, CI: 'true' }];

/** It is set for a process that has been started only to run one trial. */
const TRIAL = 'PRESETRY_TRIAL';

export type Attempt = (texts: Map<string, string>) => Promise<Outcome>;

function joined(outcomes: Outcome[]): Outcome {
  return {
    changes: outcomes.flatMap((it) => it.changes),
    fails: outcomes.some((it) => it.fails),
    unread: outcomes.flatMap((it) => it.unread),
    matched: outcomes.flatMap((it) => it.matched),
  };
}

async function withVariables<T>(values: NodeJS.ProcessEnv, step: () => Promise<T>): Promise<T> {
  const before = Object.fromEntries(VARIABLES.map((name) => [name, process.env[name]]));
  function assign(all: NodeJS.ProcessEnv): void {
    for (const [name, value] of Object.entries(all))
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
  }
  assign(values);
  try {
    return await step();
  } finally {
    assign(before);
  }
}

/** The project's code runs afresh, but packages do not. With `isQuick`, the variables stay as they are. */
export function attemptHere(subjects: Subject[], isQuick = false): Attempt {
  const originals = new Map<object, Loaded>();
  return async (texts) => {
    const outcomes: Outcome[] = [];
    for (const values of isQuick ? [{}] : SURROUNDINGS) {
      const key = isQuick ? subjects : values;
      await withVariables(values, async () => {
        const before = originals.get(key) ?? (await loadWith(new Map(), subjects)).loaded;
        originals.set(key, before);
        outcomes.push(compare(subjects, before, await loadWith(texts, subjects)));
      });
    }
    return joined(outcomes);
  };
}

/** A package may read a variable as it loads, or have been changed by the config. So this starts new processes. */
export function attemptInNewProcesses({ name, flags }: Reader, envNames: string[]): Attempt {
  return async (texts) => {
    const input = JSON.stringify({ texts: [...texts], envNames });
    const runs = SURROUNDINGS.map((values) =>
      runAgain(['check', name], flags, { env: { ...process.env, ...values, [TRIAL]: '1' }, input }),
    );
    const outcomes = (await Promise.all(runs)).map(({ json, stderr }) => {
      if (!json)
        throw new Error(`The config could not be tried without its unused keys. ${stderr}`);
      return json as Outcome;
    });
    return joined(outcomes);
  };
}

export const isTrial = () => process.env[TRIAL] !== undefined;

/** The files to speak of. A tool without sections may well ask about none. */
export async function filesOf(reader: Reader): Promise<(string | undefined)[]> {
  const { sections } = await reader.optionsFor(reader.file);
  const asked = reader.file === undefined ? [] : [reader.file];
  return [...new Set([...projectFiles(reader.cwd), ...asked]), ...(sections ? [] : [undefined])];
}

/** The part of such a new process. The drafts run first, while no package has been touched. */
export async function runTrial(reader: Reader): Promise<Outcome> {
  const { texts, envNames } = JSON.parse(await text(process.stdin)) as {
    texts: [string, string][];
    envNames: string[];
  };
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
