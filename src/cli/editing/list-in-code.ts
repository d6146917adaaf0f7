// `set` and `unset` for a config that is code and gives a list of sections, such as ESLint's flat one.
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { fail } from '../../core/errors';
import { formatPath, startsWith } from '../../core/paths';
import { normalize } from '../../core/scan';
import { isPlainObject } from '../../core/values';
import { readText } from '../../disk/read-text';
import { waysToAddLast } from '../../edit/last-entry';
import { changeMember } from '../../edit/member-at';
import { applySplices, type Splice } from '../../edit/splice';
import { layerIndexOf } from '../../explain/steps';
import { loadConfig, type Origin, type Path } from '../../index';
import { withDraft } from '../../modules/with-draft';
import type { Options, Tool } from '../../tools/tool';
import { isSpeltAlike } from '../loading/corrections';
import { madeUpNames } from '../loading/made-up-names';
import { everySection } from '../loading/sections';
import { withoutHooks } from '../showing/parts';
import { placeOf } from '../showing/show-origin';
import type { Edit } from './own-file';

const isForAll = ({ files }: Origin) => files === undefined;

/** Runs `step` as if the file had this text. */
const withText = <T>(filepath: string, raw: string, step: () => Promise<T>) =>
  withDraft(new Map([[filepath, normalize(raw)]]), step);

/** The config as it would be with this text, with every section applied. */
function tryText(options: Options, filepath: string, raw: string, path: Path) {
  return withText(filepath, raw, async () => {
    const result = await loadConfig(everySection(options));
    const origins = withoutHooks(result.explain(path).origins);
    const patterns = result.layers.flatMap(({ files }) =>
      files === undefined ? [] : String(files),
    );
    return { filepath, raw, result, origins, patterns };
  });
}

/**
 * Whether the last entry that sets the key does so for all files that have it. It may ignore others:
 * `antfu(…)`, for one, makes each entry ignore Markdown.
 */
async function hasLastWord(
  options: Options,
  { filepath, raw, result, origins }: Awaited<ReturnType<typeof tryText>>,
  path: Path,
): Promise<boolean> {
  const last = origins.at(-1);
  if (!last || !isForAll(last)) return false;
  const ignores: unknown = result.layers[layerIndexOf(last)]?.ignores;
  if (ignores === undefined) return true;
  const ignored = madeUpNames(ignores);
  if (ignored.length === 0) return false;

  const names = new Set([...ignored, ...origins.flatMap(({ files }) => madeUpNames(files))]);
  return await withText(filepath, raw, async () => {
    for (const name of names) {
      const forName = await loadConfig({ ...options, file: join(dirname(filepath), name) });
      const winner = withoutHooks(forName.explain(path).origins).at(-1);
      if (winner && placeOf(winner) !== placeOf(last)) return false;
    }
    return true;
  });
}

const positionOf = ({ line = 0, column = 0 }: Origin) => ({ line, column });

/** Gives `undefined` if the config does not load. */
export async function changeListInCode(
  tool: Tool,
  options: Options,
  filepath: string,
  path: Path,
  value: unknown,
): Promise<Edit | undefined> {
  const { text, raw, encoding } = readText(filepath);
  const before = await tryText(options, filepath, raw, path).catch(() => undefined);
  if (!before) return undefined;
  const isOwnLine = (it: Origin) =>
    isForAll(it) && it.filepath === filepath && it.line !== undefined && !it.computed;
  const change = (origin: Origin) => changeMember(filepath, text, positionOf(origin), value);

  function* ways(): Generator<Splice[], void, void> {
    const own = before?.origins.filter(isOwnLine) ?? [];
    if (value === undefined) return yield own.flatMap((it) => change(it) ?? []);
    const last = own.at(-1);
    const inPlace = last === before?.origins.at(-1) && last && change(last);
    if (inPlace) yield inPlace;
    yield* waysToAddLast(filepath, text, path, value);
  }

  for (const splices of ways()) {
    if (splices.length === 0) return { raw, encoding, isChanged: false, value };
    const edited = applySplices(raw, splices);
    const after = await tryText(options, filepath, edited, path).catch(() => undefined);
    if (!after) continue;
    const isAlone = after.result
      .diff(before.result)
      .every(
        (it) =>
          startsWith(it.path, path) ||
          startsWith(path, it.path) ||
          isSpeltAlike(tool, it.path, it.before, it.after),
      );
    if (!isAlone || !isDeepStrictEqual(after.patterns, before.patterns)) continue;
    if (value !== undefined) {
      const hasValue =
        isPlainObject(value) || isDeepStrictEqual(after.origins.at(-1)?.value, value);
      if (!hasValue || !(await hasLastWord(options, after, path).catch(() => false))) continue;
    }
    const hadKey = before.origins.some(isOwnLine);
    return { raw: edited, encoding, isChanged: edited !== raw, hadKey, value };
  }
  const reason = `Cannot change "${formatPath(path)}": no way of writing it into this file gave that value and left the rest alone. Edit the file by hand.`;
  fail('UPDATE_REFUSED', reason, { filepath, path });
}
