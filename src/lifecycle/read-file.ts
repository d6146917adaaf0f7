import { extname } from 'node:path';
import { codeOf, fail, partsOf, withDetails } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import type { Path } from '../core/paths';
import type { Task } from '../core/task';
import { realPath } from '../disk/files';
import { readText } from '../disk/read-text';
import { parseDocument, type Document } from '../formats/document';
import defer * as rereading from '../formats/reread';
import {
  extensionsWith,
  meaningIn,
  readerNamed,
  readerOf,
  type Loaders,
  type Reader,
} from '../formats/table';
import defer * as modules from '../modules';
import type { Request } from '../modules/locate';
import type { Reloader } from '../modules/reload';

export interface ReadSettings {
  loaders: Loaders;
  dataOnly: boolean;
  /** The keys and types that the schema and the defaults know. */
  declared?: KnownKey;
  sections?: { key: string };
  /** The keys under which a package.json holds the tool's config. */
  packageKeys?: string[];
  /** Runs the project's own code, for a loader that has to be able to forget it. */
  reloader?: () => Reloader;
}

export interface ReadOptions {
  /** An extension to read the file as. */
  format?: string;
  /** How to read an extension that nothing is registered for. Default: refuse it. */
  fallback?: Reader;
  /** For a preset or plugin, the name that led to it. Its path is then known to hold no symlink. */
  listedAs?: Request;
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

export function expectDefault({ value, lacksDefault }: Document, filepath?: string): unknown {
  return lacksDefault
    ? fail(
        'INVALID_EXPORT',
        // Programs that were written for ex-config look for its words.
        `It has no default export: ${filepath} must use export default with es modules.`,
        { filepath },
      )
    : value;
}

/** YAML and INI leave some values in doubt, which a known type settles. `mount` is where the value goes. */
export function asMeant(
  { declared, sections }: ReadSettings,
  document: Document,
  mount: Path = [],
): Document {
  if (!declared || !document.reread) return document;
  return rereading.rereadAll(document, declared, mount, sections?.key);
}

/** Parses a data file, or runs a code file. */
export function* readDocument(
  filepath: string,
  { loaders, dataOnly, reloader }: ReadSettings,
  { format, fallback, listedAs }: ReadOptions = {},
): Task<Document> {
  try {
    const reader = format
      ? readerNamed(format, loaders)
      : (readerOf(filepath, loaders) ?? fallback);
    const readAs = format ? `file.${format}` : filepath;
    // A tool's own loader for `.js` or `.ts` is there to run the file too.
    const isCode = reader === 'module' || readerOf(readAs, {}) === 'module';
    if (dataOnly && isCode) {
      // A file that is not there is missing, and no code. It may be optional.
      readText(filepath);
      fail(
        'CODE_REFUSED',
        'This file is code, and only data may be read here. Write the config as JSON, YAML or TOML.',
      );
    }
    if (reader === 'module') {
      const real = listedAs ? filepath : (realPath(filepath) ?? filepath);
      const extension = extname(readAs).toLowerCase();
      return { ...(yield* modules.loadModule(real, extension, reloader, listedAs)), module: real };
    }

    const { text } = readText(
      filepath,
      typeof reader === 'function' ? undefined : meaningIn(reader),
    );
    if (reader === undefined) {
      const known = extensionsWith(loaders).join(' ');
      fail('UNSUPPORTED_FORMAT', `Cannot read ${extname(filepath)} files, only: ${known}`);
    }
    return yield* parseDocument(text, reader, filepath);
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}
