// The tool's word on some runs, from a new process, so that a draft can be held against the file.
import type { Job } from '../asking/job';
import { withVariablesRead } from '../asking/variables-read';
import { Reader } from '../loading/reader';
import { examineAll } from '../project/examine';
import { planWith, type RunPlan } from '../project/plan';
import { groupsOf, readRuns } from '../project/runs';
import { readSaved, savedText } from '../project/saved';
import { snapshotOf } from '../project/snapshot';

export interface Survey {
  /** The runs as a saved project. */
  saved: string;
  /** The variables that the configs read. */
  variables: string[];
}

export const SURVEY: Job<RunPlan[], Survey> = {
  name: 'survey',
  async run(reader, runs) {
    const [saved, variables] = await withVariablesRead(async () => {
      const project = await readRuns(reader.untraced(), planWith(runs));
      return savedText(snapshotOf(project, await examineAll(groupsOf(project), false)));
    });
    return { saved, variables };
  },
};

export const snapshotIn = ({ name, cwd }: Reader, { saved }: Survey) =>
  readSaved(saved, name, '', cwd);
