import { toJson } from '../showing/show-value';
import { escapeLines } from '../showing/terminal';
import type { Command } from './command';

export const print: Command = {
  takes: '[key]',
  summary: 'the final config, or one value',
  async run({ words: [key], flags, load, pathOf }) {
    const result = await load();
    const value =
      key === undefined ? result.toJSON().config : result.explain(pathOf(key, result)).value;
    if (value === undefined) throw new Error(`"${key}" is not set.`);
    console.log(escapeLines(typeof value === 'string' && !flags.json ? value : toJson(value)));
  },
};
