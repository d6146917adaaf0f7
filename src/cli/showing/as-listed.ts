// A plugin is shown as it is listed, by its id and its options. What it holds is its own affair.
import { INLINE } from '../../core/layer';
import { INDEX } from '../../core/paths';
import { getOwn, isArray, toArray } from '../../core/values';
import { maskOf, shown as masked } from '../../explain/shown';
import { layerIndexOf, pathInLayerOf, recordOf } from '../../explain/steps';
import type { AppliedLayer, Explanation, Origin, Path } from '../../index';
import type { Options, Result } from '../../tools/tool';
import { listOf, Named } from '../../tools/values';
import { winnerOf } from './parts';

/** Which of its layer's plugins an origin stands for, or -1. */
function useIndexOf(origin: Origin | undefined): number {
  const at = origin && pathInLayerOf(origin);
  return (
    (origin && recordOf(origin))?.plugins.findIndex(({ path }) => path.join() === at?.join()) ?? -1
  );
}

/** The entry behind the origin of one plugin. It is taken from the layers, which are masked. */
function entryOf(origin: Origin | undefined, result: Result, inForce = false): unknown {
  const use = origin && recordOf(origin)?.plugins[useIndexOf(origin)];
  if (!use || use.name === INLINE) return undefined;
  const [key = '', index = 0] = use.path;
  const listed = toArray(getOwn(result.layers[layerIndexOf(origin)]?.value, key))[Number(index)];
  // Where options merge, the last entry has only some of them.
  if (inForce && use.options && use.options.inForce !== use.options.given) {
    const options = masked(maskOf(result.layers), use.options.inForce, [...use.path, 1]);
    return [use.name, options, ...listOf(use.label)];
  }
  // A preprocessor may have changed the list.
  return toArray(listed)[0] === use.name ? listed : use.name;
}

/** Each plugin of the config: how to show it, and where it was listed. */
function listedPlugins(result: Result, key: string) {
  return toArray(result.explain([key]).value).map((plugin, index) => {
    const origin = winnerOf(result.explain([key, index]));
    const use = useIndexOf(origin);
    // A known tool describes its plugins itself. An inline plugin has no id, but may have a name.
    const shown =
      plugin instanceof Named
        ? plugin.description
        : (entryOf(origin, result, true) ??
          getOwn(plugin, 'name') ??
          (use === -1 ? plugin : INLINE));
    return { shown, layer: origin && layerIndexOf(origin), use };
  });
}

/** `result.explain(path)`, with entries in place of the plugins themselves. */
export function explainAsListed(
  result: Result,
  path: Path | string,
  { plugins = 'plugins' }: Options,
): Explanation {
  const explanation = result.explain(path);
  const { path: at, value, origins } = explanation;
  const isById = at.length > 1 && !INDEX.test(String(at[1]));
  if (at[0] !== plugins || isById || at.length > 2 || !isArray(result.get([plugins])))
    return explanation;
  const all = listedPlugins(result, plugins);
  const shown = at.length === 1 ? all.map((it) => it.shown) : all[Number(at[1])]?.shown;
  for (const origin of origins) {
    const own = all.filter(({ layer }) => layer === layerIndexOf(origin));
    const hasInline = recordOf(origin)?.plugins.some(({ name }) => name === INLINE);
    if (!recordOf(origin) || at.length === 2) origin.value = entryOf(origin, result) ?? shown;
    else if (hasInline && own.length > 0) origin.value = own.map((it) => it.shown);
  }
  return { ...explanation, value: value === undefined ? value : shown };
}

/** The layers, with a name for each inline plugin that has one. */
export function layersAsListed(result: Result, { plugins = 'plugins' }: Options): AppliedLayer[] {
  if (!plugins || !isArray(result.get([plugins]))) return result.layers;
  const names = new Map(
    listedPlugins(result, plugins).map(({ shown, layer, use }) => [
      `${layer} ${use}`,
      toArray(shown)[0],
    ]),
  );
  return result.layers.map((layer, at) => ({
    ...layer,
    plugins: layer.plugins.map((plugin, use) => {
      const name = plugin.name === INLINE && names.get(`${at} ${use}`);
      return typeof name === 'string' ? { ...plugin, name } : plugin;
    }),
  }));
}
