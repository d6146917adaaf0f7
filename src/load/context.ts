import { resolve } from 'node:path';
import { codeOf, fail, type ConfigError } from '../core/errors';
import { searchFolderOf } from '../core/target';
import type { Task } from '../core/task';
import { noteContent } from '../disk/files';
import { codeLocator } from '../lifecycle/hooks';
import { asMeant, expectDefault, isUnreadable, readDocument } from '../lifecycle/read-file';
import type { OwnContext } from '../sources/source';
import { fileLayer, interpret, readLayer } from './config-file';
import { fileNameOf, type Load } from './plan';
import defer * as selecting from './select';

/** Where a source notes the files that it read, and those that it skipped. */
export interface Notes {
  files: Set<string>;
  errors: ConfigError[];
}

/** What a source is told and offered. */
export function createContext(load: Load, { files, errors }: Notes): OwnContext {
  const { run, cwd, options, journal } = load;
  const { settings, file } = run;
  const { name } = options;
  const fileName = fileNameOf(name);

  /** Under `lenient`, notes the error of a file that cannot be read. Otherwise throws it. */
  function skipOrThrow(error: unknown, filepath: string): undefined {
    if (!options.lenient || !isUnreadable(error)) throw error;
    if (!errors.some((known) => known.filepath === filepath)) errors.push(error as ConfigError);
    if (codeOf(error) !== 'FILE_NOT_FOUND') files.add(filepath);
    return undefined;
  }

  return {
    name,
    fileName,
    cwd,
    searchDir: file && searchFolderOf(file),
    envName: settings.envName,
    dataOnly: settings.dataOnly,
    loaders: settings.loaders,
    known: journal.known(),
    filesKey: settings.sections?.files,
    isSelected: (filepath, select) =>
      selecting.isSelected(fileLayer('file', filepath), settings, select),
    asMeant: (document, mount) => asMeant(settings, document, mount),
    passOver: (error) => void errors.push(error),
    remember: (key, work) => run.recall.remember(key, work),
    *once<T>(key: string, work: () => Task<T>) {
      if (!load.scratch.has(key)) load.scratch.set(key, yield* run.recall.remember(key, work));
      return load.scratch.get(key) as T;
    },
    *runModule(filepath) {
      const document = yield* readDocument(filepath, { ...settings, loaders: {} });
      return options.invoke ? document.value : expectDefault(document, filepath);
    },
    locateCode: (module, value) => codeLocator(settings, { module, value }),
    interpret: (filepath, document) => interpret(load, filepath, document),

    *readFile(path, how = {}) {
      const filepath = resolve(cwd, path);
      try {
        const key = `config\0${filepath}\0${how.format}\0${how.anyValue}\0${how.packageKey}\0${how.mount?.join()}\0${how.select && selecting.numberOf(how.select)}`;
        const layer = yield* run.recall.remember(key, () => readLayer(load, filepath, how));
        if (layer) files.add(filepath);
        else if (!how.optional && !how.select)
          fail('INVALID_CONFIG', `It has no "${how.packageKey ?? name}" key.`, { filepath });
        return layer && { ...layer };
      } catch (error) {
        const isAbsent = codeOf(error) === 'FILE_NOT_FOUND' && how.optional;
        return isAbsent ? undefined : skipOrThrow(error, filepath);
      }
    },

    track(filepath, read) {
      noteContent(filepath);
      try {
        const result = read();
        files.add(filepath);
        return result;
      } catch (error) {
        return skipOrThrow(error, filepath);
      }
    },
  };
}
