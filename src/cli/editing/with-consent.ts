// After an edit, the installed tool is asked. If it refuses the result, the file is put back.
import { readFileSync, rmSync } from 'node:fs';
import { fail } from '../../core/errors';
import { startsWith } from '../../core/paths';
import { isFile } from '../../disk/files';
import { writeFile } from '../../edit/write-file';
import type { Path } from '../../index';
import { runAgain } from '../loading/again';
import type { Reader } from '../loading/reader';
import type { Problem } from '../showing/problems';

interface Verdict {
  errors: Pick<Problem, 'message' | 'path'>[];
  warnings: Problem[];
}

/** The tool has to run the config anew, so it is asked in a new process. */
async function verdictNow({ name, flags }: Reader): Promise<Verdict> {
  const { json, stderr } = await runAgain(['check', name], flags);
  const message = /"message": (".*")/.exec(stderr)?.[1];
  return (
    (json as Verdict | undefined) ?? {
      errors: [{ message: message ? String(JSON.parse(message)) : stderr }],
      warnings: [],
    }
  );
}

/** Makes `edit` to the file. Gives what the tool still finds wrong, none of which is new. */
export async function withConsent(
  reader: Reader,
  filepath: string,
  path: Path,
  edit: () => Promise<void>,
): Promise<Verdict> {
  const before = isFile(filepath) ? readFileSync(filepath) : undefined;
  await edit();
  const verdict = await verdictNow(reader);
  if (verdict.errors.length === 0 || !isFile(filepath)) return verdict;

  const edited = readFileSync(filepath);
  if (before) writeFile(filepath, before);
  else rmSync(filepath);
  // A config with several faults is mended one at a time, and a tool may tell only of the first.
  const known = (await verdictNow(reader)).errors.map(({ message }) => message);
  const isAtKey = (at: Path | undefined) =>
    at !== undefined && (startsWith(at, path) || startsWith(path, at));
  const key = new RegExp(`['"]${String(path.at(-1)).replace(/\W/g, '\\$&')}['"]`);
  const [caused] = verdict.errors.filter(
    ({ message, path: at }) =>
      known.length === 0 || isAtKey(at) || (!known.includes(message) && key.test(message)),
  );
  if (caused) fail('VALIDATION_FAILED', `Nothing was written. ${caused.message}`, { path });
  writeFile(filepath, edited);
  return verdict;
}
