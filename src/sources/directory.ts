import { readdirSync } from 'node:fs';
import { basename, extname, join, resolve, sep } from 'node:path';
import { checkArgument, checkOptions } from '../core/check-option';
import { copy } from '../core/copy';
import { fail, messageOf, withDetails } from '../core/errors';
import { nest, startsWith, type Path } from '../core/paths';
import { isArray, isContainer, setOwn } from '../core/values';
import { realPath, statOf } from '../disk/files';
import { currentFootprint } from '../disk/footprint';
import { readerOf } from '../formats/table';
import { isUnset, knownAt } from '../schema/known';
import { convertText } from './convert';
import type { OwnSource, Source, SourceContext, SourceLayer } from './source';
import { camelCase } from './variables';

export interface DirectoryOptions {
  /** Whether `redis-config.json` is the key `redisConfig`. Default: `true`. */
  camelCase?: boolean;
  /** Applies `name-<variation>.<ext>` after `name.<ext>`, and skips other numbered variants. */
  variation?: string | number;
  /** What marks a value as the name of a variable. Default: `'$ENV'`. */
  envPrefix?: string;
}

interface TreeFile {
  filepath: string;
  /** The keys that its value goes under. */
  mount: Path;
}

function listFolder(filepath: string, { loaders }: SourceContext): string[] {
  try {
    const look = () =>
      readdirSync(filepath)
        .filter((name) => name[0] !== '.')
        .sort();
    const names = look();
    // An editor's backup comes and goes, and is no config.
    const matters = (name: string) =>
      (extname(name) && readerOf(name, loaders)) || statOf(join(filepath, name))?.isDirectory();
    const again = () =>
      statOf(filepath)?.isDirectory() ? look().filter(matters).join('/') : undefined;
    currentFootprint()?.add(`list ${filepath}`, {
      seen: names.filter(matters).join('/'),
      again,
      paths: () => [filepath + sep],
    });
    return names;
  } catch (cause) {
    fail('READ_FAILED', `Cannot read the folder: ${messageOf(cause)}`, { filepath, cause });
  }
}

/** The files below `folder` in the order to apply them: its index, its files, their variants, its folders. */
function listTree(
  context: SourceContext,
  options: DirectoryOptions,
  { filepath: folder, mount }: TreeFile,
  above: readonly (string | undefined)[] = [],
): TreeFile[] {
  const real = realPath(folder);
  if (!statOf(folder)?.isDirectory() || above.includes(real)) return [];
  const toKey = (name: string) =>
    options.camelCase === false ? name : camelCase(name.split(/[-_\s]+/).filter(Boolean));
  const variation = options.variation === undefined ? undefined : String(options.variation);
  const files: (TreeFile & { rank: number })[] = [];
  const below: TreeFile[] = [];

  for (const name of listFolder(folder, context).filter((name) => !/\.d\.[cm]?ts$/.test(name))) {
    const filepath = join(folder, name);
    const stats = statOf(filepath);
    if (stats?.isDirectory()) {
      const inner = { filepath, mount: [...mount, toKey(name)] };
      below.push(...listTree(context, options, inner, [...above, real]));
    } else if (stats?.isFile() && extname(name) && readerOf(name, context.loaders)) {
      const stem = basename(name, extname(name));
      const isVariant = variation !== undefined && stem.endsWith(`-${variation}`);
      if (variation !== undefined && !isVariant && /-\d+$/.test(stem)) continue;
      const key = isVariant ? stem.slice(0, -variation.length - 1) : stem;
      const rank = (key === 'index' ? 0 : 2) + (isVariant ? 1 : 0);
      files.push({ filepath, mount: key === 'index' ? mount : [...mount, toKey(key)], rank });
    }
  }
  return [...files.sort((a, b) => a.rank - b.rank), ...below];
}

/** The layer of one file, under its keys and with its `$ENV:NAME` values filled in. */
function mountLayer(context: SourceContext, layer: SourceLayer, mount: Path, marker: string) {
  const variables: { path: Path; name: string }[] = [];
  const seen = new Set<unknown>();
  const placeOf = (path: Path) => layer.locate?.(path.slice(mount.length));

  function fill(value: unknown, path: Path): unknown {
    if (typeof value === 'string' && value.startsWith(marker)) {
      const name = value.slice(marker.length);
      variables.push({ path, name });
      const text = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
      const parts = { filepath: layer.filepath, ...placeOf(path) };
      if (isUnset(text, knownAt(context.known, path))) return undefined;
      return convertText(text, knownAt(context.known, path), path, () => ({ name, parts }));
    }
    if (!isContainer(value) || seen.has(value)) return value;
    seen.add(value);
    if (isArray(value)) {
      return value
        .map((item, index) => fill(item, [...path, index]))
        .filter((item) => item !== undefined);
    }
    for (const key of Object.keys(value)) {
      const filled = fill(value[key], [...path, key]);
      if (filled === undefined) delete value[key];
      else setOwn(value, key, filled);
    }
    return value;
  }

  try {
    return {
      ...layer,
      mount,
      value: nest(mount, fill(copy(layer.value), mount)),
      locate(path: Path) {
        const name = variables.find((variable) => startsWith(path, variable.path))?.name;
        return { ...placeOf(path), name };
      },
    };
  } catch (error) {
    throw withDetails(error, { filepath: layer.filepath });
  }
}

/** A tree of files: `<dir>/default/`, then `<dir>/<envName>/`. Folder and file names become keys. */
export function directory(dir = 'config', options: DirectoryOptions = {}): Source {
  checkArgument('from.directory(dir)', dir, 'a string');
  const checked = checkOptions('from.directory', options, {
    camelCase: 'a boolean',
    envPrefix: 'a string',
    variation: 'a string or a number',
  });
  const source: OwnSource = {
    name: 'directory',
    options: checked,
    *read(context) {
      const root = resolve(context.cwd, process.env.NODE_CONFIG_DIRECTORY || dir);
      if (!statOf(root)?.isDirectory()) {
        fail('FILE_NOT_FOUND', 'The config folder does not exist.', { filepath: root });
      }
      const variation = process.env.NODE_CONFIG_VARIATION || options.variation;
      const marker = `${(options.envPrefix ?? '$ENV').replace(/:$/, '')}:`;
      const files = [...new Set(['default', context.envName ?? 'default'])].flatMap((name) =>
        listTree(context, { ...options, variation }, { filepath: join(root, name), mount: [] }),
      );

      const layers = [];
      for (const { filepath, mount } of files) {
        // Here a file named package.json is a key like any other.
        const format = basename(filepath) === 'package.json' ? 'json' : undefined;
        const layer = yield* context.readFile(filepath, {
          format,
          anyValue: mount.length > 0,
          mount,
        });
        if (layer) layers.push(mountLayer(context, layer, mount, marker));
      }
      return layers;
    },
  };
  return source;
}
