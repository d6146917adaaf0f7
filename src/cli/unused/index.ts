// The lines of the project's own config that change nothing. Each is proved by loading without it.
import { isInPackage } from '../../core/layer';
import { formatPath } from '../../core/paths';
import { recordsOf } from '../../explain/shown';
import type { Origin } from '../../index';
import { isSpeltAlike } from '../loading/corrections';
import type { Reader } from '../loading/reader';
import { type Group, groupFiles, readGroup } from '../project/groups';
import { isRuleOff } from '../project/settings';
import { showPatterns } from '../showing/patterns';
import type { Problem } from '../showing/problems';
import { Progress } from '../showing/progress';
import { placeOf } from '../showing/show-origin';
import {
  type Candidate,
  candidatesIn,
  idOf,
  isCode,
  OwnFiles,
  type ReadGroup,
  textOf,
} from './candidates';
import { Narrowing } from './narrow';
import { type Attempt, attemptAnew, attemptHere, filesOf, VARIABLES } from './proof';
import { patternsOf, subjectsFor } from './trial';

export interface Unused {
  findings: Problem[];
  /** What the proof does not cover, each as a sentence. */
  notes: string[];
}

/** The origins only choose the words. That the key can go is proved. */
function reasonFor({ path, uses }: Candidate, unused: Set<string>): string {
  const places = (origins: (Origin | undefined)[]) => {
    const all = [...new Set(origins.map((it) => it && placeOf(it)))];
    return all.length === 1 ? all[0] : undefined;
  };
  const valueOf = ({ origins, index }: Candidate['uses'][number], step = 0) =>
    origins[index + step]?.value;
  const inherited = uses.map(({ origins, index }) => origins[index - 1]);
  if (uses.every((it) => it.index > 0 && isSpeltAlike(it.tool, path, valueOf(it, -1), valueOf(it))))
    return `repeats what ${places(inherited) ?? 'an earlier layer'} gives`;
  if (uses.every(({ origins, index }) => index < origins.length - 1))
    return `is always overridden by ${places(uses.map(({ origins }) => origins.at(-1))) ?? 'later layers'}`;
  const [undone] = inherited.filter((it) => it && unused.has(idOf(it)));
  if (undone) return `only undoes ${placeOf(undone)}, so the two can go together`;
  const isNeverOn = uses.every(({ origins, index, tool }) =>
    origins.slice(0, index + 1).every(({ value }) => isRuleOff(tool, path, value)),
  );
  return isNeverOn ? 'turns off what nothing turns on' : 'changes nothing for any file';
}

/** The project's own sections that apply to no file. One place may stand for several sections. */
function unmatchedSections(groups: ReadGroup[], own: OwnFiles, matched: string[]): Problem[] {
  const layers = groups.flatMap(({ result }) => result.layers);
  const skipped = layers.flatMap(({ skippedSections = [] }) => skippedSections);
  const inUse = new Set(
    [...layers, ...skipped.filter((it) => matched.includes(patternsOf(it)))].map(idOf),
  );
  const unmatched = skipped.filter((it) => own.has(it.filepath) && it.line && !inUse.has(idOf(it)));
  return [...new Map(unmatched.toReversed().map((it) => [idOf(it), it])).values()].map(
    ({ filepath, line, column, files }) => ({
      code: 'UNUSED',
      message: `This section${files === undefined ? '' : `, for ${showPatterns(files)},`} matches no file of the project.`,
      ...{ filepath, line, column },
    }),
  );
}

function variablesIn(filepath: string): string[] {
  const text = textOf(filepath);
  const found = (pattern: RegExp) => [...text.matchAll(pattern)].map(([, name = '']) => name);
  if (!isCode(filepath)) return found(/\$\{([A-Z_][A-Z\d_]*)/g);
  const unpacked = found(/\{([^{}]*)\}\s*=\s*(?:process\.)?env\b/g).flatMap((names) =>
    names.split(',').flatMap((it) => /\w+/.exec(it)?.[0] ?? []),
  );
  return [
    ...found(/\bprocess\.env(?:\??\.|\[['"`])(\w+)/g),
    ...found(/\benv(?:\??\.|\[['"`])([A-Z_][A-Z\d_]+)\b/g),
    ...unpacked,
  ];
}

/** The environments that have sections, and one that has none. Babel's code can ask for the name, too. */
function envNamesOf(groups: ReadGroup[]): string[] {
  const records = groups.flatMap(({ result }) => recordsOf(result.layers));
  const named = records.flatMap(({ layer }) => layer.envNames ?? []);
  const isAsked = groups.some(
    ({ open, options }) => !open.tool.hasOurConventions && options.envName,
  );
  const usual = isAsked ? ['development', 'production', 'test'] : [];
  return [...new Set([...named, ...usual, ...(named.length > 0 ? ['(any other)'] : [])])];
}

/** `known` are the groups of the project's files, where the caller has them already. */
export async function findUnused(reader: Reader, known?: Group[]): Promise<Unused> {
  const all = await filesOf(reader);
  const files = all.filter((it) => it !== undefined);
  const groups: ReadGroup[] = [];
  for (const group of known ?? (await groupFiles(reader, files)).groups)
    groups.push({ ...group, ...(await readGroup(group)) });

  const own = new OwnFiles(reader.cwd, groups, files);
  // Listing what a config imports is slow, and most groups have the same config files.
  const byFiles = new Map(
    groups.map(({ result }) => [
      [...new Set(result.layers.map((it) => it.filepath))].join(),
      result,
    ]),
  );
  const sources = [...new Set([...byFiles.values()].flatMap((result) => result.files))];
  const envNames = envNamesOf(groups);
  const progress = new Progress('Trying the config without some keys');
  const counted =
    (attempt: Attempt): Attempt =>
    (texts) => {
      progress.step();
      return attempt(texts);
    };
  const giveUp = (why: string) => ({
    findings: [],
    notes: [`No line can be proved unused, as ${why}.`],
  });

  const runsCode = sources.some(isCode) && !reader.flags['data-only'];
  const isInNewProcesses = runsCode && reader.worker !== undefined;
  const asksOnce = sources.find(
    (it) => isInPackage(it) && isCode(it) && /\b(?:VSCODE_PID|CI|is-?ci)\b/i.test(textOf(it)),
  );
  if (asksOnce && !isInNewProcesses)
    return giveUp(
      `${placeOf({ filepath: asksOnce })} may depend on ${VARIABLES.join(' or ')}. "npx presetry check" can run it anew`,
    );

  // One file of each config soon finds the keys that are needed. The proof is then for all files.
  const firsts = [...groups.map((it) => it.files[0]), ...all.filter((it) => it === undefined)];
  const narrowing = new Narrowing(own, groups);
  try {
    const quick = attemptHere(await subjectsFor(reader, firsts, envNames));
    const [likely, { matched = [] } = {}] =
      (await narrowing.passing(candidatesIn(groups, own), counted(quick))) ?? [];
    if (likely?.length === 0 && unmatchedSections(groups, own, matched).length === 0)
      return { findings: [], notes: [] };
    const proof = attemptAnew(reader, envNames, runsCode);
    const [keys, outcome] = (likely && (await narrowing.passing(likely, counted(proof)))) ?? [];
    if (!keys || !outcome) return giveUp('the config is another each time that it loads');

    const ids = new Set(keys.map(idOf));
    const findings = [
      ...keys.map((key): Problem => {
        const { filepath, line, column, path } = key;
        return {
          code: 'UNUSED',
          message: `"${formatPath(path)}" ${reasonFor(key, ids)}.`,
          filepath,
          line,
          column,
          path,
        };
      }),
      ...unmatchedSections(groups, own, outcome.matched),
    ].sort(
      (a, b) => `${a.filepath}`.localeCompare(`${b.filepath}`) || (a.line ?? 0) - (b.line ?? 0),
    );
    const read = sources.filter((it) => !isInPackage(it)).flatMap(variablesIn);
    const others = [...new Set(read)].filter((name) => !VARIABLES.includes(name));
    const note = `The config reads ${others.join(', ')}. With other values than today's, a line that is called unused may be needed.`;
    return { findings, notes: others.length > 0 && findings.length > 0 ? [note] : [] };
  } finally {
    progress.end();
  }
}
