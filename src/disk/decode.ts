import { isUtf8 } from 'node:buffer';
import { fail } from '../core/errors';
import { normalize, positionAt } from '../core/scan';
import { isEqual } from '../core/values';

/** `mixed` is UTF-8 with bytes of another code page in its comments. */
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'mixed';

/** Parses a text. Bytes that make no difference to what it gives are in comments. */
export type MeaningOf = (text: string) => unknown;

/** Each byte that is no UTF-8 stands as a character for private use, so that it can be written back. */
const FOREIGN = /[\uf780-\uf7ff]/g;
const FOREIGN_BASE = 0xf700;

function decodeMixed(bytes: Buffer): string {
  const sequence =
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  return bytes.toString('latin1').replace(sequence, (found) => {
    const own = Buffer.from(found, 'latin1');
    return isUtf8(own)
      ? own.toString()
      : String.fromCharCode(...[...own].map((byte) => FOREIGN_BASE + byte));
  });
}

/** The offset of the first foreign byte that is not in a comment, or -1. */
function firstThatMatters(text: string, meaningOf: MeaningOf): number {
  const offsets = [...text.matchAll(FOREIGN)].map(({ index }) => index);
  const meaningWith = (count: number) =>
    meaningOf(
      text.replace(FOREIGN, (_, at: number) => (at < (offsets[count] ?? Infinity) ? 'A' : 'B')),
    );
  try {
    const plain = meaningWith(0);
    let [harmless, harmful] = [0, offsets.length];
    if (isEqual(plain, meaningWith(harmful))) return -1;
    while (harmful - harmless > 1) {
      const middle = (harmless + harmful) >> 1;
      if (isEqual(plain, meaningWith(middle))) harmless = middle;
      else harmful = middle;
    }
    return offsets[harmless] ?? 0;
  } catch {
    return offsets[0] ?? 0;
  }
}

export interface Decoded {
  /** Without a byte-order mark, and with `\n` for every line end. */
  text: string;
  /** Exactly what the bytes say, mark and line ends included. */
  raw: string;
  encoding: Encoding;
}

/** A config starts with ASCII, so UTF-16 without a mark shows as a zero in its first two bytes. */
function detectEncoding([first, second]: Buffer): Exclude<Encoding, 'mixed'> {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

export function decode(bytes: Buffer, meaningOf?: MeaningOf): Decoded {
  const encoding = detectEncoding(bytes);
  const raw =
    encoding === 'utf-8'
      ? bytes.toString()
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  let text = normalize(raw);

  // U+FFFD is what a bad byte decodes to, but a file may also hold that character on purpose.
  const isDamaged = raw.includes('\uFFFD') && !encode(raw, encoding).equals(bytes);
  let bad = text.indexOf(isDamaged ? '\uFFFD' : '\0');
  if (
    isDamaged &&
    encoding === 'utf-8' &&
    meaningOf &&
    !raw.includes('\0') &&
    raw.search(FOREIGN) === -1
  ) {
    const mixed = decodeMixed(bytes);
    bad = firstThatMatters((text = normalize(mixed)), meaningOf);
    if (bad === -1) return { text, raw: mixed, encoding: 'mixed' };
  }
  if (bad !== -1) {
    const reason = `These bytes are not valid ${encoding.toUpperCase()} text. Save the file as UTF-8.`;
    fail('INVALID_ENCODING', reason, positionAt(text, bad));
  }
  return { text, raw, encoding };
}

export function encode(raw: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(raw);
  if (encoding === 'mixed') {
    const pieces = raw.split(/([\uf780-\uf7ff])/);
    return Buffer.concat(
      pieces.map((piece, at) =>
        Buffer.from(at % 2 ? [piece.charCodeAt(0) - FOREIGN_BASE] : Buffer.from(piece)),
      ),
    );
  }
  const bytes = Buffer.from(raw, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
