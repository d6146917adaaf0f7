import type { Event } from 'js-yaml';
import { exceeded, MAX_DEPTH, MAX_VALUES } from '../../core/limits';
import { checkInteger, syntaxError, type Syntax } from '../format';
import { positionAt } from '../../core/scan';
import { jsYaml, outlineYaml } from './outline';

/**
 * The parser holds an event for every value at once, which is too late to refuse millions. So the
 * separators are counted first. Those inside strings count too; no config holds 5 million of them.
 */
function checkSeparators(text: string): void {
  const separator = /,|-\s/g;
  for (let count = 0; separator.test(text); count++) if (count > MAX_VALUES) exceeded('values');
}

function readEvents(text: string): Event[] {
  // The parser counts a scalar as a level too. The exact limit is checked when the layer is copied.
  return jsYaml().parseEvents(text, { maxDepth: MAX_DEPTH + 5 });
}

/** Refuses alias bombs and rounded integers before any value is built. */
function checkEvents(text: string, events: Event[]): void {
  const { EVENT_ID, SCALAR_STYLE } = jsYaml();
  const sizes = new Map<string, number>();
  const open: { anchor: string; before: number; isMapping: boolean; members: number }[] = [];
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
      const isMapping = event.type === EVENT_ID.MAPPING;
      open.push({ anchor, before: values++, isMapping, members: 0 });
    } else {
      const { style, tagStart, valueStart, valueEnd } = event;
      if (!isKey) values++;
      if (anchor) sizes.delete(anchor);
      const isNumeric = tagStart === -1 || text.startsWith('!!int', tagStart);
      if (style === SCALAR_STYLE.PLAIN && isNumeric && valueEnd - valueStart > 15) {
        checkInteger(text.slice(valueStart, valueEnd), text, valueStart);
      }
    }
    if (values > MAX_VALUES) exceeded('values');
  }
}

export const yaml: Syntax = {
  parse(text) {
    const { constructFromEvents, CORE_SCHEMA, mergeTag, YAMLException } = jsYaml();
    let documents: unknown[];
    try {
      checkSeparators(text);
      const events = readEvents(text);
      checkEvents(text, events);
      const schema = CORE_SCHEMA.withTags(mergeTag);
      documents = constructFromEvents(events, { source: text, schema, maxTotalMergeKeys: -1 });
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const offset = error.mark?.position ?? 0;
      if (error.reason.includes('maxDepth')) exceeded('depth', positionAt(text, offset));
      syntaxError(text, offset, `Invalid YAML: ${error.reason}.`, error);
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
};
