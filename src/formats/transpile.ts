import { lstatSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { jiti, os } from '../core/dependencies';
import { messageOf } from '../core/errors';
import type { Position } from '../core/origin';
import { isObject } from '../core/values';

/** jiti's own fallback is a folder shared by all users, where one could plant code for another. */
function privateCache(): string | false {
  const user = process.getuid?.();
  const folder = join(os().tmpdir(), `presetry-${user ?? 'cache'}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    const isOurs = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isOurs && folder;
  } catch {
    return false;
  }
}

/** Returns a function that transpiles and runs `text`; only with `async` may it use top-level await. */
export function transpiler(
  filepath: string,
  ext: string,
  text: string,
): (async: boolean) => unknown {
  const options = { fsCache: privateCache(), interopDefault: false, debug: false };
  const instance = jiti().createJiti(filepath, options);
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
    const instance = jiti().createJiti(filepath, { fsCache: false, debug: false });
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
