import defer * as frames from './code-frame';
import type { Origin, Position } from './origin';
import type { Path } from './paths';
import { getOwn, isObject, withoutUndefined } from './values';

/** What went wrong, as a stable name. docs/errors.md gives the cause and remedy of each. */
export type ErrorCode =
  | 'ASYNC_REQUIRED'
  | 'CODE_REFUSED'
  | 'CONFIG_NOT_FOUND'
  | 'FETCH_FAILED'
  | 'FILE_NOT_FOUND'
  | 'INVALID_CONFIG'
  | 'INVALID_ENCODING'
  | 'INVALID_ENTRY'
  | 'INVALID_EXPORT'
  | 'INVALID_MARKER'
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'LIMIT_EXCEEDED'
  | 'LOAD_FAILED'
  | 'MISSING_DEPENDENCY'
  | 'MISSING_REQUIRED'
  | 'MODULE_NOT_FOUND'
  | 'NOT_EXPORTED'
  | 'PRESET_CYCLE'
  | 'PROMPT_CANCELLED'
  | 'READ_FAILED'
  | 'SYNTAX_ERROR'
  | 'UNSAFE_INTEGER'
  | 'UNSUPPORTED_FORMAT'
  | 'UPDATE_REFUSED'
  | 'VALIDATION_FAILED'
  | 'WATCH_FAILED'
  | 'WRITE_FAILED';

/** One value that the schema refused, or one required value that is missing. */
export interface Issue {
  path: Path;
  message: string;
  /** Where the value came from; absent when nothing set it. */
  origin?: Origin;
}

/** What is known about where an error arose. */
export interface ErrorDetails extends Partial<Position> {
  filepath?: string;
  path?: Path;
  chain?: readonly string[];
  issues?: readonly Issue[];
  cause?: unknown;
}

/** Everything that a message is made of. Kept apart from the error, as `text` may hold secrets. */
export interface ErrorParts extends ErrorDetails {
  reason: string;
  /** The whole file, for the code frame. */
  text?: string;
  /** The column of the caret, where `text` is not as it was written. */
  caret?: number;
  /** How `reason` quotes the value at `path`. */
  shown?: string;
  /** The config and the presets that led here, one line each. */
  trail?: readonly string[];
  /** `reason` is from a parser of data, which puts what it takes from the text in quotes. */
  isFromData?: true;
  /** For each of `issues`, the lines of advice that `reason` has below it. */
  remedies?: readonly string[];
  /** It is about a pattern that would take too long, in any program. */
  isPattern?: true;
  /** The lines that ex-config adds to the same error, each after a line break. */
  context?: string;
}

const partsByError = new WeakMap<object, ErrorParts>();

/** Every error that presetry itself raises. */
export class ConfigError extends Error {
  /** A stable name for what went wrong. */
  readonly code: ErrorCode;
  /** The file, or URL, at fault. */
  declare readonly filepath?: string;
  /** Counts from 1. */
  declare readonly line?: number;
  /** Counts from 1. */
  declare readonly column?: number;
  /** The key at fault. */
  declare readonly path?: Path;
  /** The presets that led here, as they were written, outermost first. */
  declare readonly chain?: readonly string[];
  /** Every bad value, for `VALIDATION_FAILED` and `MISSING_REQUIRED`. */
  declare readonly issues?: readonly Issue[];

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    rewrite(this, { ...details, reason: message });
  }

  static {
    this.prototype.name = 'ConfigError';
    // A tool's minifier may shorten the class's name, which shows when an error is printed.
    Object.defineProperty(this, 'name', { value: 'ConfigError' });
  }
}

/** Throws a `ConfigError`. */
export function fail(code: ErrorCode, reason: string, parts: Partial<ErrorParts> = {}): never {
  throw new ConfigError(code, reason, parts);
}

export function partsOf(error: unknown): ErrorParts | undefined {
  return isObject(error) ? partsByError.get(error) : undefined;
}

/** Gives `error` the fields and message that `parts` make. */
export function rewrite(error: Error, parts: ErrorParts): void {
  const { reason, text, trail, filepath, line, column, path, chain, issues, cause } = parts;
  partsByError.set(error, parts);
  Object.assign(error, withoutUndefined({ filepath, line, column, path, chain, issues }));
  if (cause === undefined) delete error.cause;
  else Object.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });

  const place = formatPlace(parts);
  const sections = [place ? `${place}: ${reason}` : reason];
  if (text !== undefined && line !== undefined)
    sections.push(frames.codeFrame(text, line, parts.caret ?? column));
  if (trail?.length) sections.push(`Reached through:\n  ${trail.join('\n  → ')}`);

  // The stack repeats the message, and V8 may write it only now, so read it first.
  const { stack, message } = error;
  error.message = sections.join('\n\n') + (parts.context ?? '');
  error.stack = stack?.replace(`: ${message}`, () => `: ${error.message}`);
}

/** Adds what an outer step knows to one of our errors. A file that it names already stays. */
export function withDetails(error: unknown, details: Partial<ErrorParts>): unknown {
  const parts = partsOf(error);
  if (parts) {
    const outer = parts.filepath
      ? { chain: details.chain, trail: details.trail, context: details.context }
      : details;
    rewrite(error as Error, { ...outer, ...withoutUndefined(parts) });
  }
  return error;
}

/** `file:line:column`, or as much of it as is known. */
export function formatPlace({ filepath, line, column }: ErrorDetails): string {
  return filepath ? [filepath, line, column].filter((part) => part !== undefined).join(':') : '';
}

export function messageOf(error: unknown): string {
  if (!isObject(error)) return String(error);
  return typeof error.message === 'string' ? error.message : 'an object was thrown';
}

export function codeOf(error: unknown): unknown {
  return getOwn(error, 'code');
}
