// The parts of a message that are not quoted from a config, though a word of the config may occur in them.
import { existsSync } from 'node:fs';

/** The path of a file of code or config, perhaps with a line. */
const FILE = /((?:\b[a-z]:)?[/\\][^\s"'():]+\.(?:[cm]?[jt]sx?|json[c5]?|ya?ml|toml|ini))\b/i;

/** `message` with `hide` applied to all but the paths of files. A path that is itself a secret is no exception. */
export function besidePaths(
  message: string,
  hide: (text: string) => string,
  isSecret: (path: string) => boolean,
): string {
  const isFile = (piece: string, index: number) =>
    index % 2 === 1 && existsSync(piece) && !isSecret(piece);
  let [shown, waiting] = ['', ''];
  for (const [index, piece] of message.split(FILE).entries()) {
    if (isFile(piece, index)) [shown, waiting] = [shown + hide(waiting) + piece, ''];
    else waiting += piece;
  }
  return shown + hide(waiting);
}

/** What a parser of data quotes: between quotes or angle brackets, or after a second colon. */
const QUOTED = /["'`<][^]*["'`>]|(?<=^[^:]*:[^:]*:)[^]*/g;

/** The same for the message of a parser of data, whose other words are its own. */
export const insideQuotes = (message: string, hide: (text: string) => string) =>
  message.replace(QUOTED, hide);
