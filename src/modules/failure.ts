import { fileURLToPath } from 'node:url';
import { codeOf, fail, messageOf, partsOf } from '../core/errors';
import { isInPackage } from '../core/layer';
import { isObject, type PlainObject } from '../core/values';
import { isFile } from '../disk/files';
import defer * as tree from '../formats/code/tree';
import { refuseLeftovers } from '../formats/leftovers';
import { readCode } from './source';

/** The files and lines of a stack, innermost first. */
export function framesOf(error: unknown): { filepath: string; line: number }[] {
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

/** Whether `require` failed because an `import()` of the same module was under way. */
export function metAnImport(error: unknown): boolean {
  return /^ERR_(?:INTERNAL_ASSERTION|REQUIRE_ESM_RACE_CONDITION|VM_MODULE_LINK_FAILURE)$/.test(
    String(codeOf(error)),
  );
}

const MODULE_SYNTAX =
  /token 'export'|import statement outside|'import\.meta' outside|await is only valid/;

/** For the syntax of an ES module in a CommonJS file, whose place Node puts at the top of the stack. */
function refuseModuleSyntax(cause: PlainObject, loaded: string): void {
  const [, filepath = '', line] = /^(.+):(\d+)\n/.exec(String(cause.stack)) ?? [];
  if (!MODULE_SYNTAX.test(messageOf(cause)) || !isFile(filepath)) return;
  const { text } = readCode(filepath);
  // An `await` in a function that is not async is a mistake in any kind of file.
  tree.parseCode(filepath, text, '.mjs');
  const trail = filepath === loaded ? '' : ` (imported by ${loaded})`;
  const reason = `The file${trail} is CommonJS, and this line needs an ES module. End its name in .mjs, or write require and module.exports.`;
  fail('LOAD_FAILED', reason, { filepath, line: Number(line), text, cause });
}

/** Throws the error that says why running the file at `filepath` failed, and on which line. */
export function reportFailure(cause: unknown, filepath: string, text: string): never {
  // Our own errors say it already, unless the file's code is what got one.
  const frames = framesOf(cause);
  let frame = frames.find((other) => other.filepath === filepath);
  if (partsOf(cause) && (!frame || codeOf(cause) === 'ASYNC_REQUIRED')) throw cause;

  // Node gives no position for a syntax error in an ES module, so the parser is asked.
  if (isObject(cause) && cause.name === 'SyntaxError' && !frame) {
    refuseModuleSyntax(cause, filepath);
    tree.parseCode(filepath, text);
  }
  // To JavaScript, a Markdown fence is a call of an empty string.
  if (text.trimStart().startsWith('```')) refuseLeftovers(text, { filepath });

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
  // The linker reads an import from an object of its own, which is of no interest to the author.
  const why = messageOf(cause).replace(/__imports\.([^(]+)\(\.\.\.\)/g, '$1');
  fail('LOAD_FAILED', `The file${trail} threw while it loaded: ${why}`, {
    ...place,
    cause,
  });
}
