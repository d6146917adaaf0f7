import { extname } from 'node:path';
import { codeOf, fail, messageOf, partsOf, withDetails } from '../core/errors';
import { realPath } from '../core/files';
import type { Position } from '../core/origin';
import type { Path } from '../core/paths';
import { settle, type Task } from '../core/task';
import type { Loader } from '../core/types';
import { getOwn } from '../core/values';
import { offsetOf, positionAt, type Format, type Outline } from './format';
import { loadModule } from './module';
import { readText } from './read-text';
import { extensionsWith, readerNamed, readerOf, sniff, type Loaders, type Reader } from './table';

/** What a file, or a response, holds. */
export interface Document {
  value: unknown;
  /** Whether its strings may stand for other types. */
  isUntyped?: boolean;
  /** The position of a key. The text is scanned on the first call, not before. */
  locate?: (path: Path) => Position | undefined;
}

export interface ReadSettings {
  loaders: Loaders;
  dataOnly: boolean;
}

interface ReadOptions {
  /** An extension to read the file as. */
  format?: string;
  /** How to read an extension that nothing is registered for. Default: refuse it. */
  fallback?: Reader;
  /** The path is known to hold no symlink. */
  isReal?: boolean;
}

const UNREADABLE: unknown[] = [
  'FILE_NOT_FOUND',
  'READ_FAILED',
  'INVALID_ENCODING',
  'SYNTAX_ERROR',
  'UNSAFE_INTEGER',
  'UNSUPPORTED_FORMAT',
  'LIMIT_EXCEEDED',
  'LOAD_FAILED',
  'INVALID_EXPORT',
  'INVALID_CONFIG',
];

/** Whether `error` says that a file could not be read or parsed. */
export function isUnreadable(error: unknown): boolean {
  return partsOf(error) !== undefined && UNREADABLE.includes(codeOf(error));
}

export function* readDocument(
  filepath: string,
  { loaders, dataOnly }: ReadSettings,
  { format, fallback, isReal }: ReadOptions = {},
): Task<Document> {
  try {
    const reader = format
      ? readerNamed(format, loaders)
      : (readerOf(filepath, loaders) ?? fallback);
    const readAs = format ? `file.${format}` : filepath;
    // A tool's own loader for `.js` or `.ts` is there to run the file too.
    const isCode = reader === 'module' || readerOf(readAs, {}) === 'module';
    if (dataOnly && isCode) {
      fail('CODE_REFUSED', 'This file is code, and only data may be read (dataOnly).');
    }
    if (reader === 'module') {
      const real = isReal ? filepath : (realPath(filepath) ?? filepath);
      const extension = extname(readAs).toLowerCase();
      return { value: yield* loadModule(real, extension) };
    }

    const { text } = readText(filepath);
    if (reader === undefined) {
      const known = extensionsWith(loaders).join(' ');
      fail('UNSUPPORTED_FORMAT', `Cannot read ${extname(filepath)} files, only: ${known}`);
    }
    return yield* parseDocument(text, reader, filepath);
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

export function* parseDocument(
  text: string,
  reader: Exclude<Reader, 'module'>,
  filepath: string,
): Task<Document> {
  if (typeof reader === 'function') return { value: yield* runLoader(reader, filepath, text) };
  const format = reader === 'sniff' ? sniff(text) : reader;
  const value = format.parse(text);
  return {
    value: value === undefined ? {} : value,
    isUntyped: format.isUntyped,
    locate: locator(text, format),
  };
}

export function locator(text: string, format: Format): NonNullable<Document['locate']> {
  let outline: Outline | undefined;
  return (path) => {
    if (path.length === 0) return undefined;
    const offset = offsetOf((outline ??= format.outline(text)), path);
    return offset === undefined ? undefined : positionAt(text, offset);
  };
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
