import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isObject, type PlainObject } from '../core/values';
import { foldersUp, isFile, noteContent } from './files';

/** The package.json in `folder`, as it is at this moment. It throws if that does not parse. */
export function readManifest(folder: string): PlainObject | undefined {
  const filepath = join(folder, 'package.json');
  if (!isFile(filepath)) return undefined;
  noteContent(filepath);
  const manifest: unknown = JSON.parse(readFileSync(filepath, 'utf8').replace(/^\uFEFF/, ''));
  return isObject(manifest) ? manifest : {};
}

/** The package that `folder` belongs to, by Node's rule. One that does not parse says nothing. */
export function packageAround(
  start: string,
): { folder: string; manifest: PlainObject } | undefined {
  for (const folder of foldersUp(start)) {
    if (basename(folder) === 'node_modules') break;
    try {
      const manifest = readManifest(folder);
      if (manifest) return { folder, manifest };
    } catch {
      return { folder, manifest: {} };
    }
  }
  return undefined;
}

/** `@scope/name/sub` as the package `@scope/name` and the subpath `/sub`. */
export function splitPackageName(id: string): { name: string; subpath: string } {
  const name = id.split('/', id.startsWith('@') ? 2 : 1).join('/');
  return { name, subpath: id.slice(name.length) };
}
