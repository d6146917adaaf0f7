import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { checkOptions } from '../core/check-option';
import { fail } from '../core/errors';
import { now, type Task } from '../core/task';
import { getOwn } from '../core/values';
import { foldersUp, homeFolder, isFile, realPath, statOf } from '../disk/files';
import { currentFootprint } from '../disk/footprint';
import { extensionsWith } from '../formats/table';
import defer * as shadowing from './shadowed-configs';
import type { OwnContext, Source, SourceContext, SourceLayer } from './source';

export interface SearchOptions {
  /** The paths to try in each folder, in order, in place of the usual ones. */
  places?: readonly string[];
  /** The last folder to look in. Default: the home folder, or the root when outside it. */
  stopDir?: string;
  /** Gives every config on the way up, as far as one with `root: true`; the nearest wins. */
  cascade?: boolean;
  /** The key of package.json that holds the config. Default: the tool's name. */
  packageKey?: string;
  /** Finding nothing is an error. */
  mustExist?: boolean;
}

function defaultPlaces({ fileName, loaders }: SourceContext): string[] {
  const extensions = extensionsWith(loaders);
  const rcFiles = [`.${fileName}rc`, `.config/${fileName}rc`, `.config/.${fileName}rc`];
  return [
    'package.json',
    ...rcFiles.flatMap((rc) => [rc, ...extensions.map((extension) => rc + extension)]),
    ...extensions.map((extension) => `${fileName}.config${extension}`),
  ];
}

/** The first name of each place, in lower case, for each list of places. */
const firstNames = new WeakMap<readonly string[], string[]>();

/** The places worth a look. One listing of the folder costs less than asking after each. */
function likelyPlaces(folder: string, places: readonly string[]): readonly string[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    // A folder may refuse a listing and still let its files be opened.
    return places;
  }
  const firsts =
    firstNames.get(places) ??
    places.map((place) => place.replaceAll('\\', '/').split('/', 1).join().toLowerCase());
  firstNames.set(places, firsts);
  // Whether letter case matters is for the file system to say, when it is asked for the file.
  const present = new Set(['.', '..', '', ...names.map((name) => name.toLowerCase())]);
  return places.filter((_, index) => present.has(firsts[index] as string));
}

function filesIn(folder: string, places: readonly string[]): string[] {
  const look = () =>
    likelyPlaces(folder, places)
      .map((place) => join(folder, place))
      .filter(isFile);
  const found = look();
  const paths = () => places.map((place) => join(folder, place));
  currentFootprint()?.add(`search ${folder} ${places.join()}`, {
    seen: found.join(),
    again: () => look().join(),
    paths,
  });
  return found;
}

/** `stop` as it is spelt on the way up from `start`, where either may lead through a symlink. */
function* lastFolder(
  context: OwnContext,
  start: string,
  stop: string | undefined,
): Task<string | undefined> {
  const folders = [...foldersUp(start)];
  if (stop === undefined || folders.includes(stop)) return stop;
  // A folder's number is cheaper to get than its real path, and nearly always settles the matter.
  const numbers = yield* context.remember('folder numbers', () =>
    now(() => new Map<string, number | undefined>()),
  );
  const numberOf = (folder: string) =>
    numbers.get(folder) ?? numbers.set(folder, statOf(folder)?.ino).get(folder);
  const own = numberOf(stop);
  return own === undefined
    ? undefined
    : folders.find((it) => numberOf(it) === own && realPath(it) === realPath(stop));
}

/** Tells one search from another in a loader's memory. */
let searches = 0;

/** The nearest config file, from `cwd` upwards. */
export function search(options: SearchOptions = {}): Source {
  checkOptions('from.search', options, {
    places: 'a list of strings',
    stopDir: 'a string',
    packageKey: 'a string',
    cascade: 'a boolean',
    mustExist: 'a boolean',
  });
  const id = ++searches;

  function* findIn(
    context: OwnContext,
    folder: string,
    places: () => readonly string[],
  ): Task<SourceLayer | undefined> {
    const list = () => filesIn(folder, places());
    const found = yield* context.remember(`search ${id}\0${folder}`, () => now(list));
    for (const [index, filepath] of found.entries()) {
      const layer = yield* context.readFile(filepath, {
        optional: true,
        packageKey: options.packageKey,
      });
      if (!layer) continue;
      if (index === found.length - 1) return layer;
      const keys = options.packageKey ? [options.packageKey] : [context.name, context.fileName];
      return shadowing.withShadowedConfigs(layer, () => found.slice(index + 1), keys);
    }
    return undefined;
  }

  return {
    name: 'search',
    *read(context: OwnContext) {
      const { cwd, fileName, searchDir: start = cwd } = context;
      let places = options.places && [...options.places];
      const stopDir = options.stopDir ?? homeFolder();
      const stop = yield* lastFolder(context, start, stopDir && resolve(cwd, stopDir));
      const layers: SourceLayer[] = [];

      for (const folder of foldersUp(start, stop)) {
        const layer = yield* findIn(context, folder, () => (places ??= defaultPlaces(context)));
        if (!layer) continue;
        if (!options.cascade) return layer;
        const root = getOwn(layer.value, 'root');
        // INI has only text. Any other `root` is a setting of the tool's, and stays.
        const flag =
          layer.convertsText && (root === 'true' || root === 'false') ? root === 'true' : root;
        if (typeof flag !== 'boolean') layers.unshift(layer);
        else {
          const value: Record<string, unknown> = { ...(layer.value as object) };
          delete value.root;
          layers.unshift({ ...layer, value });
        }
        if (flag === true) break;
      }

      if (layers.length === 0 && options.mustExist) {
        const tried =
          options.places?.join(', ') ??
          `.${fileName}rc, .${fileName}rc.<ext>, ${fileName}.config.<ext> or a key in package.json`;
        const range = `from ${start} up to ${stop ?? 'the root'}`;
        fail('CONFIG_NOT_FOUND', `No config found ${range}. Looked for ${tried}.`);
      }
      return layers;
    },
  };
}
