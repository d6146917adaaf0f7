import { fileURLToPath } from 'node:url';
import { codeOf, fail, messageOf, partsOf } from '../core/errors';
import { isFile, isInPackage } from '../core/files';
import { readCode } from './source';
import { isObject } from '../core/values';

/** The files and lines of a stack, innermost first. */
function framesOf(error: unknown): { filepath: string; line: number }[] {
  const stack = isObject(error) && typeof error.stack === 'string' ? error.stack : '';
  return [
    ...stack.matchAll(
      /^ {4}at (?:async )?(?:(file:\S+|(?:[a-z]:)?[/\\].*)|.*? \((.*)):(\d+):\d+\)?$/gim,
    ),
  ].map(([, bare, named, line]) => {
    const place = bare ?? named ?? '';
    return {
      filepath: place.startsWith('file:') ? fileURLToPath(place) : place,
      line: Number(line),
    };
  });
}

/** Throws the error that says why running the file at `filepath` failed, and on which line. */
export function reportFailure(cause: unknown, filepath: string, text: string): never {
  // Our own errors say it already, unless the file's code is what got one.
  const frames = framesOf(cause);
  let frame = frames.find((other) => other.filepath === filepath);
  if (partsOf(cause) && (!frame || codeOf(cause) === 'ASYNC_REQUIRED')) throw cause;

  // Node gives no position for a syntax error in an ES module, so the parser is asked.
  if (isObject(cause) && cause.name === 'SyntaxError' && !frame) {
    (require('./parse') as typeof import('./parse')).parseCode(filepath, text);
  }

  const [innermost] = frames;
  const isOfProject =
    innermost && !isInPackage(innermost.filepath) && /\.\w+$/.test(innermost.filepath);
  const isOurs = typeof __dirname === 'string' && innermost?.filepath.startsWith(__dirname);
  if (!frame && isOfProject && !isOurs && isFile(innermost.filepath)) frame = innermost;
  const place = frame && {
    ...frame,
    text: frame.filepath === filepath ? text : readCode(frame.filepath).text,
  };
  const trail = frame && frame.filepath !== filepath ? ` (imported by ${filepath})` : '';
  fail('LOAD_FAILED', `The file${trail} threw while it loaded: ${messageOf(cause)}`, {
    ...place,
    cause,
  });
}
