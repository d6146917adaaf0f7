import { fail } from './errors';
import { positionAt } from './scan';
import { normalize } from './scan';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

export interface Decoded {
  /** Without a byte-order mark, and with `\n` for every line end. */
  text: string;
  /** Exactly what the bytes say, mark and line ends included. */
  raw: string;
  encoding: Encoding;
}

/** A config starts with ASCII, so UTF-16 without a mark shows as a zero in its first two bytes. */
function detectEncoding([first, second]: Buffer): Encoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

export function decode(bytes: Buffer): Decoded {
  const encoding = detectEncoding(bytes);
  const raw =
    encoding === 'utf-8'
      ? bytes.toString()
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const text = normalize(raw);

  // U+FFFD is what a bad byte decodes to, but a file may also hold that character on purpose.
  const isDamaged = raw.includes('\uFFFD') && !encode(raw, encoding).equals(bytes);
  const bad = text.indexOf(isDamaged ? '\uFFFD' : '\0');
  if (bad !== -1) {
    const reason = `These bytes are not valid ${encoding.toUpperCase()} text. Save the file as UTF-8.`;
    fail('INVALID_ENCODING', reason, positionAt(text, bad));
  }
  return { text, raw, encoding };
}

export function encode(raw: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(raw);
  const bytes = Buffer.from(raw, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
