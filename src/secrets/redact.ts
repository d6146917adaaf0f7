import { types } from 'node:util';
import { messageOf, partsOf, rewrite } from '../core/errors';
import { isContainer, isEqual, isObject } from '../core/values';
import { Mask, MASKED } from './mask';
import { insideQuotes } from './own-words';
import { publicWords } from './public-words';
import { safeFrame } from './safe-frame';

const { isNativeError } = types;
const WORD = /[\p{L}\p{N}_]+/gu;

/** Words that a message and a config have in common, and that are nobody's secret. */
const OUR_WORDS = /^(?:true|false|null|the|this|and|not|file|key|value|error|with|that)$/i;

/** A loader hands out one error many times. Its frame is made safe once. */
const redacted = new WeakMap<object, string>();

/** Takes the secrets out of an error, in place, so that it stays the same object. */
export function redact(error: unknown, mask: Mask): unknown {
  if (typeof error === 'string') return mask.text(error);
  const parts = partsOf(error);
  if (!parts) {
    redactFields(error, mask, new Set());
    return error;
  }

  if (redacted.get(parts) === mask.patterns.join()) return error;
  let { reason, text, caret, cause } = parts;
  const { path, shown, line, column } = parts;
  if (path && shown && mask.mayBeSecret(path, shown)) reason = reason.replace(shown, MASKED);

  const isSyntax = isObject(cause) && cause.name === 'SyntaxError';
  const isFromParser = text !== undefined && column !== undefined;
  if (isSyntax)
    reason = reason.replace(messageOf(cause), 'a file that it loads has a syntax error.');
  // A parser's error holds all of the text.
  if (isSyntax || isFromParser) cause = undefined;
  if (text !== undefined && line !== undefined && mask.patterns.length > 0) {
    const frame = safeFrame(text, mask.patterns, parts);
    const keywords = publicWords();
    // A message may quote a piece of the text.
    const words = new Set(
      frame.hidden
        .match(WORD)
        ?.filter((word) => word.length > 2 && !OUR_WORDS.test(word) && !keywords.has(word)),
    );
    const hide = (message: string) =>
      message.replace(WORD, (word) => (words.has(word) ? MASKED : word));
    if (hide(messageOf(cause)) !== messageOf(cause)) cause = undefined;
    reason = parts.isFromData ? insideQuotes(reason, hide) : mask.message(reason, hide);
    [text, caret] = [frame.text, column && frame.caret];
  }

  const safe = {
    ...parts,
    reason: mask.message(reason),
    path: path && mask.path(path),
    text: text && mask.text(text, true),
    caret,
    cause: redact(cause, mask),
  };
  redacted.set(safe, mask.patterns.join());
  rewrite(error as Error, safe);
  return error;
}

/**
 * Whatever printing a foreign error would show: its message, its stack, its cause and its other
 * fields. Data that hangs on it may be the tool's own, so it gets a masked copy in its place.
 */
function redactFields(error: unknown, mask: Mask, seen: Set<unknown>): void {
  if (!isObject(error) || seen.has(error)) return;
  seen.add(error);
  for (const key of Object.getOwnPropertyNames(error)) {
    const field = error[key];
    if (typeof field === 'string') Reflect.set(error, key, mask.message(field));
    else if (isNativeError(field)) redactFields(field, mask, seen);
    else if (isContainer(field)) {
      for (const inner of Object.values(field)) {
        if (isNativeError(inner)) redactFields(inner, mask, seen);
      }
      const shown = mask.value(field);
      if (!isEqual(shown, field)) Reflect.set(error, key, shown);
    }
  }
}
