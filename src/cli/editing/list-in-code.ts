// `set` and `unset` for a config that is code and gives a list of sections, such as ESLint's flat one.
import { isDeepStrictEqual } from 'node:util';
import { loadConfig, type Origin, type Path } from '../../index';
import {
  applySplices,
  changeMember,
  encode,
  fail,
  formatPath,
  isPlainObject,
  layerIndexOf,
  normalize,
  readText,
  type Splice,
  startsWith,
  waysToAddLast,
  withDraft,
  writeFile,
} from '../../inner';
import type { Call, Options } from '../commands/command';
import { isSpeltAlike } from '../loading/corrections';
import { everySection } from '../loading/sections';

/** The config as it would be with this text, with every section applied. */
function tryText(options: Options, filepath: string, raw: string, path: Path) {
  return withDraft(new Map([[filepath, normalize(raw)]]), async () => {
    const result = await loadConfig(everySection(options));
    const origins = result.explain(path).origins.filter(({ source }) => source !== 'hook');
    const isForAll = (it: Origin) =>
      it.files === undefined && result.layers[layerIndexOf(it)]?.ignores === undefined;
    const isOwnLine = (it: Origin) =>
      isForAll(it) && it.filepath === filepath && it.line !== undefined && !it.computed;
    const patterns = result.layers.flatMap(({ files }) =>
      files === undefined ? [] : String(files),
    );
    return { result, origins, isForAll, isOwnLine, patterns };
  });
}

const positionOf = ({ line = 0, column = 0 }: Origin) => ({ line, column });

/** Gives whether the file had the key. It gives `undefined`, and does nothing, if the config does not load. */
export async function changeListInCode(
  { options, tool }: Call,
  filepath: string,
  path: Path,
  value: unknown,
): Promise<boolean | undefined> {
  const { text, raw, encoding } = readText(filepath);
  const before = await tryText(options, filepath, raw, path).catch(() => undefined);
  if (!before) return undefined;
  const change = (origin: Origin) => changeMember(filepath, text, positionOf(origin), value);

  function* ways(): Generator<Splice[], void, void> {
    const own = before?.origins.filter(before.isOwnLine) ?? [];
    if (value === undefined) return yield own.flatMap((it) => change(it) ?? []);
    const last = own.at(-1);
    const inPlace = last === before?.origins.at(-1) && last && change(last);
    if (inPlace) yield inPlace;
    yield* waysToAddLast(filepath, text, path, value);
  }

  for (const splices of ways()) {
    if (splices.length === 0) return false;
    const edited = applySplices(raw, splices);
    const after = await tryText(options, filepath, edited, path).catch(() => undefined);
    const last = after?.origins.at(-1);
    const holds =
      value === undefined ||
      (last &&
        after?.isForAll(last) &&
        (isPlainObject(value) || isDeepStrictEqual(last.value, value)));
    const isAlone = after?.result
      .diff(before.result)
      .every(
        (it) =>
          startsWith(it.path, path) ||
          startsWith(path, it.path) ||
          isSpeltAlike(tool, it.path, it.before, it.after),
      );
    if (!holds || !isAlone || !isDeepStrictEqual(after?.patterns, before.patterns)) continue;
    if (edited !== raw) writeFile(filepath, encode(edited, encoding));
    return before.origins.some(before.isOwnLine);
  }
  const reason = `Cannot change "${formatPath(path)}": no way of writing it into this file gave that value and left the rest alone. Edit the file by hand.`;
  fail('UPDATE_REFUSED', reason, { filepath, path });
}
