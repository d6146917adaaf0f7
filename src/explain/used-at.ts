import { isInPackage, lineage, placeIn, type Layer } from '../core/layer';
import type { Place } from '../core/origin';

/** For a place in a package: the nearest one in the project's own files that brought it in. */
export function usedAtOf(layer: Layer, place: Place): Place['usedAt'] {
  if (place.usedAt || !isInPackage(place.filepath ?? '')) return place.usedAt;
  for (const { parent, listedAt } of lineage(layer).reverse()) {
    if (!parent || !listedAt) continue;
    const { filepath, line, column = 1, usedAt } = placeIn(parent, listedAt);
    if (usedAt) return usedAt;
    if (!filepath || !isInPackage(filepath))
      return filepath && line ? { filepath, line, column } : undefined;
  }
  return undefined;
}
