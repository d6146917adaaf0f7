import { escapeLines } from '../../explain/for-terminal';
import { UsageError } from '../arguments';
import { readProject } from '../project';
import { savedText } from '../project/saved';
import { answer } from '../showing/output';
import { toJson } from '../showing/show-value';
import { type Command, WHICH_CONFIG } from './command';
import { notSet } from './not-set';

export const print: Command = {
  mayTake: 'key',
  takes: [...WHICH_CONFIG, 'all'],
  summary: 'the final config, or one value',
  async run(call) {
    const {
      words: [key],
      flags,
    } = call;
    if (flags.all && (key !== undefined || flags.file))
      throw new UsageError('--all is about every key and every file, so it takes neither.');
    if (flags.all) return answer(escapeLines(savedText(await readProject(call.reader.untraced()))));

    const [result, path] = key === undefined ? [await call.load()] : await call.loadFor(key);
    const value = path === undefined ? result.toJSON().config : result.explain(path).value;
    if (value === undefined) throw await notSet(key ?? '', path ?? '', result, call);
    answer(escapeLines(typeof value === 'string' && !flags.json ? value : toJson(value)));
  },
};
