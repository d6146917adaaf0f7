import { readFileSync } from 'node:fs';
import { codeOf, withDetails } from '../core/errors';
import { normalize } from '../core/scan';
import type { Task } from '../core/task';
import { parseDocument, type Document } from '../formats/document';
import { json } from '../formats/json';
import { onlyKey } from '../formats/json/one-key';

const isDamaged = (error: unknown) =>
  /SYNTAX_ERROR|UNSAFE_INTEGER|INVALID_ENCODING|LIMIT_EXCEEDED/.test(String(codeOf(error)));

/** Reading a package.json gave `error`. Gives as much of it as the tool needs, or else throws that. */
export function* rescuePackage(filepath: string, keys: string[], error: unknown): Task<Document> {
  const code = String(codeOf(error));
  if (!isDamaged(error)) throw error;
  const own = onlyKey(normalize(readFileSync(filepath, 'utf8')), keys);
  if (own === undefined) return { value: {} };
  // A file that holds the key has to be JSON, but other keys' numbers and bytes are not ours to judge.
  if (code === 'SYNTAX_ERROR' || code === 'LIMIT_EXCEEDED' || own.includes('\uFFFD')) throw error;
  try {
    return yield* parseDocument(own, json, filepath);
  } catch (inner) {
    throw withDetails(inner, { filepath });
  }
}

/** The same where `select` would pick the config: only a file that mentions the tool can hold one. */
export function passOverIfForeign(filepath: string, keys: string[], error: unknown): undefined {
  const text = isDamaged(error) && readFileSync(filepath, 'utf8');
  if (text === false || keys.some((key) => text.includes(`"${key}"`))) throw error;
  return undefined;
}
