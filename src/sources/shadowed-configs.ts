import { basename } from 'node:path';
import type { Remark } from '../core/layer';
import { getAt, parsePath, type PathLike } from '../core/paths';
import { realPath } from '../disk/files';
import { readText } from '../disk/read-text';
import type { OwnLayer } from './source';

function holdsKey(filepath: string, keys: readonly PathLike[]): boolean {
  try {
    const manifest: unknown = JSON.parse(readText(filepath).text);
    return keys.some((key) => getAt(manifest, parsePath(key, manifest)) != null);
  } catch {
    return false;
  }
}

/** `layer`, with a remark on each file that its search would have taken next. A package.json needs one of `keys`. */
export function withShadowedConfigs(
  layer: OwnLayer,
  files: () => string[],
  keys?: readonly PathLike[],
): OwnLayer {
  const isShadowed = (filepath: string) =>
    realPath(filepath) !== realPath(layer.filepath as string) &&
    (!keys || basename(filepath) !== 'package.json' || holdsKey(filepath, keys));
  const shadows = (filepath: string): Remark => ({ kind: 'shadows', filepath });
  return {
    ...layer,
    remarks: () => [...(layer.remarks?.() ?? []), ...files().filter(isShadowed).map(shadows)],
  };
}
