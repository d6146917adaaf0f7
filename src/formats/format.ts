import { fail } from '../core/errors';
import type { ValueType } from '../core/known-key';
import type { Position } from '../core/origin';
import type { Path } from '../core/paths';
import { positionAt } from '../core/scan';
import defer * as leftovers from './leftovers';

/** How to read a data format. It is given text with `\n` line ends and no byte-order mark. */
export interface Syntax {
  /** Returns `undefined` for a text that holds no value. */
  parse(text: string): unknown;
  /** Where each key is, in a text that `parse` accepted. */
  outline(text: string): Outline | undefined;
  /** For a format that leaves some values in doubt. */
  rereader?(text: string): Reread | undefined;
}

/** Gives what the scalar at `path` means, now that its types are known; or `undefined`, for what it was read as. */
export type Reread = (value: unknown, path: Path, types: () => readonly ValueType[]) => unknown;

export interface Format extends Syntax {
  name: string;
  /** Whether every value is a string that may stand for another type. */
  isUntyped?: boolean;
}

/** The offsets of one value, and of those inside it. */
export interface Outline {
  /** Where its key starts; for a list item, where the item does. */
  at: number;
  start: number;
  end: number;
  /** TOML: where its whole dotted key starts, inside braces. */
  keyAt?: number;
  /** Code: past the types that follow it, as in `[] as const`. */
  after?: number;
  kind?: 'object' | 'list';
  /** By key, or by index as a string. */
  children?: Map<string, Outline>;
  /** YAML: laid out by indentation, not by brackets. */
  isBlock?: boolean;
  /** YAML: just past the `:` or `-` that introduces it, and past any anchor. */
  lead?: number;
  /** YAML: the values that an alias or a merge key brings here. */
  borrows?: Outline[];
  /** YAML: where its anchor is. */
  anchorAt?: number;
  /** JSON and INI: where the same key was written before. */
  earlier?: number;
  /** INI: every value that a repeated key was given. */
  repeats?: string[];
}

function childOf(node: Outline, key: string, seen = new Set<Outline>()): Outline | undefined {
  if (seen.has(node)) return undefined;
  seen.add(node);
  let child = node.children?.get(key);
  // The items of `{ $add }` are those of `$add`.
  child ??= node.children?.get('$add')?.children?.get(key);
  for (const other of node.borrows ?? []) child ??= childOf(other, key, seen);
  return child;
}

export function nodeAt(root: Outline | undefined, path: Path): Outline | undefined {
  return path.reduce<Outline | undefined>((node, key) => node && childOf(node, String(key)), root);
}

/** The offset of the key at `path`, or else of the nearest key above it. */
export function offsetOf(root: Outline | undefined, path: Path): number | undefined {
  let node = root;
  let offset: number | undefined;
  for (const key of path) {
    node = node && childOf(node, String(key));
    offset = node?.at ?? offset;
  }
  return offset;
}

export function syntaxError(
  text: string,
  at: number | Position,
  why: string,
  cause?: unknown,
): never {
  leftovers.refuseLeftovers(text);
  const position = typeof at === 'number' ? positionAt(text, at) : at;
  // Text from a web page has these where a plain space belongs, and they cannot be seen.
  const near = text.split('\n', position.line).slice(-2);
  const hasHardSpace = near.some((line) => /^[ \t]*\u00a0|[:=]\u00a0|\u00a0[:=]/.test(line));
  const advice = hasHardSpace
    ? ' There is a no-break space (U+00A0) here or just above; type a plain one.'
    : '';
  fail('SYNTAX_ERROR', why + advice, { ...position, text, cause, isFromData: true });
}

/** Refuses an integer literal that a JavaScript number would round. */
export function checkInteger(literal: string, text: string, offset: number): void {
  const digits = literal.replace(/^[-+]/, '');
  if (!/^(?:\d+|0x[\da-f]+|0o[0-7]+)$/i.test(digits) || Number.isSafeInteger(+digits)) return;
  unsafeInteger(text, positionAt(text, offset));
}

export function unsafeInteger(text: string, position: Position): never {
  const reason = 'This integer is too large to read without losing digits. Put it in quotes.';
  fail('UNSAFE_INTEGER', reason, { ...position, text });
}
