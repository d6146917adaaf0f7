import { createJiti } from '../core/create-jiti';
import { messageOf } from '../core/errors';
import type { Position } from '../core/origin';
import { isObject } from '../core/values';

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

/**
 * Where `text` fails to parse, if that is what `error` is about. Node gives no position for an ES
 * module, so Babel is asked. A syntax error in a file that this one imports is not found here.
 */
export function findSyntaxError(
  error: unknown,
  filepath: string,
  text: string,
): (Position & { why: string }) | undefined {
  const isSyntaxError = isObject(error) && error.name === 'SyntaxError';
  if (!isSyntaxError && !messageOf(error).startsWith('ParseError')) return undefined;
  try {
    const instance = createJiti(filepath);
    const code = instance.transform({
      source: text,
      filename: filepath,
      ts: /ts$/i.test(filepath),
    });
    const report = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)?.[1];
    if (report === undefined) return undefined;
    const { line, column, message } = JSON.parse(report) as Position & { message: string };
    return { line, column: column + 1, why: message.trim().replace(/\.$/, '') };
  } catch {
    return undefined;
  }
}
