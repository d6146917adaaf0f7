// The tool is asked about an edit, as a draft, before anything is written.
import { fail } from '../../core/errors';
import { startsWith } from '../../core/paths';
import { normalize } from '../../core/scan';
import type { Explanation, Path } from '../../index';
import { escapeRegExp } from '../../secrets/mask';
import { remembering } from '../../tools/values';
import { type Job, runAnew } from '../asking/job';
import { Reader } from '../loading/reader';
import { examine, examineAll, isFault } from '../project/examine';
import { groupFor } from '../project/groups';
import { notesOnReading } from '../project/notes';
import { planWith, type RunPlan } from '../project/plan';
import { groupsOf, readRuns, type Run } from '../project/runs';
import { type Problem, problemOf } from '../showing/problems';
import { toData } from '../showing/show-value';
import type { Edit } from './own-file';
import { Samples } from './samples';
import type { Wish } from './wish';

/** What the tool finds wrong with one config, in one environment. */
export interface Fault extends Pick<Problem, 'message' | 'path'> {
  where: string;
}

export interface Review {
  faults: Fault[];
  /** The tool's own. */
  warnings: Problem[];
  /** Absent where the config does not load. */
  explanation?: Explanation;
  notes: string[];
}

interface Question {
  runs: RunPlan[];
  path: Path;
}

async function review(reader: Reader, { runs, path }: Question): Promise<Review> {
  const project = await readRuns(reader, planWith(runs));
  // The file that is asked about counts, whether or not it exists.
  const run = project.runs[0] as Run;
  const asked = { ...(await groupFor(reader, reader.file)), run, config: undefined };
  const own = await examine(asked, false);
  const others = await examineAll(groupsOf(project), true);
  const all = run.role ? others : [own, ...others];
  const findings = all.flatMap(({ group, findings: found }) =>
    found.map((it) => ({ it, where: JSON.stringify([group.config, group.run.env]) })),
  );
  return {
    faults: findings
      .filter(({ it }) => isFault(it))
      .map(({ it, where }) => ({ ...problemOf(reader.name, it), where })),
    warnings: findings.filter(({ it }) => it.isWarning).map(({ it }) => problemOf(reader.name, it)),
    explanation: toData(own.reading?.result.explain(path)) as Explanation | undefined,
    notes: own.reading ? await notesOnReading(reader, own.reading) : [],
  };
}

export const REVIEW: Job<Question, Review> = { name: 'review', run: review };

/** Whether a fault is about the key that is set. */
function isAbout(path: Path, { message, path: at }: Fault): boolean {
  const isNamed = new RegExp(`['"]${escapeRegExp(String(path.at(-1)))}['"]`).test(message);
  return at ? startsWith(at, path) || startsWith(path, at) : isNamed;
}

function faultBroughtBy({ path, value }: Wish, before: Fault[], after: Fault[]): Fault | undefined {
  const isIn = (faults: Fault[], { message, where }: Fault) =>
    faults.some((it) => it.message === message && it.where === where);
  // A tool may tell only of a config's first fault. Once that is mended, the next one shows.
  const wasHidden = ({ where }: Fault) =>
    before.some((it) => it.where === where && !isIn(after, it));
  const isAtKey = (fault: Fault) => value !== undefined && isAbout(path, fault);
  return after.find((it) =>
    isIn(before, it)
      ? isAtKey(it) && it.path?.length === path.length
      : isAtKey(it) || !wasHidden(it),
  );
}

/** Gives a function that asks about an edit. That throws if the edit brings a fault which was not there before. */
export async function consentFor(
  wish: Wish,
  { runs }: Samples,
): Promise<(edit: Edit) => Promise<Review>> {
  const { reader, own, path } = wish;
  // With no installed tool, our own reading is all that there is to ask.
  const { installed } = await reader.toolFor(reader.file);
  const by = installed ? reader : reader.inThisProcess();
  const ask = (drafts?: Map<string, string>) => runAnew(REVIEW, by, { runs, path }, { drafts });
  const asItIs = remembering(async () => (await ask()).output.faults);

  return async ({ raw, isChanged }) => {
    const { output, unread } = await ask(
      new Map(isChanged ? [[own.filepath, normalize(raw)]] : []),
    );
    if (installed && unread.length > 0 && output.faults.length === 0)
      fail(
        'UPDATE_REFUSED',
        `Nothing was written, as ${reader.name} did not read the new text of this file. Edit it by hand.`,
        { filepath: own.filepath, path },
      );
    const brought =
      output.faults.length > 0 && faultBroughtBy(wish, await asItIs(undefined), output.faults);
    if (brought) fail('VALIDATION_FAILED', `Nothing was written. ${brought.message}`, { path });
    return output;
  };
}
