import { escapeLines } from '../../explain/for-terminal';
import { UsageError } from '../arguments';
import { coverageOf } from '../project/coverage';
import { examineAll } from '../project/examine';
import { isExcused, reportFaults } from '../project/report-faults';
import { groupsOf, readProject } from '../project/runs';
import { savedText } from '../project/saved';
import { snapshotOf } from '../project/snapshot';
import { answer } from '../showing/output';
import { toJson } from '../showing/show-value';
import { note } from '../showing/terminal';
import { type Call, type Command, WHICH_CONFIG } from './command';
import { notSet } from './not-set';

async function printProject({ reader }: Call): Promise<number> {
  const project = await readProject(reader.untraced());
  const examined = await examineAll(groupsOf(project), false);
  const unreadable = reportFaults(project, examined);
  answer(savedText(snapshotOf(project, examined)));
  if (process.stderr.isTTY) note(coverageOf(project, unreadable, false).line);
  return unreadable.some(({ run }) => !isExcused(reader.tool, run.env)) ? 1 : 0;
}

export const print: Command = {
  mayTake: 'key',
  takes: [...WHICH_CONFIG, 'skip', 'all'],
  summary: 'the final config, or one value',
  async run(call) {
    const {
      words: [key],
      flags,
    } = call;
    if (flags.all && (key !== undefined || flags.file))
      throw new UsageError('--all is about every key and every file, so it takes neither.');
    if (flags.all) return await printProject(call);
    if (flags.skip) note('--skip is for --all, and is passed over.');

    const [result, path] = key === undefined ? [await call.load()] : await call.loadFor(key);
    const value = path === undefined ? result.toJSON().config : result.explain(path).value;
    if (value === undefined) throw await notSet(key ?? '', path ?? '', result, call);
    answer(escapeLines(typeof value === 'string' && !flags.json ? value : toJson(value)));
  },
};
