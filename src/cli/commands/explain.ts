import { dirname } from 'node:path';
import { nearMissesOf } from '../../core/near-miss';
import { isPlainObject } from '../../core/values';
import { escapeControls, escapeLines } from '../../explain/for-terminal';
import type { Explanation, Path } from '../../index';
import type { Result } from '../../tools/tool';
import { explainAsListed } from '../showing/as-listed';
import { answer } from '../showing/output';
import { type Part, partsOf, winnerOf } from '../showing/parts';
import { notesOn, paintPlace, placeOf, valueOf } from '../showing/show-origin';
import { toLine, wrapped } from '../showing/show-value';
import { align, type Paint, printJson, quoted, rowWidth, wrapNotes } from '../showing/terminal';
import { type Call, type Command, WHICH_CONFIG } from './command';

/** A preset that is applied again in the same way gives the same row. The last one stands for all. */
function withoutRepeats(parts: Part[], cellsOf: (part: Part) => string[]): Part[] {
  const texts = parts.map((it) => cellsOf(it).join());
  return parts.filter((_, index) => texts[index] !== texts[index + 1]);
}

function showParts(all: Part[], file: string | undefined, paint: Paint): string[] {
  const cellsOf = ({ origin }: Part) => [valueOf(origin), placeOf(origin), notesOn(origin, file)];
  const parts = withoutRepeats(all, cellsOf);
  const rows = align(parts.map(cellsOf));
  const width = rowWidth() - 4;
  const fits = rows.every((row) => row.join('').length <= width);
  // Where even a value and its place do not fit side by side, the place goes below too.
  const isPlaceBelow = rows.some(
    ([given = '', place = '']) => (given + place.trimEnd()).length > width,
  );

  return rows.flatMap(([given = '', place = '', notes = ''], index) => {
    const { origin, kept, left } = parts[index] as Part;
    const colour = (text: string) => (kept === 'none' ? text : paintPlace(paint, origin, text));
    const indent = ' '.repeat(isPlaceBelow ? 2 : given.length);
    const below = wrapNotes(notes, width - indent.length).map((it) => indent + it);
    const first = isPlaceBelow
      ? [given.trimEnd(), indent + colour(place.trimEnd())]
      : [given + colour(place.trimEnd())];
    const [head, ...more] = fits ? [given + colour(place) + notes] : [...first, ...below];
    const mark = { all: paint('green', '✔'), some: paint('yellow', '~'), none: ' ' }[kept];
    const lines = [`  ${mark} ${head}`, ...more.map((it) => `    ${it}`)];
    if (kept !== 'some') return kept === 'none' ? lines.map((it) => paint('dim', it)) : lines;
    const rest = Array.isArray(left) ? toLine(left, 66).replace(/^\[|\]$/g, '') : toLine(left, 64);
    return [...lines, `      of which this is left: ${escapeControls(rest)}`];
  });
}

/** The command that turns off a rule which a package has turned on. */
function howToTurnOff(
  { tool, reader, flags, options }: Call,
  explanation: Explanation,
  { filepath = '' }: Result,
): string[] {
  const { path, value } = explanation;
  const rules = path.length === 2 && path[0] === tool.prefix ? tool.rules : undefined;
  if (!rules || value === undefined || rules.isOff(value) || !winnerOf(explanation)?.usedAt)
    return [];
  const off = typeof rules.off === 'string' ? rules.off : JSON.stringify(rules.off);
  // The file matters only where it chooses the config, or a section of the user's that lists the preset.
  const isInSection = winnerOf(explanation)?.files !== undefined && options.presets !== false;
  const file = dirname(filepath) !== reader.cwd || isInSection ? reader.givenFile : undefined;
  const given = Object.entries({ cwd: flags.cwd, config: flags.config, file }).flatMap(
    ([name, it]) => (it ? [`--${name}`, it] : []),
  );
  const words = ['presetry', 'set', reader.name, String(path[1]), off, ...given];
  return [escapeControls(`To turn it off: ${words.map(quoted).join(' ')}`)];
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
  needs: ['key'],
  takes: [...WHICH_CONFIG],
  summary: 'every layer that set the key, with file:line',
  isTolerant: true,
  async run(call) {
    const {
      words: [key = ''],
      flags,
      options,
      tool,
      reader,
      loadFor,
      loadAllSections,
      pathOf,
      paint,
    } = call;
    const [result, path] = await loadFor(key);
    if (flags.json) return printJson(result.explain(path));

    const explanation = explainAsListed(result, path, options);
    const { value, origins } = explanation;
    const paragraphs = [
      [headingOf(explanation, paint)],
      showParts(partsOf(explanation, !tool.hasOurConventions), reader.file, paint),
    ];
    const isOpen =
      options.file === undefined || origins.every(({ source }) => source === 'default');
    const all = isOpen ? await loadAllSections(result) : undefined;
    const others =
      all?.explain(pathOf(key, all)).origins.filter(({ files }) => files !== undefined) ?? [];
    if (others.length > 0) {
      const heading = options.file
        ? `It is ${value === undefined ? 'set only' : 'set'} for other files:`
        : `It is ${value === undefined ? 'set only' : 'also set'} for some files. Give --file to ask about one:`;
      paragraphs.push([
        heading,
        ...showParts(
          others.map((origin) => ({ origin, kept: 'none' })),
          undefined,
          paint,
        ),
      ]);
    } else if (origins.length === 0) {
      const meant = suggestionFor(explanation.path, all ?? result);
      if (meant) paragraphs.push([`Did you mean ${escapeControls(meant)}?`]);
    }
    paragraphs.push(howToTurnOff(call, explanation, result));
    answer(paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n'));
  },
};
