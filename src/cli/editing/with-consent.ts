// The installed tool is asked about an edit, as a draft, before anything is written.
import { fail, messageOf } from '../../core/errors';
import { startsWith } from '../../core/paths';
import type { Explanation, Path } from '../../index';
import { escapeRegExp } from '../../secrets/mask';
import { type Circumstances, type Job, runAnew } from '../asking/job';
import { ownWarnings } from '../checking/other-sections';
import { verdictOn } from '../checking/verdict';
import { readWithTool } from '../loading/answer';
import { Reader } from '../loading/reader';
import { projectFiles } from '../project/files';
import { groupFiles } from '../project/groups';
import { notesOnReading } from '../project/notes';
import { type Problem, problemOf } from '../showing/problems';
import { toData } from '../showing/show-value';

export interface Review {
  errors: Pick<Problem, 'message' | 'path'>[];
  warnings: Problem[];
  explanation?: Explanation;
  notes: string[];
}

async function review(reader: Reader, path: Path): Promise<Review> {
  const [open, options] = [await reader.toolFor(reader.file), await reader.optionsFor(reader.file)];
  const reading = await readWithTool(open, options);
  const { groups } = await groupFiles(reader, projectFiles(reader.cwd));
  const { findings } = await verdictOn(reader, groups);
  const problems = (areWarnings: boolean) =>
    findings
      .filter((it) => Boolean(it.isWarning) === areWarnings)
      .map((it) => problemOf(reader.name, it));
  return {
    errors: problems(false),
    warnings: [...(await ownWarnings(reader, options, reading.result)), ...problems(true)],
    explanation: toData(reading.result.explain(path)) as Explanation,
    notes: await notesOnReading(reader, reading),
  };
}

export const REVIEW: Job<Path, Review> = { name: 'review', run: review };

/** Throws if the tool refuses the draft. Gives what it still finds wrong, none of which is new. */
export async function withConsent(
  reader: Reader,
  drafts: Map<string, string>,
  path: Path,
): Promise<Review> {
  const ask = (circumstances?: Circumstances) =>
    runAnew(REVIEW, reader, path, circumstances).catch((error: unknown): Review => ({
      errors: [{ message: messageOf(error) }],
      warnings: [],
      notes: [],
    }));
  const after = await ask({ drafts });
  if (after.errors.length === 0) return after;

  // A config with several faults is mended one at a time, and a tool may tell only of the first.
  const known = (await ask()).errors.map(({ message }) => message);
  const isAtKey = (at: Path | undefined) =>
    at !== undefined && (startsWith(at, path) || startsWith(path, at));
  const key = new RegExp(`['"]${escapeRegExp(String(path.at(-1)))}['"]`);
  const caused = after.errors.find(
    ({ message, path: at }) =>
      known.length === 0 || isAtKey(at) || (!known.includes(message) && key.test(message)),
  );
  if (caused) fail('VALIDATION_FAILED', `Nothing was written. ${caused.message}`, { path });
  return after;
}
