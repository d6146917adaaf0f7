// Asks the tool for the values of one group, and for what it finds wrong with them.
import { messageOf, partsOf } from '../../core/errors';
import { formatPath } from '../../core/paths';
import type { Finding, PlacedFinding, Result } from '../../tools/tool';
import { findingOf, type Reading, readWithTool } from '../loading/answer';
import { withPlace } from '../loading/blame';
import { asTheTool } from '../loading/open-tool';
import { withAllSections } from '../loading/sections';
import { Progress } from '../showing/progress';
import type { Group } from './groups';
import type { RunGroup } from './runs';

export interface Examined {
  group: RunGroup;
  /** Absent if the config cannot be read at all. */
  reading?: Reading;
  /** The tool gives no values that can be relied on. The first of `findings` says why. */
  isUnreadable: boolean;
  /** What our own reading threw, if that is the cause. */
  error?: unknown;
  findings: PlacedFinding[];
}

/** One for each value that the schema refuses, or else one for the error. */
export function findingsFor(error: unknown, config: string | undefined): PlacedFinding[] {
  const {
    filepath = config,
    line,
    column,
    path,
    reason,
    context = '',
    issues,
  } = partsOf(error) ?? {};
  const ofIssues = issues?.map(({ path: at, message, origin }) => ({
    message: `${formatPath(at) || '(the config)'}: ${message}`,
    filepath: origin?.filepath ?? config,
    line: origin?.line,
    column: origin?.column,
    path: at,
  }));
  return (
    ofIssues ?? [
      { message: reason ? reason + context : messageOf(error), filepath, line, column, path },
    ]
  );
}

async function judge({ open, options, sample }: Group, result: Result, setsToWork: boolean) {
  // On a file that it may never meet, the tool could fail for no fault of the config's.
  const canWork = setsToWork && sample !== undefined;
  const found = await asTheTool(
    open,
    async () => await open.installed?.judge?.(sample ?? options.file, canWork),
  ).catch((error: unknown) => [findingOf(error)]);
  const allSections = found?.length ? await withAllSections(options, result) : undefined;
  return (found ?? []).map((it) => (it.isUnchecked ? it : withPlace(it, [result, allSections])));
}

export async function examine(group: RunGroup, setsToWork: boolean): Promise<Examined> {
  let reading: Reading;
  try {
    reading = await readWithTool(group.open, group.options, group.load);
    const [error] = reading.result.errors;
    if (error) throw error;
  } catch (error) {
    if (partsOf(error)?.isPattern) throw error;
    return { group, isUnreadable: true, error, findings: findingsFor(error, group.config) };
  }
  const { result, answer, refusals } = reading;
  const judged = answer && !answer.hasNoConfig ? await judge(group, result, setsToWork) : [];
  return { group, reading, isUnreadable: refusals.length > 0, findings: [...refusals, ...judged] };
}

export async function examineAll(groups: RunGroup[], setsToWork: boolean): Promise<Examined[]> {
  const progress = new Progress('Asking about each config', groups.length);
  const all: Examined[] = [];
  try {
    for (const group of groups) {
      progress.step();
      all.push(await examine(group, setsToWork));
    }
  } finally {
    progress.end();
  }
  return all;
}

export const isFault = ({ isWarning, isUnchecked }: Finding) => !isWarning && !isUnchecked;
