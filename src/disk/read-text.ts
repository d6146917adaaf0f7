import { readFileSync, statSync } from 'node:fs';
import { codeOf, fail, messageOf, partsOf, withDetails } from '../core/errors';
import { onDemand } from '../core/lazy';
import { exceeded, MAX_BYTES } from '../core/limits';
import { normalize } from '../core/scan';
import defer * as decoding from './decode';
import type { Decoded, MeaningOf } from './decode';
import { draft } from './draft';
import { noteContent } from './files';

export const decodeText = onDemand(() => decoding.decode);

/** Reads and decodes a regular file. Both APIs read synchronously: for small files it is faster. */
export function readText(filepath: string, meaningOf?: MeaningOf): Decoded {
  const text = draft.current?.textOf(filepath);
  if (text !== undefined) return { text, raw: text, encoding: 'utf-8' };
  noteContent(filepath);
  try {
    const stats = statSync(filepath);
    if (!stats.isFile()) {
      const what = stats.isDirectory() ? 'a folder' : 'a pipe, socket or device';
      fail('READ_FAILED', `Cannot read it: it is ${what}, not a file.`);
    }
    if (stats.size > MAX_BYTES) exceeded('bytes');
    // Node's own UTF-8 read is the quick way. Bytes that are anything else leave a trace in it.
    const raw = readFileSync(filepath, 'utf8');
    const isClean = !raw.includes('\uFFFD') && !raw.includes('\0');
    return isClean
      ? { text: normalize(raw), raw, encoding: 'utf-8' }
      : decodeText(readFileSync(filepath), meaningOf);
  } catch (cause) {
    if (partsOf(cause)) throw withDetails(cause, { filepath });
    if (codeOf(cause) === 'ENOENT' || codeOf(cause) === 'ENOTDIR') {
      fail('FILE_NOT_FOUND', 'The file does not exist.', { filepath, cause });
    }
    fail('READ_FAILED', `Cannot read the file: ${messageOf(cause)}`, { filepath, cause });
  }
}
