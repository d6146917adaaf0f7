// The installed tool is asked about an edit, as a draft, before anything is written.
import { fail, messageOf } from '../../core/errors';
import { startsWith } from '../../core/paths';
import type { Explanation, Path } from '../../index';
import { escapeRegExp } from '../../secrets/mask';
import { type Circumstances, type Job, runAnew } from '../asking/job';
import { verdictOn } from '../checking/verdict';
import { readWithTool } from '../loading/answer';
import { Reader } from '../loading/reader';
import { notesOnReading } from '../project/notes';
import { readProject } from '../project/runs';
import type { Problem } from '../showing/problems';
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
  const { errors, warnings } = await verdictOn(await readProject(reader), undefined);
  return {
    errors,
    warnings,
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
    runAnew(REVIEW, reader, path, circumstances).then(
      ({ output }) => output,
      (error: unknown): Review => ({
        errors: [{ message: messageOf(error) }],
        warnings: [],
        notes: [],
      }),
    );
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
