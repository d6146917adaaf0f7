import type { Result } from '../../tools/tool';
import type { Call } from './command';

/** The error for a key that has no value. A section for other files may give it one. */
export async function notSet(
  key: string,
  path: string,
  result: Result,
  call: Call,
): Promise<Error> {
  const all = await call.loadAllSections(result);
  if (all?.explain(path).value === undefined) return new Error(`"${key}" is not set.`);
  const { givenFile } = call.reader;
  return new Error(
    givenFile
      ? `"${key}" is not set for ${givenFile}, only for other files.`
      : `"${key}" is set only for some files. Give --file to ask about one.`,
  );
}
