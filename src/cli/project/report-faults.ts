// What `print --all` and `diff` say beside their answer: what they could not read, and did not cover.
import { messageOf } from '../../core/errors';
import { shortPaths } from '../../explain/for-terminal';
import type { Tool } from '../../tools/tool';
import { reportRefusal } from '../showing/problems';
import { placeOf } from '../showing/show-origin';
import { note, report } from '../showing/terminal';
import { howToSkip } from './coverage';
import { type Examined, isFault } from './examine';
import type { Project, RunGroup } from './runs';

/** In a tool on presetry, another environment may need variables that only its own machines have. */
export const isExcused = ({ hasOurConventions }: Tool, env: string | undefined) =>
  hasOurConventions && env !== undefined;

/** Gives the groups that could not be read. */
export function reportFaults(project: Project, examined: Examined[]): RunGroup[] {
  const { name, cwd, tool, flags } = project.reader;
  const notes = new Set(project.uncovered);
  const shown = new Set<string>();
  for (const { group, findings, isUnreadable, error } of examined) {
    const { open, run, config } = group;
    if (open.whyNotAsked)
      notes.add(`This answer is presetry's alone. ${name} was not asked, as ${open.whyNotAsked}.`);
    for (const finding of findings.filter(isFault)) {
      const words = `${placeOf(finding)}: ${shortPaths(finding.message).replace(/\s*\n\s*/g, ' ')}`;
      if (isExcused(tool, run.env))
        notes.add(`Not covered in ${run.env}, as it does not load there. ${words}`);
      else if (!isUnreadable)
        notes.add(`${name} has values for this config, and refuses it all the same. ${words}`);
      else {
        const id = error ? messageOf(error) : words;
        if (!shown.has(id) && error) report(error, flags.json);
        else if (!shown.has(id)) reportRefusal(name, finding, flags.json);
        shown.add(id);
        notes.add(howToSkip(cwd, config) ?? '');
      }
    }
  }
  for (const text of notes) if (text) note(text);
  return examined.filter(({ isUnreadable }) => isUnreadable).map(({ group }) => group);
}
