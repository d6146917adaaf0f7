// Text as it is shown to a person.
import { isAbsolute, relative, sep } from 'node:path';
import { checkArgument } from '../core/check-option';
import { formatPlace } from '../core/errors';
import type { Warning } from './warnings/check';

/** Keeps a config from moving the cursor, or reversing the text, on the reader's terminal. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same for text of several lines, whose tabs align a code frame. */
export function escapeLines(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeControls);
}

export function shortPath(path: string): string {
  return isAbsolute(path) ? relative('', path) || '.' : path;
}

/** `text` with the paths inside the working folder made relative. */
export function shortPaths(text: string): string {
  const start = (process.cwd() + sep).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.replace(new RegExp(`(?<=^|[\\s("'])${start}`, 'g'), '');
}

export function formatWarning(warning: Omit<Warning, 'code'> & { code: string }): string {
  checkArgument('formatWarning(warning)', warning, 'an object');
  const { code, message, filepath } = warning;
  const place = formatPlace({ ...warning, filepath: filepath && shortPath(filepath) });
  return escapeControls(`warning ${place && `${place}: `}${shortPaths(message)} (${code})`);
}
