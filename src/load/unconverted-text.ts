import type { KnownKey } from '../core/known-key';
import { placeIn, whereabouts } from '../core/layer';
import { getAt, type Path } from '../core/paths';
import type { History } from '../explain/history';
import { knownAt, withoutSchema } from '../schema/known';
import { convertText } from '../sources/convert';

/** Text that fits no type was left for the schema. If that refused it too, this throws `INVALID_VALUE`. */
export function refuseUnconvertedText(
  paths: readonly Path[],
  { records, folded }: History,
  declared: KnownKey,
): void {
  for (const refused of paths) {
    const depth = refused.findIndex(
      (_, end) => typeof getAt(folded, refused.slice(0, end + 1)) === 'string',
    );
    const path = refused.slice(0, depth + 1);
    const text = getAt(folded, path);
    const layer =
      depth !== -1 && records.findLast(({ prepared }) => getAt(prepared, path) === text)?.layer;
    if (!layer) continue;
    const { name } = layer.overlays ? placeIn(layer, path) : (layer.locate?.(path) ?? {});
    if (!layer.convertsText && !name) continue;
    convertText(text, withoutSchema(knownAt(declared, path)), path, () => ({
      name,
      parts: whereabouts(layer, path),
    }));
  }
}
