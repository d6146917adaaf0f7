// The lines of the project's own config that change nothing. Each is proved by doing without it.
import { isInPackage } from '../../core/layer';
import { recordsOf } from '../../explain/shown';
import { listOf } from '../../tools/values';
import { subjectsFor } from '../checking/trial';
import { textOf } from '../loading/read-json';
import type { Examined } from '../project/examine';
import { filesBelow, filesInside } from '../project/files';
import { groupFiles, resultOf } from '../project/groups';
import type { RunPlan } from '../project/plan';
import { planOf, type Project, type Run } from '../project/runs';
import type { Problem } from '../showing/problems';
import { Progress } from '../showing/progress';
import { placeOf } from '../showing/show-origin';
import {
  appliesAmong,
  type Candidate,
  candidatesIn,
  idleSectionsIn,
  isCode,
  OwnFiles,
  type ReadGroup,
} from './candidates';
import { doubtsIn } from './doubts';
import { Narrowing } from './narrow';
import { type Attempt, attemptAnew, attemptHere } from './proof';
import { noteOnPassedOver, noteOnVariables, warningsAbout } from './words';

export interface Unused {
  findings: Problem[];
  /** What the proof does not cover, each as a sentence. */
  notes: string[];
}

const FOR_OTHER_FILES =
  'needed by a file that is git-ignored, skipped or not checked out, or by a part of a file';

/** The runs with other files, and again in an environment that has no section. Babel's code can ask for the name, too. */
function runsWith(
  project: Project,
  groups: ReadGroup[],
  filesOf: (run: Run) => string[],
): RunPlan[] {
  const { runs, usualEnv, reader } = project;
  const named = runs.flatMap(({ env }) => env ?? []);
  const isAsked = usualEnv !== undefined && !reader.tool.hasOurConventions;
  // `--env` names one environment to check, but a line may serve any.
  const written = groups.flatMap(({ result }) =>
    recordsOf(result.layers).flatMap(({ layer }) => layer.envNames ?? []),
  );
  const more = [
    ...new Set(written),
    ...(isAsked ? ['development', 'production', 'test'] : []),
    ...(usualEnv !== undefined ? ['(any other)'] : []),
  ];
  const unnamed = [...new Set(more)].filter((env) => env !== usualEnv && !named.includes(env));
  return runs.flatMap((run) => {
    const plan = { ...planOf(run), files: filesOf(run) };
    return run.role === 'base'
      ? []
      : [plan, ...(run.env ? [] : unnamed.map((env) => ({ ...plan, env })))];
  });
}

/** The groups of the files that are no part of the project, and that the tool may meet all the same. */
async function groupsBeside(project: Project, groups: ReadGroup[]): Promise<ReadGroup[]> {
  const { reader, files, absent } = project;
  if (!groups.some(({ options }) => options.sections)) return [];
  const known = new Set(files);
  const others = [...filesBelow(reader.cwd), ...absent, ...listOf(reader.file)]
    .filter((it) => !known.has(it))
    .sort();
  const found: ReadGroup[] = [];
  for (const run of project.runs) {
    const parts = groups
      .filter((it) => it.run === run)
      .flatMap(({ open, files: own, result }) =>
        own.flatMap((it) => open.reader.partsOf?.(it, result) ?? []),
      );
    for (const group of (await groupFiles(run.reader, [...filesInside(others, run.cwd), ...parts]))
      .groups) {
      const result = await resultOf(group);
      if (result)
        found.push({
          ...group,
          run,
          config: result.filepath,
          result,
          corrections: [],
          refusals: [],
        });
    }
  }
  return found;
}

/** The files that the configs were read from. Listing what a config imports is slow, and most groups have the same. */
function sourcesOf(groups: ReadGroup[]): string[] {
  const byFiles = new Map(
    groups.map(({ result }) => [
      [...new Set(result.layers.map((it) => it.filepath))].join(),
      result,
    ]),
  );
  return [...new Set([...byFiles.values()].flatMap((result) => result.files))];
}

const giveUp = (why: string): Unused => ({
  findings: [],
  notes: [`No line can be proved unused, as ${why}.`],
});

export async function findUnused(project: Project, examined: Examined[]): Promise<Unused> {
  const progress = new Progress('Trying the config without some lines');
  try {
    const groups = examined.flatMap(({ group, reading }) =>
      reading && group.run.role !== 'base' ? { ...group, ...reading } : [],
    );
    return await findAmong(project, groups, progress);
  } finally {
    progress.end();
  }
}

async function findAmong(
  project: Project,
  groups: ReadGroup[],
  progress: Progress,
): Promise<Unused> {
  const { reader } = project;
  const own = new OwnFiles(reader.cwd);
  const sources = sourcesOf(groups);
  const asksOnce = sources.find(
    (it) => isInPackage(it) && isCode(it) && /\b(?:VSCODE_PID|CI|is-?ci)\b/i.test(textOf(it)),
  );
  if (asksOnce && !reader.worker && !reader.flags['data-only'])
    return giveUp(
      `${placeOf({ filepath: asksOnce })} may depend on VSCODE_PID or CI. "npx presetry check" can run it anew`,
    );

  const runsOf = (all: ReadGroup[], pick: (files: string[]) => string[]) =>
    runsWith(project, groups, (run) => all.flatMap((it) => (it.run === run ? pick(it.files) : [])));
  function narrow(lines: Candidate[], all: ReadGroup[], attempt: Attempt) {
    return new Narrowing(own, all).passing(lines, (texts) => {
      progress.step();
      return attempt(texts);
    });
  }
  /** One file of each config soon finds the keys that are needed. */
  async function quickly(keys: Candidate[], all: ReadGroup[]): Promise<Candidate[] | undefined> {
    const subjects = await subjectsFor(
      reader,
      runsOf(all, (files) => files.slice(0, 1)),
    );
    return keys.length > 0 ? (await narrow(keys, all, attemptHere(subjects)))?.[0] : [];
  }
  const UNSTEADY = 'the config is another each time that it loads';

  const likely = await quickly(candidatesIn(groups, own), groups);
  if (!likely) return giveUp(UNSTEADY);
  let lines = [...likely, ...idleSectionsIn(groups, own)];
  if (lines.length === 0) return { findings: [], notes: [] };

  const passedOver: string[] = [];
  function passOver(whyOf: (line: Candidate) => string | false | undefined): void {
    const reasons = lines.map(whyOf);
    passedOver.push(...reasons.flatMap((it) => it || []));
    lines = lines.filter((_, index) => !reasons[index]);
  }
  passOver(doubtsIn(project, groups));
  passOver(
    (it) => !own.omitting(it.filepath)?.has(it) && 'that cannot be tried, as code computes it',
  );

  const beside = lines.length > 0 ? await groupsBeside(project, groups) : [];
  const all = [...groups, ...beside];
  const appliesBeside = appliesAmong(beside);
  const keys = lines.filter(({ isItem }) => !isItem);
  const still = beside.length > 0 ? ((await quickly(keys, all)) ?? []) : keys;
  passOver((it) => (it.isItem ? appliesBeside(it) : !still.includes(it)) && FOR_OTHER_FILES);
  if (lines.length === 0) return { findings: [], notes: noteOnPassedOver(passedOver) };

  // The proof is for all files. Where neither code nor a tool runs, a new process would show nothing more.
  const isInstalled = groups.some(({ open }) => open.installed);
  const isPlain = !isInstalled && !sources.some(isCode);
  const by = isPlain ? reader.inThisProcess() : reader;
  const proof = await narrow(
    lines,
    all,
    attemptAnew(
      by,
      runsOf(all, (files) => files),
      isInstalled,
    ),
  );
  if (!proof) return giveUp(UNSTEADY);
  const [proved, { variables = [] }] = proof;
  passOver(
    (it) =>
      !proved.includes(it) &&
      `that a trial with ${reader.name}, or with another value of a variable, did not confirm`,
  );

  const origins = lines.flatMap(({ uses }) => uses.flatMap((it) => it.origins));
  const scanned = [
    ...sources.filter((it) => !isInPackage(it)),
    ...origins.flatMap(({ filepath }) => filepath ?? []),
  ];
  return {
    findings: warningsAbout(reader.tool, lines),
    notes: [
      ...(lines.length > 0 ? noteOnVariables(variables, [...new Set(scanned)]) : []),
      ...noteOnPassedOver(passedOver),
    ],
  };
}
