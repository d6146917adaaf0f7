import { basename, join, resolve } from 'node:path';
import { checkArgument } from '../core/check-option';
import { fail, messageOf, partsOf, withDetails } from '../core/errors';
import { parsePath } from '../core/paths';
import { normalize } from '../core/scan';
import { isThenable, now, pause, runAsync, runSync, settle } from '../core/task';
import type { Loader } from '../core/types';
import { getOwn, toArray, withoutUndefined } from '../core/values';
import { foldersUp, isFile, noteContent, realPath } from '../disk/files';
import { currentFootprint, withFootprint } from '../disk/footprint';
import { onlyKey } from '../formats/json/one-key';
import { dataFormatOf } from '../formats/table';
import { cosmiconfigPackage } from '../packages';
import {
  importsOf,
  locateAmong,
  placesAfter,
  remarksOn,
  withImports,
  type Read,
} from './cosmiconfig-places';
import { withShadowedConfigs } from './shadowed-configs';
import type { OwnContext, OwnSource, Source } from './source';

/** cosmiconfig's own options. */
export interface CosmiconfigOptions {
  searchPlaces?: string[];
  searchStrategy?: 'none' | 'project' | 'global';
  stopDir?: string;
  packageProp?: string | string[];
  loaders?: Record<string, Loader>;
  ignoreEmptySearchPlaces?: boolean;
  mergeImportArrays?: boolean;
  mergeSearchPlaces?: boolean;
  cache?: boolean;
  transform?: (result: Found) => unknown;
}

const OPTION_NAMES =
  'searchPlaces searchStrategy stopDir packageProp loaders ignoreEmptySearchPlaces mergeImportArrays mergeSearchPlaces cache transform';

type Found = { config: unknown; filepath: string; isEmpty?: boolean } | null;

/** One cosmiconfig explorer, whose loaders note what they read and give their errors a place. */
class Explorer {
  readonly reads = new Map<string, Read>();
  readonly places: string[];
  readonly #footprint = currentFootprint();
  readonly search: (folder: string) => unknown;

  constructor(
    readonly context: OwnContext,
    readonly options: CosmiconfigOptions,
    isSync: boolean,
  ) {
    const library = cosmiconfigPackage();
    // Its own loaders for code differ between its two APIs, and the one for TypeScript needs the compiler.
    const code: Loader = (filepath) => {
      const task = context.runModule(realPath(filepath) ?? filepath);
      return withFootprint(this.#footprint, () =>
        isSync ? runSync(task, 'loadConfig') : runAsync(task),
      );
    };
    const forCode = { '.js': code, '.cjs': code, '.mjs': code, '.ts': code };
    const all: Record<string, Loader> = {
      ...library.defaultLoadersSync,
      ...forCode,
      ...options.loaders,
    };
    const loaders = Object.fromEntries(
      Object.entries(all).map(([key, loader]) => [key, this.#watch(loader)]),
    );
    const settings: object = {
      searchPlaces: library.getDefaultSearchPlaces(context.fileName),
      ...withoutUndefined(options),
      loaders,
    };
    this.places = options.searchPlaces ?? library.getDefaultSearchPlaces(context.fileName);
    this.search = (isSync ? library.cosmiconfigSync : library.cosmiconfig)(
      context.fileName,
      settings,
    ).search;
  }

  /** cosmiconfig looks at the disk by itself, so a watcher is told of all that it may look at. */
  notePlaces(start: string): void {
    const { searchStrategy, stopDir } = this.options;
    const goesUp = (searchStrategy ?? (stopDir ? 'global' : 'none')) !== 'none';
    for (const folder of foldersUp(start, goesUp ? stopDir && resolve(stopDir) : start)) {
      for (const place of this.places) noteContent(join(folder, place));
    }
  }

  #watch(loader: Loader): Loader {
    return (filepath, raw) => {
      const text = normalize(raw);
      const note = (value: unknown) => this.#note(filepath, text, value);
      const refuse = (cause: unknown) => this.#refuse(filepath, text, cause);
      let value;
      try {
        value = loader(filepath, text);
      } catch (cause) {
        return refuse(cause);
      }
      return isThenable(value) ? value.then(note, refuse) : note(value);
    };
  }

  #note(filepath: string, text: string, value: unknown): unknown {
    const { name, fileName } = this.context;
    const { packageProp } = this.options;
    const isShared = /[/\\](?:package|\.config[/\\]config)\.\w+$/.test(filepath);
    // cosmiconfig takes one name for files and keys alike, and a file's name cannot have a scope.
    const isScoped =
      isShared && !packageProp && getOwn(value, fileName) == null && getOwn(value, name) != null;
    const start = isShared ? parsePath(packageProp ?? [isScoped ? name : fileName], value) : [];
    const read = { filepath, text, value, start };
    this.reads.set(filepath, read);
    // It takes a missing import for a missing config, and searches on.
    withFootprint(this.#footprint, () => importsOf(read).forEach(noteContent));
    const missing = importsOf(read).find((path) => !isFile(path));
    if (missing) fail('FILE_NOT_FOUND', `Its $import ${missing} does not exist.`, { filepath });
    return isScoped ? { [fileName]: getOwn(value, name) } : value;
  }

  #refuse(filepath: string, text: string, cause: unknown): unknown {
    if (partsOf(cause)) throw withDetails(cause, { filepath });
    const { name, fileName } = this.context;
    const keys = toArray(this.options.packageProp ?? [name, fileName]).flatMap((key) => [
      key,
      ...key.split('.', 1),
    ]);
    if (basename(filepath) === 'package.json' && onlyKey(text, keys) === undefined) return {};
    try {
      // Our own parser knows the line and column.
      dataFormatOf(filepath, text, this.options.loaders)?.parse(text);
    } catch (error) {
      throw withDetails(error, { filepath });
    }
    const [why] = messageOf(cause).split('\n\n');
    fail('LOAD_FAILED', `cosmiconfig could not load it: ${why}`, { filepath, text, cause });
  }
}

/** Tells one such source from another in a loader's memory. */
let sources = 0;

/** What cosmiconfig finds with these options. */
export function cosmiconfig(options: CosmiconfigOptions = {}): Source {
  checkArgument('from.cosmiconfig(options)', options, 'an object');
  const id = ++sources;
  const source: OwnSource = {
    name: 'cosmiconfig',
    options: { at: 'from.cosmiconfig.', given: options, names: OPTION_NAMES.split(' ') },
    *read(context: OwnContext) {
      if (context.dataOnly) {
        fail(
          'CODE_REFUSED',
          'from.cosmiconfig cannot be used with dataOnly: merely starting cosmiconfig runs any .config/config.js.',
        );
      }
      const isSync = yield* pause(
        'cosmiconfig',
        () => Promise.resolve(false),
        () => true,
      );
      let explorer: Explorer;
      let found: Found;
      try {
        explorer = yield* context.remember(`cosmiconfig ${id} ${isSync}`, () =>
          now(() => new Explorer(context, options, isSync)),
        );
        if (currentFootprint()) explorer.notePlaces(context.searchDir ?? context.cwd);
        found = (yield* settle(
          explorer.search(context.searchDir ?? context.cwd),
          'A loader',
        )) as Found;
      } catch (cause) {
        const filepath = getOwn(cause, 'filepath') as string | undefined;
        return context.track(filepath ?? context.cwd, () => {
          if (partsOf(cause)) throw cause;
          fail('LOAD_FAILED', `cosmiconfig failed: ${messageOf(cause)}`, { filepath, cause });
        });
      }
      if (!found) return undefined;

      const { filepath, config = {} } = found;
      const own = withImports(filepath, explorer.reads);
      for (const read of [found, ...own]) context.track(read.filepath, () => {});
      const layer = yield* context.interpret(filepath, {
        value: config,
        keysAbove: own[0]?.start,
        locate: locateAmong(own, context, options.loaders),
        remarks: () => remarksOn(own[0], options.loaders),
        // What a function returns is found only in the file that cosmiconfig chose.
        module: typeof config === 'function' ? realPath(filepath) : undefined,
      });
      const { packageProp = context.fileName } = options;
      return withShadowedConfigs(layer, () => placesAfter(filepath, explorer.places), [
        packageProp,
      ]);
    },
  };
  return source;
}
