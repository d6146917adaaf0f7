// The tool's word on some runs, from a new process, so that a draft can be held against the file.
import type { PlacedFinding } from '../../tools/tool';
import type { Job } from '../asking/job';
import { withVariablesRead } from '../asking/variables-read';
import { Reader } from '../loading/reader';
import { examineAll } from '../project/examine';
import type { Plan, RunPlan } from '../project/plan';
import { groupsOf, readRuns } from '../project/runs';
import { readSaved, savedText } from '../project/saved';
import { snapshotOf } from '../project/snapshot';

export interface SurveyInput {
  runs: RunPlan[];
  setsToWork: boolean;
}

export interface Survey {
  /** The runs as a saved project. */
  saved: string;
  warnings: PlacedFinding[];
  /** The variables that the configs read. */
  variables: string[];
}

export async function survey(reader: Reader, { runs, setsToWork }: SurveyInput): Promise<Survey> {
  const files = [...new Set(runs.flatMap((run) => run.files))];
  const plan: Plan = {
    runs,
    files,
    absent: [],
    skipped: [],
    isSkipped: () => false,
    uncovered: [],
  };
  const [output, variables] = await withVariablesRead(async () => {
    const project = await readRuns(reader, plan);
    const examined = await examineAll(groupsOf(project), setsToWork);
    const warnings = examined.flatMap(({ findings }) =>
      findings.filter(({ isWarning }) => isWarning),
    );
    return { saved: savedText(snapshotOf(project, examined)), warnings };
  });
  return { ...output, variables };
}

export const SURVEY: Job<SurveyInput, Survey> = {
  name: 'survey',
  run: (reader, input) => survey(reader.untraced(), input),
};

export const snapshotIn = ({ name, cwd }: Reader, { saved }: Survey) =>
  readSaved(saved, name, '', cwd);
