import { toJson } from '../showing/show-value';
import { escapeLines } from '../showing/terminal';
import type { Command } from './command';
import { notSet } from './not-set';

export const print: Command = {
  takes: '[key]',
  summary: 'the final config, or one value',
  async run(call) {
    const {
      words: [key],
      flags,
    } = call;
    const [result, path] = key === undefined ? [await call.load()] : await call.loadFor(key);
    const value = path === undefined ? result.toJSON().config : result.explain(path).value;
    if (value === undefined) throw await notSet(key ?? '', path ?? '', result, call);
    console.log(escapeLines(typeof value === 'string' && !flags.json ? value : toJson(value)));
  },
};
