import { getAt } from '../core/paths';
import { isArray, type PlainObject } from '../core/values';
import { LayerRecord } from '../explain/history';
import type { Draft } from '../lifecycle/stages';
import { withDefaults } from './defaults';

/** A default list gives way to any other, so an `$add` that would meet it takes along what is left. */
export function addToDefaults(
  { markers, value }: Draft,
  result: PlainObject,
  records: readonly LayerRecord[],
): void {
  for (const marker of markers) {
    const own = marker.action === 'remove' && marker.adds && getAt(value, marker.path);
    if (!isArray(own) || getAt(result, marker.path) !== undefined) continue;
    const left = getAt(withDefaults(result, records), marker.path);
    if (isArray(left)) own.unshift(...left);
  }
}
