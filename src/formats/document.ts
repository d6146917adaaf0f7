import { codeOf, fail, messageOf } from '../core/errors';
import type { Remark } from '../core/layer';
import type { Place } from '../core/origin';
import { getAt, startsWith, type Path } from '../core/paths';
import { settle, type Task } from '../core/task';
import type { Loader } from '../core/types';
import { getOwn } from '../core/values';
import type { Format, Reread } from './format';
import defer * as places from './places';
import { sniff, type Reader } from './table';

/** What a file, or a response, holds. */
export interface Document {
  value: unknown;
  /** Whether `value` was parsed from text, and is no module's export. */
  isData?: boolean;
  /** Whether the text held no value, so that `value` is `{}` in its place. */
  isEmpty?: boolean;
  /** Whether `value` is the namespace of an ES module that has no default export. */
  lacksDefault?: boolean;
  /** All that a module exports, where `value` is only a part of it. */
  namespace?: unknown;
  /** Whether its strings may stand for other types. */
  isUntyped?: boolean;
  /** See `Syntax`. */
  reread?: Reread;
  /** The position of a key. The text is scanned on the first call, not before. */
  locate?: (path: Path) => Place | undefined;
  /** See `Layer`. */
  remarks?: () => Remark[];
  /** The keys that lead to `value` in its file, where it is only a part. */
  keysAbove?: Path;
  /** For a module, its real path. */
  module?: string;
  /** Whether a tool's `lookup` gave `value`, which may then be any part of that module's export. */
  isLookedUp?: boolean;
}

export function* parseDocument(
  text: string,
  reader: Exclude<Reader, 'module'>,
  filepath: string,
): Task<Document> {
  if (typeof reader === 'function') return { value: yield* runLoader(reader, filepath, text) };
  const format = reader === 'sniff' ? sniff(text) : reader;
  const value = format.parse(text);
  let remarks: Remark[] | undefined;
  return {
    value: value === undefined ? {} : value,
    isData: true,
    isEmpty: value === undefined,
    isUntyped: format.isUntyped,
    reread: format.rereader?.(text),
    locate: locator(text, format),
    remarks: () => (remarks ??= places.remarksOn(text, format)),
  };
}

/** The part of a document that stands at `start`. */
export function partOf(document: Document, start: Path): Document {
  const { value, locate, remarks, reread } = document;
  return {
    ...document,
    value: getAt(value, start),
    keysAbove: start,
    locate: (path) => locate?.([...start, ...path]),
    reread: reread && ((found, path, types) => reread(found, [...start, ...path], types)),
    remarks: () => remarks?.().filter((it) => 'path' in it && startsWith(it.path, start)) ?? [],
  };
}

/** What a module offers beside its value: a property of the default export, or else a named export. */
export function offeredBy({ value, namespace }: Document, name: string): unknown {
  const own: unknown = Object.hasOwn(Object(value) as object, name)
    ? Reflect.get(value as object, name)
    : undefined;
  return own ?? getOwn(namespace, name);
}

/** What a package.json holds under the first of `keys` that it has. */
export function underKey(document: Document, keys: readonly string[]): Document | undefined {
  const key = keys.find((name) => getOwn(document.value, name) != null);
  return key === undefined ? undefined : partOf(document, [key]);
}

export function locator(text: string, format: Format): NonNullable<Document['locate']> {
  let locate: Document['locate'];
  return (path) => (path.length > 0 ? (locate ??= places.placesIn(text, format))(path) : undefined);
}

function* runLoader(loader: Loader, filepath: string, text: string): Task<unknown> {
  try {
    const value = yield* settle(loader(filepath, text), 'The loader');
    return value === undefined ? {} : value;
  } catch (cause) {
    if (codeOf(cause) === 'ASYNC_REQUIRED') throw cause;
    const [line, column] = ['line', 'column'].map((key) => {
      const number = getOwn(cause, key);
      return Number.isInteger(number) ? Math.max(number as number, 1) : undefined;
    });
    const code = line === undefined ? 'LOAD_FAILED' : 'SYNTAX_ERROR';
    fail(code, `The loader failed: ${messageOf(cause)}`, { line, column, text, cause });
  }
}
