import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { skipAll } from '../../core/scan';
import { jsYaml } from '../../packages';
import type { Outline } from '../format';

const TRIVIA = /\s+|#[^\n]*/y;

export function skipYamlTrivia(text: string, offset: number): number {
  return skipAll(TRIVIA, text, offset);
}

/** The outline of the first document. The parser's events lack some offsets; those are scanned for. */
export function outlineYaml(text: string, events: Event[]): Outline | undefined {
  const { EVENT_ID, CHOMPING_MODE, SCALAR_STYLE, COLLECTION_STYLE, CORE_SCHEMA, getScalarValue } =
    jsYaml();
  const anchors = new Map<string, Outline>();
  const keys = new Map<Outline, string>();
  let next = 1;

  /** The offset past `indicator`, when that is the next thing after `offset`. */
  function past(indicator: string, offset: number): number {
    const at = skipYamlTrivia(text, offset);
    return text[at] === indicator ? at + 1 : offset;
  }

  function read(from: number, isKey = false): Outline {
    const event = events[next++];
    if (!event || !('anchorStart' in event)) return { at: from, start: from, end: from };
    const anchor = text.slice(event.anchorStart, event.anchorEnd);

    if (event.type === EVENT_ID.ALIAS) {
      const start = event.anchorStart - 1;
      const target = anchors.get(anchor);
      const alias = { at: start, start, end: event.anchorEnd, lead: from };
      if (target) keys.set(Object.assign(alias, { borrows: [target] }), keys.get(target) ?? '');
      return alias;
    }
    const after = Math.max(from, event.anchorEnd, event.tagEnd);
    const lead = event.tagEnd > event.anchorEnd ? Math.max(from, event.anchorEnd) : after;
    const node: Outline = { at: after, start: after, end: after, lead };
    if (anchor) anchors.set(anchor, Object.assign(node, { anchorAt: event.anchorStart }));
    if (event.type !== EVENT_ID.SCALAR) readCollection(node, event);
    else {
      if (event.valueStart !== -1) measureScalar(node, event);
      if (isKey || anchor) keys.set(node, keyOf(event));
    }
    node.at = node.start;
    if (event.tagStart !== -1) node.start = Math.max(event.tagStart, lead);
    return node;
  }

  function measureScalar(
    node: Outline,
    { style, chomping, valueStart, valueEnd }: ScalarEvent,
  ): void {
    if (style === SCALAR_STYLE.LITERAL_BLOCK || style === SCALAR_STYLE.FOLDED_BLOCK) {
      node.start = skipYamlTrivia(text, node.start);
      // With `|+`, the blank lines at its end are part of the value.
      const body = text.slice(node.start, valueEnd);
      node.end =
        node.start +
        (chomping === CHOMPING_MODE.KEEP ? body.replace(/\n *$/, '') : body.trimEnd()).length;
    } else {
      const quotes = style === SCALAR_STYLE.PLAIN ? 0 : 1;
      [node.start, node.end] = [valueStart - quotes, valueEnd + quotes];
    }
  }

  function keyOf(event: ScalarEvent): string {
    const written = getScalarValue(text, event);
    const isPlain = event.style === SCALAR_STYLE.PLAIN && event.tagStart === -1;
    return isPlain ? String(CORE_SCHEMA.resolveImplicitScalarTag(written).value) : written;
  }

  function readCollection(node: Outline, event: MappingEvent | SequenceEvent): void {
    const children = (node.children = new Map<string, Outline>());
    node.kind = event.type === EVENT_ID.MAPPING ? 'object' : 'list';
    node.isBlock = event.style === COLLECTION_STYLE.BLOCK;
    node.start = event.start;
    // `[a: 1]` holds a mapping that has no brackets of its own.
    const hasBrackets = !node.isBlock && '[{'.includes(text.charAt(event.start));
    let end = hasBrackets ? event.start + 1 : event.start;

    while (next < events.length && events[next]?.type !== EVENT_ID.POP) {
      const from = past(node.isBlock ? (node.kind === 'list' ? '-' : '?') : ',', end);
      const first = read(from, node.kind === 'object');
      const child = node.kind === 'list' ? first : read(past(':', first.end));
      const key = node.kind === 'list' ? String(children.size) : (keys.get(first) ?? '');
      if (key === '<<') {
        node.borrows = child.kind === 'list' ? [...(child.children?.values() ?? [])] : [child];
      }
      children.set(key, child);
      child.at = first.at;
      end = child.end;
    }
    next++;
    node.end = hasBrackets ? skipYamlTrivia(text, past(',', end)) + 1 : end;
  }

  return events.length > 0 ? read(0) : undefined;
}
