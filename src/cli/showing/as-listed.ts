// A plugin is shown as it is listed, by its id and its options. What it holds is its own affair.
import type { Explanation, Origin, Path } from '../../index';
import { getOwn, isArray, layerIndexOf, pathInLayerOf, recordOf, toArray } from '../../inner';
import type { Options, Result } from '../commands/command';
import { winnerOf } from './parts';

/** The entry behind the origin of one plugin. It is taken from the layers, which are masked. */
function entryOf(origin: Origin | undefined, result: Result): unknown {
  const at = origin && pathInLayerOf(origin);
  const use = origin && recordOf(origin)?.plugins.find(({ path }) => path.join() === at?.join());
  if (!use) return undefined;
  const [key = '', index = 0] = use.path;
  const listed = toArray(getOwn(result.layers[layerIndexOf(origin)]?.value, key))[Number(index)];
  // A preprocessor may have changed the list, and an inline plugin has no id.
  return toArray(listed)[0] === use.name ? listed : use.name;
}

/** `result.explain(path)`, with entries in place of the plugins themselves. */
export function explainAsListed(
  result: Result,
  path: Path | string,
  { plugins = 'plugins' }: Options,
): Explanation {
  const explanation = result.explain(path);
  const { path: at, value, origins } = explanation;
  if (at[0] !== plugins || at.length > 2 || !isArray(result.get([plugins]))) return explanation;
  const itemAt = (index: number, item: unknown) =>
    entryOf(winnerOf(result.explain([plugins, index])), result) ?? getOwn(item, 'name') ?? item;
  const shown =
    at.length === 1
      ? toArray(value).map((item, index) => itemAt(index, item))
      : itemAt(Number(at[1]), value);
  for (const origin of origins) {
    if (!recordOf(origin)) origin.value = shown;
    else if (at.length === 2) origin.value = entryOf(origin, result) ?? origin.value;
  }
  return { ...explanation, value: shown };
}
