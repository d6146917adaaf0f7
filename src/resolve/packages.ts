import { Module } from 'node:module';

interface PlugAndPlay {
  resolveToUnqualified(name: string, issuer: string): string | null;
}

/**
 * Package folders that were looked for and not there. Node remembers that their package.json is
 * missing, so once one is installed it would ignore its `main` and `exports`.
 */
export const onceMissing = new Set<string>();

export function findInPlugAndPlay(name: string, issuer: string): string | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PlugAndPlay | null };
  try {
    return findPnpApi?.(issuer)?.resolveToUnqualified(name, issuer) ?? undefined;
  } catch {
    return undefined;
  }
}
