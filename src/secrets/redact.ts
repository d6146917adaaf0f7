import { types } from 'node:util';
import { messageOf, partsOf, rewrite } from '../core/errors';
import type { PathLike } from '../core/paths';
import { isContainer, isEqual, isObject } from '../core/values';
import { hideByName } from './hide-by-name';
import { Mask, MASKED } from './mask';

const { isNativeError } = types;
const WORD = /[\p{L}\p{N}_]+/gu;

export function createMask(sensitive: readonly PathLike[]): Mask {
  return new Mask(sensitive);
}

/** Takes the secrets out of an error, in place, so that it stays the same object. */
export function redact(error: unknown, mask: Mask): unknown {
  if (typeof error === 'string') return mask.text(error);
  const parts = partsOf(error);
  if (!parts) {
    redactFields(error, mask, new Set());
    return error;
  }

  let { reason, text, cause } = parts;
  const isSyntax = isObject(cause) && cause.name === 'SyntaxError';
  if (isSyntax)
    reason = reason.replace(messageOf(cause), 'a file that it loads has a syntax error.');
  if (text !== undefined) {
    const shown = hideByName(text, mask.patterns);
    // A parser's message may quote a piece of the text, and its error holds all of it.
    const words = new Set(shown.hidden.match(WORD));
    reason = reason.replace(WORD, (word) => (word.length > 2 && words.has(word) ? MASKED : word));
    text = mask.text(shown.text, true);
  }
  if (isSyntax || text !== undefined) cause = undefined;
  rewrite(error as Error, {
    ...parts,
    reason: mask.text(reason),
    text,
    cause: redact(cause, mask),
  });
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
    if (typeof field === 'string') Reflect.set(error, key, mask.text(field));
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
