import { escapeControls, escapeLines, shortPaths } from '../../explain/for-terminal';
import type { Origin, Warning } from '../../index';
import type { PlacedFinding } from '../../tools/tool';
import { placeOf } from './show-origin';
import { toJson } from './show-value';
import { painterFor } from './terminal';

/** A warning of presetry's or of a known tool's, or an error that `check` lists. */
export type Problem = Omit<Warning, 'code'> & Pick<Origin, 'usedAt'> & { code: string };

export function problemOf(name: string, { message, isWarning, ...place }: PlacedFinding): Problem {
  return isWarning
    ? { code: 'TOOL_WARNING', message: `${name} warns: ${message}`, ...place }
    : { code: 'VALIDATION_FAILED', message: `${name} refuses this: ${message}`, ...place };
}

export function showProblem(kind: 'error' | 'warning', problem: Problem): void {
  const label = painterFor(process.stderr)(kind === 'error' ? 'red' : 'yellow', kind);
  const place = placeOf(problem) + (problem.usedAt ? `, used at ${placeOf(problem.usedAt)}` : '');
  const text = [place, shortPaths(problem.message)].filter(Boolean).join(': ');
  console.error(
    kind === 'error'
      ? `${label} ${escapeLines(text)}`
      : `${label} ${escapeControls(text)} (${problem.code})`,
  );
}

export function reportRefusal(
  name: string,
  finding: PlacedFinding,
  json: boolean | undefined,
): void {
  if (json) console.error(escapeLines(toJson(problemOf(name, finding))));
  else showProblem('error', problemOf(name, finding));
}
