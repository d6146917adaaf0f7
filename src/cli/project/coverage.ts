// What an answer about the whole project has looked at.
import { leadsOut, pathFrom } from '../../disk/inside';
import { escapeControls } from '../../explain/for-terminal';
import { quoted } from '../showing/terminal';
import type { Project, RunGroup } from './runs';

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

const MOST_NAMED = 6;
const inWords = (items: string[]) => new Intl.ListFormat('en-GB').format(items);

/** `unreadable` are the groups whose config could not be read. `moreEnvs` were covered without a run of their own. */
export function coverageOf(
  project: Project,
  unreadable: RunGroup[],
  withBases: boolean,
  moreEnvs: string[] = [],
) {
  const failed = new Set<unknown>(unreadable);
  const runs = project.runs.filter(({ role }) => withBases || role !== 'base');
  const groups = runs.flatMap((run) => run.groups).filter((it) => !failed.has(it));
  const lost = new Set(unreadable.map(({ config }) => config));
  const configs = new Set([
    ...groups.flatMap(({ config }) => config ?? []),
    ...runs.flatMap((run) => run.configs).filter((it) => !lost.has(it)),
  ]);
  const covered = {
    configs: configs.size,
    files: new Set(groups.flatMap(({ files }) => files)).size,
  };

  const { usualEnv, reader, skipped } = project;
  const envs = [
    ...new Set([...groups.flatMap(({ run }) => run.env ?? usualEnv ?? []), ...moreEnvs]),
  ];
  const namesEnvs =
    envs.length > 1 || (envs.length > 0 && (reader.flags.env ?? !reader.tool.hasOurConventions));
  const line = [
    `Covered ${counted(covered.configs, 'config')} and ${counted(covered.files, 'file')}`,
    namesEnvs
      ? `, in ${envs.length > MOST_NAMED ? counted(envs.length, 'environment') : inWords(envs)}.`
      : '.',
    skipped.length > 0 ? ` Skipped ${counted(new Set(skipped).size, 'file')}.` : '',
  ];
  return { covered, line: escapeControls(line.join('')) };
}

/** The advice for a config that cannot be read. */
export function howToSkip(cwd: string, config: string | undefined): string | undefined {
  const path = config && pathFrom(cwd, config);
  if (!path || leadsOut(path)) return undefined;
  const pattern = (path.includes('/') ? path : `/${path}`).replace(/[[\]*?\\]|^[!#]/g, '\\$&');
  return `To leave out ${path} and its files, give --skip ${quoted(pattern)}`;
}
