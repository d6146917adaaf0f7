import { readFileSync } from 'node:fs';
import { Module } from 'node:module';
import { join } from 'node:path';
import { statOf } from '../core/files';
import { getOwn } from '../core/values';

interface PlugAndPlay {
  resolveToUnqualified(name: string, issuer: string): string | null;
}

/**
 * Package folders that were looked for and not there. Node remembers that their package.json is
 * missing, so once one is installed it would ignore its `main` and `exports`.
 */
export const onceMissing = new Set<string>();

/** The folder in which the package `name` is installed at this moment. */
export function findPackage(
  name: string,
  folder: string,
  lookupFolders: readonly string[],
): string | undefined {
  if (process.versions.pnp) return findInPlugAndPlay(name, join(folder, '/'));
  for (const lookupFolder of lookupFolders) {
    const root = join(lookupFolder, name);
    if (statOf(root)?.isDirectory()) return root;
    onceMissing.add(root);
  }
  return undefined;
}

function findInPlugAndPlay(name: string, issuer: string): string | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PlugAndPlay | null };
  try {
    return findPnpApi?.(issuer)?.resolveToUnqualified(name, issuer) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A package's own name, and whether it limits its files with `exports`. */
export function readManifest(root: string): { name?: string; hasExports: boolean } {
  const filepath = join(root, 'package.json');
  if (!statOf(filepath)?.isFile()) return { hasExports: false };
  const manifest: unknown = JSON.parse(readFileSync(filepath, 'utf8').replace(/^\uFEFF/, ''));
  const name = getOwn(manifest, 'name');
  return {
    name: typeof name === 'string' ? name : undefined,
    hasExports: getOwn(manifest, 'exports') != null,
  };
}
