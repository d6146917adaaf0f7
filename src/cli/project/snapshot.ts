// The values of every file in every run: what `print --all` saves, and `diff` compares.
import { pathFrom } from '../../disk/inside';
import type { PlacedFinding, Result } from '../../tools/tool';
import { problemOf } from '../showing/problems';
import { type Examined, isFault } from './examine';
import { savedTextFor } from './portable';
import type { Project } from './runs';
import { type SettingsByPath, settingsOf } from './settings';

/** The files that have the same values in one run. Paths start at the working folder, and have slashes. */
export interface Config {
  /** What tells its run from the others in the same environment: the folder that it starts in, or its config. */
  run: string;
  /** Absent for the usual environment. */
  env?: string;
  /** The config file that ranks highest. */
  config?: string;
  /** That of the installed tool, if it was asked. */
  toolVersion?: string;
  settings: SettingsByPath;
  /** For an older kind of config, its settings under the names of the newer kind. */
  translated?: SettingsByPath;
  files: string[];
  /** Our reading, which has the lines. A saved project has none. */
  result?: Result;
}

/** A fault that the tool finds in a config. */
export interface Refusal {
  config?: string;
  env?: string;
  message: string;
  /** It has no values. `files` are then those that would have had them. */
  isUnreadable: boolean;
  files: string[];
}

export interface Snapshot {
  /** The version of the format that it was saved in, or is to be compared with. */
  version: 1 | 2;
  tool: string;
  /** The name of the usual environment. */
  env?: string;
  configs: Config[];
  refused: Refusal[];
  /** The files that no run takes up. */
  leftOut: string[];
}

/** A fault that two configs share has the same words in both, wherever its line is. */
const wordsOf = (name: string, finding: PlacedFinding) => problemOf(name, finding).message;

export function snapshotOf(project: Project, examined: Examined[], version: 1 | 2 = 2): Snapshot {
  const { name, cwd } = project.reader;
  const named = (path: string) => pathFrom(cwd, path) || '.';
  const portable = savedTextFor(cwd, version);
  const seen = new Set([...examined.flatMap(({ group }) => group.files), ...project.skipped]);
  const leftOut = project.files.filter((it) => !seen.has(it)).map(named);
  const snapshot: Snapshot = {
    version,
    tool: name,
    env: project.usualEnv,
    configs: [],
    refused: [],
    leftOut,
  };

  for (const { group, reading, findings, isUnreadable } of examined) {
    const { run, open } = group;
    const [config, files, env] = [
      group.config && named(group.config),
      group.files.map(named),
      run.env,
    ];
    for (const finding of findings.filter(isFault)) {
      const message = portable(wordsOf(name, finding));
      const refusal = snapshot.refused.find(
        (it) => it.config === config && it.env === env && it.message === message,
      );
      const lost = isUnreadable ? files : [];
      if (refusal) refusal.files = refusal.files.concat(lost);
      else snapshot.refused.push({ config, env, message, isUnreadable, files: lost });
    }
    if (!reading || isUnreadable || run.role === 'base') continue;
    snapshot.configs.push({
      run: run.role ? (config as string) : named(open.cwd),
      env,
      config,
      toolVersion: open.version,
      ...settingsOf(group, reading, portable, version),
      files,
      result: reading.result,
    });
  }
  return snapshot;
}
