import type { KnownKey } from '../core/known-key';
import { placeIn, whereabouts } from '../core/layer';
import { getAt, type Path } from '../core/paths';
import { isContainer } from '../core/values';
import type { History, LayerRecord } from '../explain/history';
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

/** Throws the error of the first text that fits no type, and that no later layer takes the place of. */
export function refuseUnlessOverridden(records: readonly LayerRecord[]): void {
  for (const [index, { layer }] of records.entries()) {
    for (const { path, error } of layer.unfitTexts ?? []) {
      const overrides = (later: LayerRecord) => {
        const value = getAt(later.prepared, path);
        // A file's list would have been added to it.
        return value !== undefined && (later.layer.overlays === true || !isContainer(value));
      };
      if (!records.slice(index + 1).some(overrides)) throw error;
    }
  }
}
