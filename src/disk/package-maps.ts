// The `exports` and `imports` of a package.json.
import { join } from 'node:path';
import type { PlainObject } from '../core/values';
import { packageMaps } from '../packages';
import { statOf } from './files';

/** The conditions under which this process follows a package's `exports`. */
export function conditionsFor(kind: 'import' | 'require'): Set<string> {
  const fromVariable = process.env.NODE_OPTIONS?.match(/(?:"[^"]*"|\S)+/g) ?? [];
  const flags = [...fromVariable.map((flag) => flag.replaceAll('"', '')), ...process.execArgv];
  const conditions = new Set(['node', kind]);
  if (process.features.require_module) conditions.add('module-sync');
  if (!flags.includes('--no-addons')) conditions.add('node-addons');
  flags.forEach((flag, index) => {
    const name =
      flag === '-C' || flag === '--conditions'
        ? flags[index + 1]
        : /^--conditions=(.*)/.exec(flag)?.[1];
    if (name) conditions.add(name);
  });
  return conditions;
}

/** Where a manifest sends `name`, which is a subpath such as `./a`, or else starts with `#`. */
export function followMap(
  manifest: PlainObject,
  name: string,
  kind: 'import' | 'require',
): string | undefined {
  const { resolveExports, resolveImports } = packageMaps();
  const conditions = [...conditionsFor(kind)];
  try {
    return name.startsWith('#')
      ? resolveImports(manifest.imports as Record<string, string>, name, conditions)[0]
      : resolveExports(manifest.exports as string, name.slice('./'.length), conditions)[0];
  } catch {
    return undefined;
  }
}

/** Node reads a package.json once, so it may know an older one than this folder now has. */
export function isNewerThanProcess(folder: string): boolean {
  const changed = statOf(join(folder, 'package.json'))?.ctimeMs ?? 0;
  return changed > Date.now() - process.uptime() * 1000;
}
