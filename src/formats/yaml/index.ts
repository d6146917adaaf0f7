import type { Event, ScalarEvent } from 'js-yaml';
import { exceeded, MAX_VALUES } from '../../core/limits';
import { positionAt } from '../../core/scan';
import { jsYaml } from '../../packages';
import { checkInteger, nodeAt, syntaxError, type Outline, type Syntax } from '../format';
import { readEvents } from './events';
import { outlineYaml } from './outline';
import { remedyFor, unclosedBracket } from './remedies';

/**
 * The parser holds an event for every value at once, which is too late to refuse millions. So the
 * separators are counted first. Those inside strings count too; no config holds 5 million of them.
 */
function checkSeparators(text: string): void {
  const separator = /,|-\s/g;
  for (let count = 0; separator.test(text); count++) if (count > MAX_VALUES) exceeded('values');
}

/** A no-break space is a letter to YAML, so it turns indentation, or `key: value`, into part of a word. */
const ODD_SPACE = /^(?:-|[\w.-]+:)?[\u00a0\u2000-\u200b\u202f\u3000]|\n *[\u00a0\u3000]/;

/** Refuses what YAML allows and nobody means. */
function checkScalar(text: string, { style, valueStart, valueEnd }: ScalarEvent): void {
  const { SCALAR_STYLE } = jsYaml();
  const written = text.slice(valueStart, valueEnd);
  const odd = style === SCALAR_STYLE.PLAIN && ODD_SPACE.exec(written);
  if (odd) {
    syntaxError(
      text,
      valueStart + odd.index + odd[0].length - 1,
      'Invalid YAML: this is a no-break or other unusual space. Use a plain one.',
    );
  }
  const isQuoted = style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED;
  if (isQuoted && /\n[\w.-]+: /.test(written)) {
    syntaxError(
      text,
      valueStart - 1,
      'Invalid YAML: this quote is not closed on its line, and takes in the next key.',
    );
  }
}

/** Refuses alias bombs and rounded integers before any value is built. */
function checkEvents(text: string, events: Event[]): void {
  const { EVENT_ID, SCALAR_STYLE } = jsYaml();
  const sizes = new Map<string, number>();
  const open: { anchor: string; before: number; isMapping: boolean; members: number }[] = [];
  const isSuspect = /[\u00a0\u2000-\u200b\u202f\u3000]|["']/.test(text);
  let values = 0;

  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      const closed = open.pop();
      if (closed?.anchor) sizes.set(closed.anchor, values - closed.before);
      continue;
    }
    const parent = open.at(-1);
    const isKey = parent?.isMapping && parent.members++ % 2 === 0;
    const anchor = text.slice(event.anchorStart, event.anchorEnd);

    if (event.type === EVENT_ID.ALIAS) values += sizes.get(anchor) ?? 1;
    else if (event.type !== EVENT_ID.SCALAR) {
      if (isKey)
        syntaxError(
          text,
          event.start,
          'Invalid YAML: a key must be text. Put a template such as {{ name }} in quotes.',
        );
      const isMapping = event.type === EVENT_ID.MAPPING;
      open.push({ anchor, before: values++, isMapping, members: 0 });
    } else {
      const { style, tagStart, valueStart, valueEnd } = event;
      if (!isKey) values++;
      if (isSuspect) checkScalar(text, event);
      if (anchor) sizes.delete(anchor);
      const isNumeric = tagStart === -1 || text.startsWith('!!int', tagStart);
      if (style === SCALAR_STYLE.PLAIN && isNumeric && valueEnd - valueStart > 15) {
        checkInteger(text.slice(valueStart, valueEnd), text, valueStart);
      }
    }
    if (values > MAX_VALUES) exceeded('values');
  }
}

/** YAML 1.2, with merge keys, and with the types of YAML 1.1 where a tag asks for one. */
function schemaOf() {
  const { CORE_SCHEMA, mergeTag, binaryTag, omapTag, pairsTag, timestampTag } = jsYaml();
  return CORE_SCHEMA.withTags(mergeTag, binaryTag, omapTag, pairsTag, {
    ...timestampTag,
    implicit: false,
  });
}

const SWITCHES: Record<string, boolean> = { yes: true, on: true, no: false, off: false };

export const yaml: Syntax = {
  parse(text) {
    const { constructFromEvents, YAMLException } = jsYaml();
    let documents: unknown[];
    try {
      checkSeparators(text);
      const events = readEvents(text);
      checkEvents(text, events);
      documents = constructFromEvents(events, {
        source: text,
        schema: schemaOf(),
        maxTotalMergeKeys: -1,
      });
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const offset = error.mark?.position ?? 0;
      if (error.reason.includes('maxDepth')) exceeded('depth', positionAt(text, offset));
      const bracket = /flow|indentation/.test(error.reason)
        ? unclosedBracket(text, offset)
        : undefined;
      if (bracket !== undefined) {
        const closer = text[bracket] === '[' ? ']' : '}';
        syntaxError(
          text,
          bracket,
          `Invalid YAML: this ${text[bracket]} is never closed. Add the ${closer}.`,
          error,
        );
      }
      syntaxError(
        text,
        offset,
        [`Invalid YAML: ${error.reason}.`, remedyFor(text, offset)].filter(Boolean).join(' '),
        error,
      );
    }
    if (documents.slice(1).some((document) => document !== null)) {
      const why = 'The file holds more than one YAML document; a config is one.';
      syntaxError(text, text.lastIndexOf('\n---') + 1, why);
    }
    // A lone `---` is an empty file. A written `null` is a value, and not an object.
    return documents[0] === null && !/^(?:--- +)?(?:null|~)/im.test(text)
      ? undefined
      : documents[0];
  },
  outline: (text) => outlineYaml(text, readEvents(text)),
  rereader(text) {
    let outline: Outline | undefined;
    return (value, path, types) => {
      const isSwitch = typeof value === 'string' && /^(?:yes|no|on|off)$/i.test(value);
      const [meant, read] = isSwitch
        ? (['boolean', 'string'] as const)
        : (['string', 'number'] as const);
      if (
        (!isSwitch && typeof value !== 'number') ||
        !types().includes(meant) ||
        types().includes(read)
      )
        return undefined;

      const found = nodeAt((outline ??= yaml.outline(text)), path);
      const node = found?.borrows?.[0] ?? found;
      const written = node && text.slice(node.start, node.end);
      // A quote or a tag has settled it, and a number that reads back as written has lost nothing.
      if (isSwitch) return written === value ? SWITCHES[value.toLowerCase()] : undefined;
      return written?.[0] === '!' || written === String(value) ? undefined : written;
    };
  },
};
