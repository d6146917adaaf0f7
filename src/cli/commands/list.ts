import { explainAsListed } from '../showing/as-listed';
import { answer } from '../showing/output';
import { winnerOf } from '../showing/parts';
import { pathsIn } from '../showing/paths-in';
import { notesOn, paintPlace, placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { align, printJson, rowWidth, wrapNotes } from '../showing/terminal';
import { type Command, WHICH_CONFIG } from './command';
import { notSet } from './not-set';

export const list: Command = {
  mayTake: 'key',
  takes: [...WHICH_CONFIG],
  summary: 'each value below the key, with who set it',
  isTolerant: true,
  async run(call) {
    const {
      words: [key],
      flags,
      paint,
    } = call;
    const [result, start] = key === undefined ? [await call.load()] : await call.loadFor(key);
    const top =
      start === undefined ? { path: [], value: result.toJSON().config } : result.explain(start);
    if (top.value === undefined) throw await notSet(key ?? '', start ?? '', result, call);
    const all = [...pathsIn(top.value, top.path)].map((path) => {
      const explanation = flags.json
        ? result.explain(path)
        : explainAsListed(result, path, call.options);
      return { path, value: explanation.value, origin: winnerOf(explanation) };
    });
    if (flags.json) return printJson(all);
    const rows = align(
      all.map(({ path, value, origin }) => [
        path.join('.'),
        toLine(value, 40),
        origin ? placeOf(origin) : '',
        origin ? notesOn(origin, call.reader.file) : '',
      ]),
    );
    // In a pipe, a value stays on one line, so that it can be searched for.
    const fits = !process.stdout.isTTY || rows.every((row) => row.join('').length <= rowWidth());
    rows.forEach(([name = '', value = '', place = '', notes = ''], index) => {
      const painted = (text: string) => paintPlace(paint, all[index]?.origin ?? {}, text);
      const below = [painted(place.trimEnd()), ...wrapNotes(notes, rowWidth() - 4)].map(
        (it) => `\n    ${it}`,
      );
      answer(
        fits
          ? paint('bold', name) + value + painted(place) + notes
          : `${paint('bold', name.trimEnd())} = ${value.trimEnd()}${below.join('')}`,
      );
    });
  },
};
