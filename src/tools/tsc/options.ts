// How a tsconfig.json merges with those that it extends.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname as folderOf, join, resolve } from 'node:path';
import { from } from '../../index';
import { installed, requireFrom } from '../installation';
import type { Options, Overrides, Settings } from '../tool';
import { NO_CONVENTIONS } from '../values';

export interface TsConfig {
  files?: string[];
  include?: string[];
  exclude?: string[];
  references?: { path: string }[];
  compilerOptions?: Settings;
}

export const PATH_OPTIONS =
  'baseUrl declarationDir outDir outFile rootDir rootDirs tsBuildInfoFile typeRoots';

/** A package stands for the config that its `exports` or its `tsconfig` field names, or else for its tsconfig.json. */
function configOfPackage(id: string, dirname: string): string | undefined {
  const exported = installed(id, dirname);
  if (exported?.endsWith('.json')) return exported;
  const folders = requireFrom(dirname).resolve.paths(id) ?? [];
  const folder = folders.map((it) => join(it, id)).find(existsSync);
  if (!folder) return undefined;
  const manifest = join(folder, 'package.json');
  const { tsconfig = 'tsconfig.json' } = existsSync(manifest)
    ? (JSON.parse(readFileSync(manifest, 'utf8')) as Settings)
    : {};
  return ['', '.json'].map((end) => join(folder, String(tsconfig) + end)).find(existsSync);
}

const paths = (keys: string): Overrides =>
  Object.fromEntries(keys.split(' ').map((key) => [key, { path: 'file' }]));

export const optionsWith = (top: string | undefined): Options => ({
  name: 'tsc',
  sources: [top ? from.file(top) : from.search({ places: ['tsconfig.json'] })],
  ...NO_CONVENTIONS,
  presets: 'extends',
  processor: 'replace',
  preprocessor({ value, dirname, root = dirname, config }) {
    const withRoot = (_: string, it: unknown) =>
      typeof it === 'string' ? it.replace(/^\$\{configDir\}/, () => root) : it;
    const layer = JSON.parse(JSON.stringify(value), withRoot) as TsConfig;
    // Only the top config, which is its own `config`, may have references.
    if (config !== value) delete layer.references;
    return layer;
  },
  overrides: {
    extends: {
      resolve: { prefix: false, extensions: ['.json'] },
      lookup({ id, dirname }) {
        if (id[0] !== '.') return configOfPackage(id, dirname);
        // A config that is a symlink extends from the folder of the link.
        const isLinked =
          top && dirname !== folderOf(top) && dirname === folderOf(realpathSync(top));
        return isLinked ? resolve(folderOf(top), id) : undefined;
      },
    },
    ...paths('files include exclude'),
    watchOptions: { processor: 'mergeShallow' },
    compilerOptions: {
      processor: 'mergeShallow',
      overrides: paths(PATH_OPTIONS),
    },
  },
});
