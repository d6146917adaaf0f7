import { dirname, resolve } from 'node:path';
import { checkArgument } from '../core/check-option';
import { lazyPackage, runtimeRequire } from '../core/lazy';
import { fail, messageOf, partsOf, withDetails } from '../core/errors';
import { isFile, realPath } from '../core/files';
import { isThenable, pause, runAsync, runSync } from '../core/task';
import type { Loader } from '../core/types';
import { getOwn, toArray } from '../core/values';
import { normalize } from '../core/scan';
import { loadModule } from '../modules';
import { dataFormatOf } from '../formats/table';
import { locateAmong, type Read } from './cosmiconfig-places';
import type { OwnContext, Source, SourceContext } from './source';

// Never bundled, because it would pull the whole TypeScript compiler into the tool.
const loadLibrary = lazyPackage<typeof import('cosmiconfig')>('cosmiconfig', () =>
  runtimeRequire()('cosmiconfig'),
);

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

type Found = { config: unknown; filepath: string; isEmpty?: boolean } | null;

/** Wraps a loader to note what it reads, and to give its errors a place. */
function watch(loader: Loader, reads: Read[], own: CosmiconfigOptions['loaders']): Loader {
  return (filepath, raw) => {
    const text = normalize(raw);
    const note = (value: unknown) => {
      reads.push({ filepath, text, value });
      // cosmiconfig takes a missing import for a missing config, and searches on.
      for (const id of toArray(getOwn(value, '$import') ?? [])) {
        if (typeof id !== 'string' || isFile(resolve(dirname(filepath), id))) continue;
        fail('FILE_NOT_FOUND', `Its $import "${id}" does not exist.`, { filepath });
      }
      return value;
    };
    const refuse = (cause: unknown): never => {
      try {
        // Our own parser knows the line and column.
        dataFormatOf(filepath, text, own)?.parse(text);
      } catch (error) {
        throw withDetails(error, { filepath });
      }
      if (partsOf(cause)) throw withDetails(cause, { filepath });
      const [why] = messageOf(cause).split('\n\n');
      fail('LOAD_FAILED', `cosmiconfig could not load it: ${why}`, { filepath, text, cause });
    };
    let value;
    try {
      value = loader(filepath, text);
    } catch (cause) {
      refuse(cause);
    }
    return isThenable(value) ? value.then(note, refuse) : note(value);
  };
}

function search(context: SourceContext, options: CosmiconfigOptions, reads: Read[], sync: boolean) {
  const library = loadLibrary();
  // Its TypeScript loader needs the compiler, and writes a file beside the user's.
  const typescript: Loader = (filepath) => {
    const task = (function* () {
      return (yield* loadModule(realPath(filepath) ?? filepath, '.ts')).value;
    })();
    return sync ? runSync(task, 'loadConfig') : runAsync(task);
  };
  const builtIn = sync ? library.defaultLoadersSync : library.defaultLoaders;
  const all: Record<string, Loader> = { ...builtIn, '.ts': typescript, ...options.loaders };
  const watched = Object.entries(all).map(([key, loader]) => [
    key,
    watch(loader, reads, options.loaders),
  ]);
  const settings = { ...options, loaders: Object.fromEntries(watched) as object } as object;
  const create = sync ? library.cosmiconfigSync : library.cosmiconfig;
  return create(context.fileName, settings).search(context.searchDir ?? context.cwd);
}

/** What cosmiconfig finds with these options. */
export function cosmiconfig(options: CosmiconfigOptions = {}): Source {
  checkArgument('from.cosmiconfig(options)', options, 'an object');
  return {
    name: 'cosmiconfig',
    *read(context) {
      if (context.dataOnly) {
        fail(
          'CODE_REFUSED',
          'from.cosmiconfig cannot be used with dataOnly: merely starting cosmiconfig runs any .config/config.js.',
        );
      }
      const reads: Read[] = [];
      let found: Found;
      try {
        found = yield* pause(
          'cosmiconfig',
          async () => search(context, options, reads, false),
          () => search(context, options, reads, true) as Found,
        );
      } catch (cause) {
        const filepath = getOwn(cause, 'filepath') as string | undefined;
        return context.track(filepath ?? context.cwd, () => {
          if (partsOf(cause)) throw cause;
          fail('LOAD_FAILED', `cosmiconfig failed: ${messageOf(cause)}`, { filepath, cause });
        });
      }
      if (!found) return undefined;

      const { filepath, config = {} } = found;
      const own = reads.slice(
        Math.max(
          reads.findIndex((read) => read.filepath === filepath),
          0,
        ),
      );
      for (const read of [found, ...own]) context.track(read.filepath, () => {});
      const locate = locateAmong(own, options.packageProp ?? context.fileName, options.loaders);
      return yield* (context as OwnContext).interpret(filepath, { value: config, locate });
    },
  };
}
