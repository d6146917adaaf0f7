import { readdirSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { checkOptions } from '../core/check-option';
import { now, type Task } from '../core/task';
import { toArray } from '../core/values';
import { foldersUp, homeFolder, isFile, realPath, statOf } from '../disk/files';
import { currentFootprint } from '../disk/footprint';
import { extensionsWith } from '../formats/table';
import defer * as notFound from './not-found';
import defer * as cascading from './root-flag';
import defer * as shadowing from './shadowed-configs';
import type { OwnContext, OwnSource, Select, Source, SourceContext, SourceLayer } from './source';

export interface SearchOptions {
  /** The paths to try in each folder, in order, in place of the usual ones. */
  places?: readonly string[];
  /** The folder, from `cwd`, to start in whatever the file is. */
  start?: string;
  /** Names such as `.git`. A folder that holds one of them is the last. */
  stopAt?: string | readonly string[];
  /** Takes the config out of all that a data file holds, or returns `undefined` to pass the file over. */
  select?: Select;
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
  const checked = checkOptions('from.search', options, {
    places: 'a list of strings',
    start: 'a string',
    stopAt: 'a string or a list of strings',
    select: 'a function',
    stopDir: 'a string',
    packageKey: 'a string',
    cascade: 'a boolean',
    mustExist: 'a boolean',
  });
  const id = ++searches;
  const { packageKey, select } = options;

  const placesFor = (context: SourceContext) =>
    options.places ? [...options.places] : defaultPlaces(context);
  const holdsStop = (folder: string) =>
    toArray(options.stopAt ?? []).some((name) => statOf(join(folder, name)));
  function stopDirFor(cwd: string): string | undefined {
    const stopDir = options.stopDir ?? homeFolder();
    return stopDir && resolve(cwd, stopDir);
  }

  function* findIn(
    context: OwnContext,
    folder: string,
    places: readonly string[],
  ): Task<SourceLayer | undefined> {
    const list = () => filesIn(folder, places);
    const found = yield* context.remember(`search ${id}\0${folder}`, () => now(list));
    for (const [index, filepath] of found.entries()) {
      const layer = yield* context.readFile(filepath, {
        optional: true,
        packageKey,
        select,
      });
      if (!layer) continue;
      if (index === found.length - 1) return layer;
      const later = found.slice(index + 1);
      if (select)
        return shadowing.withShadowedConfigs(layer, () =>
          later.filter((it) => context.isSelected(it, select)),
        );
      return shadowing.withShadowedConfigs(
        layer,
        () => later,
        packageKey ? [packageKey] : [context.name, context.fileName],
      );
    }
    return undefined;
  }

  const source: OwnSource = {
    name: 'search',
    options: checked,
    packageKey,
    passesThrough(context) {
      // A tool may have copied this source, and given the copy a `read` of its own.
      if (this !== source) return undefined;
      const [places, stop] = [placesFor(context), stopDirFor(context.cwd)];
      const stopNumber = stop && statOf(stop)?.ino;
      const mayBeStop = (folder: string) =>
        stop !== undefined && !folder.startsWith(stop + sep) && statOf(folder)?.ino === stopNumber;
      return (folder) =>
        filesIn(folder, places).length === 0 && !holdsStop(folder) && !mayBeStop(folder);
    },
    *read(context: OwnContext) {
      const { cwd, fileName } = context;
      // A loader searches again for each folder only if `searchDir` is read.
      const start =
        options.start == null ? (context.searchDir ?? cwd) : resolve(cwd, options.start);
      const stop = yield* lastFolder(context, start, stopDirFor(cwd));
      const places = yield* context.remember(`places ${id}`, () => now(() => placesFor(context)));
      const layers: SourceLayer[] = [];

      let last = start;

      for (last of foldersUp(start, stop)) {
        const layer = yield* findIn(context, last, places);
        if (layer && !options.cascade) return layer;
        const { value, isRoot } = layer ? cascading.takeRootFlag(layer, context.filesKey) : {};
        if (layer) layers.unshift({ ...layer, value });
        if (isRoot || holdsStop(last)) break;
      }

      if (layers.length === 0 && options.mustExist)
        notFound.refuse(fileName, options.places, start, last);
      return layers;
    },
  };
  return source;
}
