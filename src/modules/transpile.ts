import { createJiti } from './create-jiti';
import { messageOf } from '../core/errors';
import type { Position } from '../core/origin';
import { isObject } from '../core/values';

export { createJiti };

/** Returns a function that transpiles and runs `text`; only with `async` may it use top-level await. */
export function transpiler(
  filepath: string,
  ext: string,
  text: string,
): (async: boolean) => unknown {
  const instance = createJiti(filepath);
  return (async) => {
    try {
      return instance.evalModule(text, { filename: filepath, ext, async, forceTranspile: true });
    } catch (error) {
      delete instance.cache[filepath];
      throw error;
    }
  };
}

interface ParseProblem extends Position {
  filepath: string;
  why: string;
}

/** Where a file fails to parse, if that is what `error`, from loading `filepath`, is about. */
export function findSyntaxError(
  error: unknown,
  filepath: string,
  text: string,
): ParseProblem | undefined {
  const toProblem = (why: string, file: string, line: unknown, column: unknown) => ({
    why: why.trim().replace(/\.$/, ''),
    filepath: file,
    line: Number(line),
    column: Number(column) + 1,
  });
  const [, why, file, line, column] =
    /^ParseError: ([^]*)\n (.*):(\d+):(\d+)$/.exec(messageOf(error)) ?? [];
  if (why !== undefined && file !== undefined) return toProblem(why, file, line, column);
  if (!isObject(error) || error.name !== 'SyntaxError') return undefined;

  // Node gives no position for an ES module, so Babel is asked.
  const code = createJiti(filepath).transform({
    source: text,
    filename: filepath,
    ts: /ts$/i.test(filepath),
  });
  const report = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)?.[1];
  if (report === undefined) return undefined;
  const found = JSON.parse(report) as Position & { message: string };
  return toProblem(found.message, filepath, found.line, found.column);
}
