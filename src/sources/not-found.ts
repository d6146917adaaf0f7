import { dirname } from 'node:path';
import { fail } from '../core/errors';

/** Throws the error of a search that had to find a config, and went from `start` up to `last`. */
export function refuse(
  fileName: string,
  places: readonly string[] | undefined,
  start: string,
  last: string,
): never {
  const tried =
    places?.join(', ') ??
    `.${fileName}rc, .${fileName}rc.<ext>, ${fileName}.config.<ext> or a key in package.json`;
  const range = `from ${start} up to ${last === dirname(last) ? 'the root' : last}`;
  fail('CONFIG_NOT_FOUND', `No config found ${range}. Looked for ${tried}.`);
}
