// tsconfig.json, as presetry options.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { from } from 'presetry';

const paths = (keys) => Object.fromEntries(keys.split(' ').map((key) => [key, { path: 'file' }]));

/** A package, or a folder in one, stands for its tsconfig.json. */
function lookup({ id, dirname }) {
  if (id[0] === '.') return undefined;
  const folders = createRequire(join(dirname, 'config')).resolve.paths(id) ?? [];
  return folders.map((folder) => join(folder, id, 'tsconfig.json')).find(existsSync);
}

function preprocessor({ value, dirname, root, config }) {
  const withRoot = (_, it) =>
    typeof it === 'string' ? it.replace(/^\$\{configDir\}/, () => root) : it;
  const layer = JSON.parse(JSON.stringify(value), withRoot);
  if (layer.compilerOptions?.paths) layer.compilerOptions.pathsBasePath = dirname;
  // Only the top config, which is its own `config`, may have references.
  if (config !== value) delete layer.references;
  return layer;
}

export default {
  name: 'tsc',
  sources: [from.search({ places: ['tsconfig.json'] })],
  presets: 'extends',
  plugins: false,
  processor: 'replace',
  preprocessor,
  overrides: {
    extends: { resolve: { prefix: false, extensions: ['.json'] }, lookup },
    ...paths('files include exclude'),
    watchOptions: { processor: 'mergeShallow' },
    compilerOptions: {
      processor: 'mergeShallow',
      overrides: paths(
        'baseUrl declarationDir outDir outFile rootDir rootDirs tsBuildInfoFile typeRoots',
      ),
    },
  },
};
