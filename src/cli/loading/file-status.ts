// Whether the tool takes up a file. The installed tool has the last word, and our reading says why.
import { messageOf, partsOf } from '../../core/errors';
import type { FileStatus, Result, Settings } from '../../tools/tool';
import { asTheTool, type OpenTool } from './open-tool';

/** It does not say why, which takes time. `ours` is absent where our own reading failed. */
export async function quickStatusOf(
  open: OpenTool,
  file: string,
  ours: Result | undefined,
): Promise<FileStatus> {
  const { reader, installed } = open;
  try {
    const own = ours && !installed?.picksFiles ? await reader.statusOf(file, ours) : undefined;
    if (own?.status === 'unmatched' || !installed?.statusOf) return own ?? { status: 'taken' };
    const config = (ours?.config ?? {}) as Settings;
    const theirs = await asTheTool(open, async () => await installed.statusOf?.(file, config));
    return { status: 'taken', isOnlyIfNamed: own?.isOnlyIfNamed, ...theirs };
  } catch (error) {
    if (partsOf(error)?.isPattern) throw error;
    // It refuses the config, and will again when it is asked about the group.
    return { status: 'taken', group: messageOf(error).replaceAll(file, '') };
  }
}

export async function statusOf(open: OpenTool, file: string, ours: Result): Promise<FileStatus> {
  const theirs = await quickStatusOf(open, file, ours);
  const { status, by } =
    theirs.status === 'taken' ? theirs : await open.reader.statusOf(file, ours);
  if (!by) return status === 'taken' ? theirs : { status };
  // A pattern of the option `ignore` does not know which line brought its preset in.
  const key = (await open.reader.optionsFor(file)).ignore?.key;
  const origins = key ? ours.explain(key).origins : [];
  const usedAt = by.usedAt ?? origins.findLast((it) => it.filepath === by.filepath)?.usedAt;
  return { status, by: { ...by, usedAt } };
}
