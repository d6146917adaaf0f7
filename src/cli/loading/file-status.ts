// Whether the tool takes up a file. The installed tool has the last word, and our reading says why.
import { messageOf, partsOf } from '../../core/errors';
import type { FileStatus, Result } from '../../tools/tool';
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
    const ask = own?.status === 'unmatched' ? undefined : installed?.statusOf?.bind(installed);
    return ask ? await asTheTool(open, () => ask(file)) : (own ?? { status: 'taken' });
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
