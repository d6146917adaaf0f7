import type { Event } from 'js-yaml';
import { MAX_DEPTH } from '../../core/limits';
import { jsYaml } from '../../packages';

/** How many characters may be parsed again in all, to let lines with too little indentation pass. */
const PATIENCE = 2e8;

/** The parser counts a scalar as a level too. The exact limit is checked when the layer is copied. */
const parse = (text: string) => jsYaml().parseEvents(text, { maxDepth: MAX_DEPTH + 5 });

/**
 * People close a list with `]` in the first column, as in JSON. js-yaml 4 and most other parsers allow
 * that, and the specification does not. So such a line is indented for the parser, and the offsets are
 * then moved back.
 */
export function readEvents(text: string): Event[] {
  const { YAMLException } = jsYaml();
  /** Where the spaces went in, as offsets into `padded`. */
  const pads: number[] = [];
  let [padded, spaces] = [text, ''];
  let first: unknown;
  for (;;) {
    try {
      const events = parse(padded);
      if (pads.length > 0) for (const event of events) moveBack(event, pads, spaces.length);
      return events;
    } catch (error) {
      first ??= error;
      const at =
        error instanceof YAMLException &&
        error.reason === 'deficient indentation' &&
        error.mark?.position;
      const start = at && padded.lastIndexOf('\n', at - 1) + 1;
      if (!start || start <= (pads.at(-1) ?? 0) || pads.length * text.length > PATIENCE)
        throw first;
      spaces ||= ' '.repeat(
        (text.match(/^[ ?-]*/gm) ?? []).reduce((most, it) => Math.max(most, it.length), 0) + 1,
      );
      pads.push(start);
      padded = padded.slice(0, start) + spaces + padded.slice(start);
    }
  }
}

function moveBack(event: object, pads: number[], width: number): void {
  for (const [key, offset] of Object.entries(event) as [string, unknown][]) {
    if (typeof offset !== 'number' || !/^start$|(?:Start|End)$/.test(key)) continue;
    Reflect.set(event, key, offset - width * (pads.findLastIndex((pad) => pad < offset) + 1));
  }
}
