// Each tsconfig is a way to run tsc, but for those that are only there to be extended.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPath } from '../../disk/files';
import { loadConfig } from '../../index';
import type { Role, Setup } from '../tool';
import { optionsWith, type TsConfig } from './options';
import { configsAbove, includes, referencesOf } from './projects';

const hasUsualName = (config: string) => /^[tj]sconfig\.json$/.test(basename(config));

async function readConfig(config: string, { cwd, dataOnly }: Setup) {
  const result = await loadConfig({ ...optionsWith(config), cwd, dataOnly }).catch(() => undefined);
  const layers = result?.layers ?? [];
  const own = layers.find(({ chain }) => chain.length === 0)?.value ?? {};
  return {
    merged: (result?.config ?? {}) as TsConfig,
    bases: layers.flatMap(({ chain, filepath }) => (chain.length > 0 && filepath) || []),
    listsFiles: 'files' in own || 'include' in own,
    isRead: result !== undefined,
  };
}

/** `files` are those of the project. A config that the user has named is a run in any case. */
export async function rolesOf(configs: string[], files: string[], setup: Setup) {
  const above = configsAbove(setup.cwd).slice(0, 1);
  const all = new Set(setup.config ? [setup.config] : [...above, ...configs]);
  const readings = new Map<string, Awaited<ReturnType<typeof readConfig>>>();
  const referred = new Set([setup.config]);
  for (const config of all) {
    const reading = await readConfig(config, setup);
    readings.set(config, reading);
    for (const other of referencesOf(reading.merged, config).filter(existsSync)) {
      all.add(other);
      referred.add(other);
    }
  }
  const extended = new Set([...readings.values()].flatMap(({ bases }) => bases));

  function roleOf(config: string): Role | 'ignored' {
    const { merged = {}, listsFiles, isRead } = readings.get(config) ?? {};
    const folder = dirname(config);
    const isExtended = extended.has(config) || extended.has(realPath(config) ?? config);
    const holdsNoFile = () => !files.some((file) => includes(merged, folder, file));
    const mayBeBase = isRead && !hasUsualName(config) && !listsFiles && !referred.has(config);
    if (mayBeBase && (isExtended || holdsNoFile())) return 'base';

    // Such as the template in an excluded folder, which has yet to get its files.
    const [outer = ''] = configsAbove(dirname(folder));
    const { exclude } = readings.get(outer)?.merged ?? {};
    const isExcluded =
      exclude && includes({ include: exclude, exclude: [] }, dirname(outer), join(folder, '_.ts'));
    if (isExcluded && !referred.has(config) && !isExtended && holdsNoFile()) return 'ignored';
    return isExtended ? 'extended' : 'project';
  }
  return new Map([...all].map((config) => [config, roleOf(config)]));
}
