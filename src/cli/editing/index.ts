// Finds the edit that gives what is wished for, and that the tool accepts. Nothing is written here.
import { fail } from '../../core/errors';
import { formatPath } from '../../core/paths';
import { isEqual } from '../../core/values';
import { isFile } from '../../disk/files';
import type { Origin } from '../../index';
import { listOf } from '../../tools/values';
import { showMatch } from '../showing/patterns';
import { placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { consentFor, type Review } from './consent';
import { editsInData } from './in-data';
import { ListInCode } from './list-in-code';
import type { Edit } from './own-file';
import { everySectionOf, Samples, type Seen } from './samples';
import { gives, isOwnLine, layersAt, type Wish } from './wish';

export interface Accepted {
  edit: Edit;
  review: Review;
  /** The lines that still give some files another value, each as a sentence. */
  exceptions: string[];
}

async function* editsFor(wish: Wish, samples: Samples, before: Seen[]): AsyncGenerator<Edit> {
  const { reader, own, way } = wish;
  // Without presets, a config in code is a list of sections.
  const { presets } = wish.load.options;
  const mayBeList =
    !reader.tool.hasOurConventions && presets === false && way.length === 0 && isFile(own.filepath);
  const all = mayBeList ? await everySectionOf(reader) : undefined;
  yield* all
    ? new ListInCode(wish, samples, all, before).edits()
    : editsInData(wish, samples, before);
}

async function exceptionsTo(wish: Wish, samples: Samples, edit: Edit): Promise<string[]> {
  const { path, value, way, pattern } = wish;
  if (way.length > 0 || pattern) return [];
  const seen = await samples.seenWith(edit.isChanged ? edit.raw : undefined);
  const lines = seen
    .slice(1)
    .flatMap(({ result, isIgnored }) => (isIgnored ? [] : (layersAt(result, path).at(-1) ?? [])));
  const isOther = (it: Origin) => (value === undefined ? isOwnLine(wish, it) : !gives(wish, it));
  const sentences = lines
    .filter(
      (it) =>
        it.files !== undefined && isOther(it) && (edit.files === undefined || isOwnLine(wish, it)),
    )
    .filter((it) => !isEqual(listOf(it.files), listOf(edit.files)))
    .map(
      (it) =>
        `For ${showMatch(it.files, undefined)} it is still ${toLine(it.value, 60)}, from ${placeOf(it)}.`,
    );
  return [...new Set(sentences)];
}

/** `given` is an edit that has been worked out already. */
export async function acceptedEdit(wish: Wish, given?: Edit): Promise<Accepted> {
  const { reader, own, path, pattern } = wish;
  const samples = await Samples.of(reader, own.filepath, wish.path, pattern);
  const consent = await consentFor(wish, samples);
  let refusal: unknown;
  for await (const edit of given
    ? [given]
    : editsFor(wish, samples, await samples.seenWith(undefined))) {
    try {
      return {
        edit,
        review: await consent(edit),
        exceptions: await exceptionsTo(wish, samples, edit),
      };
    } catch (error) {
      refusal ??= error;
    }
  }
  if (refusal) throw refusal as Error;
  const reason = `Cannot change "${formatPath(path)}": no way of writing it into this file gave that value and left the rest alone. Edit the file by hand.`;
  fail('UPDATE_REFUSED', reason, { filepath: own.filepath, path });
}
