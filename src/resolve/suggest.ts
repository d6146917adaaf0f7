import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import defer * as nearMiss from '../core/near-miss';
import type { ResolveOptions } from '../core/types';
import { toArray } from '../core/values';
import { foldersUp } from '../disk/files';
import { splitPackageName } from '../disk/manifest';
import { isPath, scopeOf } from './names';

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function nearbyFiles(id: string, folder: string): string[] {
  const files = list(dirname(resolve(folder, id)));
  const names = [...files, ...files.map((file) => basename(file, extname(file)))];
  return nearMiss.closeTo(basename(id), names).map((name) => `${dirname(id)}/${name}`);
}

function nearbyPackages(id: string, folder: string, options: ResolveOptions): string[] {
  const { name, subpath } = splitPackageName(id);
  const scope = name.startsWith('@') ? `${dirname(name)}/` : '';
  const prefixes = [...toArray(options.prefix || []), ...toArray(options.orgPrefix ?? [])];
  const installed = [...foldersUp(folder)].flatMap((up) => list(join(up, 'node_modules', scope)));
  const shortened = installed.flatMap((full) =>
    prefixes
      .filter((prefix) => full.startsWith(`${prefix}-`))
      .map((prefix) => full.slice(prefix.length + 1)),
  );
  const close = nearMiss.closeTo(name.slice(scope.length), [...shortened, ...installed]);
  return close.map((other) => scope + other + subpath);
}

/** Other spellings that the author may have meant, likeliest first. The caller checks each. */
export function otherSpellings(id: string, folder: string, options: ResolveOptions): string[] {
  if (isPath(id)) return nearbyFiles(id, folder);
  const inOrg = options.org && !id.startsWith('@') ? [`${scopeOf(options.org)}/${id}`] : [];
  return [`module:${id}`, ...inOrg, `./${id}`, ...nearbyPackages(id, folder, options)];
}
