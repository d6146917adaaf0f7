import type { Explanation } from '../../index';
import { inParts, notesOn, placeOf, valueOf } from '../show-origin';
import { toJson, toLine } from '../show-value';
import { align, escapeControls, escapeLines, printJson, type Paint } from '../terminal';
import type { Command } from './command';

function showExplanation({ path, value, origins: all }: Explanation, paint: Paint): string {
  const origins = inParts(all);
  const key = paint('bold', escapeControls(path.join('.')));
  const shown = toLine(value).length > 72 ? toJson(value) : toLine(value);
  const heading = value === undefined ? `${key} is not set` : `${key} = ${escapeLines(shown)}`;
  if (origins.length === 0) return heading;

  const rows = align(origins.map((origin) => [valueOf(origin), placeOf(origin), notesOn(origin)]));
  const lines = rows.map(([given = '', place = '', notes = ''], index) =>
    origins[index]?.overridden
      ? paint('dim', `    ${given}${place}${notes}`)
      : `  ${paint('green', '✔')} ${given}${paint('cyan', place)}${notes}`,
  );
  return [heading, '', ...lines].join('\n');
}

export const explain: Command = {
  takes: '<key>',
  summary: 'every layer that set the key, with file:line',
  needs: 'a key',
  async run({ argument: key = '', flags, load, paint }) {
    const explanation = (await load()).explain(key);
    if (flags.json) printJson(explanation);
    else console.log(showExplanation(explanation, paint));
  },
};
