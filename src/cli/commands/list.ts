import { winnerOf } from '../showing/parts';
import { pathsIn } from '../showing/paths-in';
import { notesOn, placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { align, printJson } from '../showing/terminal';
import type { Command } from './command';

export const list: Command = {
  takes: '[key]',
  summary: 'each value below the key, with who set it',
  isTolerant: true,
  async run({ words: [key], flags, load, pathOf, paint }) {
    const result = await load();
    const top =
      key === undefined
        ? { path: [], value: result.toJSON().config }
        : result.explain(pathOf(key, result));
    if (top.value === undefined) throw new Error(`"${key}" is not set.`);
    const all = [...pathsIn(top.value, top.path)].map((path) => {
      const explanation = result.explain(path);
      return { path, value: explanation.value, origin: winnerOf(explanation) };
    });
    if (flags.json) return printJson(all);
    const rows = all.map(({ path, value, origin }) => [
      path.join('.'),
      toLine(value, 40),
      origin ? placeOf(origin) : '',
      origin ? notesOn(origin) : '',
    ]);
    for (const [name = '', value = '', place = '', notes = ''] of align(rows))
      console.log(`${paint('bold', name)}${value}${paint('cyan', place)}${notes}`);
  },
};
