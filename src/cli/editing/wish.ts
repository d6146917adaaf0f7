// What `set` or `unset` is asked to do, and the files that it bears on.
import { isArray } from '../../core/values';
import type { Origin, Path } from '../../index';
import type { Load } from '../../load/plan';
import type { Result } from '../../tools/tool';
import { listOf } from '../../tools/values';
import { isSpeltAlike } from '../loading/corrections';
import { Reader } from '../loading/reader';
import { withoutHooks } from '../showing/parts';
import type { OwnFile } from './own-file';

export interface Wish {
  reader: Reader;
  load: Load;
  own: OwnFile;
  /** The keys that lead into a section, where the user has named one. */
  way: Path;
  /** The key in the config. */
  path: Path;
  /** Absent for `unset`. */
  value: unknown;
  /** That of `--for`. */
  pattern: string | undefined;
}

/** The severity, if the value is that of a rule and has no options. */
export function severityIn({ reader: { tool }, path, value }: Wish): unknown {
  const isRule = tool.rules?.startsWithSeverity && path.length === 2 && path[0] === tool.prefix;
  return isRule && listOf(value).length === 1 ? listOf(value)[0] : undefined;
}

export const hasOptions = (rule: unknown) => isArray(rule) && rule.length > 1;

/** Whether the user has written it in the file that is edited. */
export const isOwnLine = ({ own }: Wish, { filepath, line, computed }: Origin) =>
  filepath === own.filepath && line !== undefined && !computed;

export const layersAt = (result: Result | undefined, path: Path) =>
  withoutHooks(result?.explain(path).origins ?? []);

/** Whether a line gives what is wished for. A severity alone leaves the options to others. */
export function gives(wish: Wish, origin: Origin | undefined): boolean {
  const { reader, path, value } = wish;
  const severity = severityIn(wish);
  if (!origin) return false;
  if (severity !== undefined)
    return isSpeltAlike(reader.tool, path, [listOf(origin.value)[0]], [severity]);
  return isSpeltAlike(reader.tool, path, origin.value, value);
}
