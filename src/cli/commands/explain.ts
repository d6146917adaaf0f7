import { nearMissesOf } from '../../core/near-miss';
import { isPlainObject } from '../../core/values';
import type { Explanation, Path } from '../../index';
import { partsOf, type Part } from '../showing/parts';
import { notesOn, placeOf, valueOf } from '../showing/show-origin';
import { toLine, wrapped } from '../showing/show-value';
import { align, escapeControls, escapeLines, printJson, type Paint } from '../showing/terminal';
import type { Command, Result } from './command';

function showParts(parts: Part[], paint: Paint): string[] {
  const rows = align(
    parts.map(({ origin }) => [valueOf(origin), placeOf(origin), notesOn(origin)]),
  );
  return rows.flatMap(([given = '', place = '', notes = ''], index) => {
    const { kept, left } = parts[index] as Part;
    if (kept === 'none') return paint('dim', `    ${given}${place}${notes}`);
    const row = `${given}${paint('cyan', place)}${notes}`;
    if (kept === 'all') return `  ${paint('green', '✔')} ${row}`;
    const rest = Array.isArray(left) ? toLine(left, 66).replace(/^\[|\]$/g, '') : toLine(left, 64);
    return [
      `  ${paint('yellow', '~')} ${row}`,
      `      of which this is left: ${escapeControls(rest)}`,
    ];
  });
}

/** A key that is set, and may be the one that was meant. */
function suggestionFor(path: Path, result: Result): string | undefined {
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const above = path.slice(0, depth);
    const parent = depth === 0 ? result.toJSON().config : result.explain(above).value;
    if (!isPlainObject(parent)) continue;
    const [wanted, keys] = [String(path[depth]), Object.keys(parent)];
    if (keys.includes(wanted)) return undefined;
    // A plugin's rule is often asked for without its prefix.
    const meant = keys.find((key) => key.endsWith(`/${wanted}`)) ?? nearMissesOf(keys)(wanted);
    const inner = keys.find(
      (key) => isPlainObject(parent[key]) && Object.hasOwn(parent[key], wanted),
    );
    const found = meant ?? (inner && `${inner}.${wanted}`);
    return found && [...above, found, ...path.slice(depth + 1)].join('.');
  }
  return undefined;
}

function headingOf({ path, value }: Explanation, paint: Paint): string {
  const key = paint('bold', escapeControls(path.join('.')));
  return value === undefined ? `${key} is not set` : `${key} = ${escapeLines(wrapped(value))}`;
}

export const explain: Command = {
  takes: '<key>',
  summary: 'every layer that set the key, with file:line',
  isTolerant: true,
  async run({ words: [key = ''], flags, options, load, loadAllSections, pathOf, paint }) {
    const result = await load();
    const explanation = result.explain(pathOf(key, result));
    if (flags.json) return printJson(explanation);

    const { value, origins } = explanation;
    const paragraphs = [[headingOf(explanation, paint)], showParts(partsOf(explanation), paint)];
    const isOpen = options.file === undefined || origins.length === 0;
    const all = isOpen ? await loadAllSections(result) : undefined;
    const others =
      all?.explain(pathOf(key, all)).origins.filter(({ files }) => files !== undefined) ?? [];
    if (others.length > 0) {
      const heading = options.file
        ? 'It is set only for other files:'
        : `It is ${value === undefined ? 'set only' : 'also set'} for some files. Give --file to ask about one:`;
      paragraphs.push([
        heading,
        ...showParts(
          others.map((origin) => ({ origin, kept: 'none' })),
          paint,
        ),
      ]);
    } else if (origins.length === 0) {
      const meant = suggestionFor(explanation.path, all ?? result);
      if (meant) paragraphs.push([`Did you mean ${escapeControls(meant)}?`]);
    }
    console.log(
      paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n'),
    );
  },
};
