// The config of every file in the project.
import { pathFrom } from '../../disk/inside';
import type { Result } from '../../tools/tool';
import type { Reader } from '../loading/reader';
import { problemOf } from '../showing/problems';
import { Progress } from '../showing/progress';
import { placeOf } from '../showing/show-origin';
import { note } from '../showing/terminal';
import { projectFiles } from './files';
import { type Group, groupFiles, readGroup } from './groups';
import { type Settings, settingsOf } from './settings';

export interface Config {
  settings: Settings;
  /** From the working folder, with slashes. */
  files: string[];
}

export interface Project<C extends Config = Config> {
  tool: string;
  /** That of the installed tool, if it was asked. */
  toolVersion?: string;
  configs: C[];
  /** The files that the tool ignores, or does not take up. */
  leftOut: string[];
}

export type LiveConfig = Config & { group: Group; result: Result };

/** It throws if the tool refuses the config of any file, as a part of a project would mislead. */
export async function readProject(reader: Reader): Promise<Project<LiveConfig>> {
  const { name, cwd } = reader;
  const found = await groupFiles(reader, projectFiles(cwd));
  const named = (files: string[]) => files.map((it) => pathFrom(cwd, it));
  const project: Project<LiveConfig> = { tool: name, configs: [], leftOut: named(found.leftOut) };
  const notes = new Set<string>();
  const progress = new Progress('Asking about each config', found.groups.length);
  try {
    for (const group of found.groups) {
      progress.step();
      const reading = await readGroup(group);
      const {
        result,
        refusals: [refusal],
      } = reading;
      const [error] = result.errors;
      if (error) throw error;
      if (refusal)
        throw new Error(
          [placeOf(refusal), problemOf(name, refusal).message].filter(Boolean).join(': '),
        );
      const { open } = group;
      if (open.whyNotAsked)
        notes.add(
          `This answer is presetry's alone. ${name} was not asked, as ${open.whyNotAsked}.`,
        );
      project.toolVersion ??= open.version;
      project.configs.push({
        group,
        result,
        settings: settingsOf(group, reading, cwd),
        files: named(group.files),
      });
    }
  } finally {
    progress.end();
  }
  notes.forEach(note);
  return project;
}
