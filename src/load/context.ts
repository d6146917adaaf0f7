import { basename, dirname, resolve } from 'node:path';
import { copy } from '../core/copy';
import { codeOf, fail, type ConfigError } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { topLayer, type Layer } from '../core/layer';
import type { Task } from '../core/task';
import { getOwn, isArray } from '../core/values';
import { noteContent, realPath } from '../disk/files';
import type { Document } from '../formats/document';
import { callUser, foundIn } from '../lifecycle/call-user';
import { callConfig, codeLocator, configFrom } from '../lifecycle/hooks';
import { asMeant, expectDefault, isUnreadable, readDocument } from '../lifecycle/read-file';
import type { OwnContext, OwnLayer, ReadFileOptions, SourceLayer } from '../sources/source';
import defer * as packageFile from './package-file';
import type { Load } from './plan';

/** Where a source notes the files that it read, and those that it skipped. */
export interface Notes {
  files: Set<string>;
  errors: ConfigError[];
}

/** A package's name, or a path. Any other text is more likely a mistake than a preset. */
const ID = /^(?:(?:module:)?@?[\w~][\w.~/-]*|(?:\.{0,2}[/\\]|[a-z]:[/\\]|file:).*)$/i;

/** The top layer for a file. Its presets resolve from where it really is. */
export function fileLayer(source: string, filepath: string): Layer {
  const folder = dirname(filepath);
  const root = basename(folder) === '.config' ? dirname(folder) : folder;
  return { ...topLayer(source, dirname(realPath(filepath) ?? filepath), root), filepath };
}

function underKey(document: Document, names: string[]): Document | undefined {
  const { value, locate, remarks } = document;
  const key = names.find((name) => getOwn(value, name) != null);
  if (key === undefined) return undefined;
  return {
    ...document,
    value: getOwn(value, key),
    locate: (path) => locate?.([key, ...path]),
    remarks: () => remarks?.().filter((it) => 'path' in it && it.path[0] === key) ?? [],
  };
}

function* interpret(
  { run, options }: Load,
  filepath: string,
  document: Document,
  anyValue = false,
): Task<OwnLayer> {
  const { api, presets, sections } = run.settings;
  const { invoke } = options;
  const layer = { ...fileLayer('file', filepath), locate: document.locate };
  let value: unknown;
  if (!invoke) {
    const call = callConfig(run, layer, expectDefault(document, filepath));
    value = yield* configFrom(run, layer, document, call, false);
  } else {
    const exported = document.isData ? copy(document.value) : document.value;
    const call = callUser({ who: 'The invoke option', layer, context: foundIn(filepath) }, () =>
      invoke(exported, { dirname: layer.dirname, filepath, api }),
    );
    value = yield* configFrom(run, layer, { ...document, value: exported }, call, true);
  }

  let { locate } = layer;
  if (!anyValue && presets && typeof value === 'string' && ID.test(value)) {
    [value, locate] = [{ [presets.key]: value }, () => document.locate?.([])];
  } else if (!anyValue && !(sections && isArray(value))) {
    if (typeof value === 'string' && /^[\w.-]+:\S/.test(value)) {
      fail(
        'INVALID_CONFIG',
        'A config must be an object, but it is one text. Add a space after each colon.',
        { filepath },
      );
    }
    expectObject(value, () => ({ filepath, ...locate?.([]) }));
  }
  const { remarks, isUntyped: convertsText } = document;
  return { source: 'file', value, filepath, locate, remarks, convertsText };
}

/** What a source is told and offered. */
export function createContext(load: Load, { files, errors }: Notes): OwnContext {
  const { run, cwd, options, journal } = load;
  const { settings, file } = run;
  const { name } = options;
  const fileName = name.replace(/^@/, '').replaceAll('/', '-');

  /** Under `lenient`, notes the error of a file that cannot be read. Otherwise throws it. */
  function skipOrThrow(error: unknown, filepath: string): undefined {
    if (!options.lenient || !isUnreadable(error)) throw error;
    if (!errors.some((known) => known.filepath === filepath)) errors.push(error as ConfigError);
    if (codeOf(error) !== 'FILE_NOT_FOUND') files.add(filepath);
    return undefined;
  }

  function* readLayer(
    filepath: string,
    { format, anyValue, packageKey, mount }: ReadFileOptions,
  ): Task<SourceLayer | undefined> {
    const isPackage = basename(filepath) === 'package.json' && !format;
    const keys = packageKey ? [packageKey] : [name, fileName];
    let whole: Document;
    try {
      whole = yield* readDocument(filepath, settings, { format });
    } catch (error) {
      if (!isPackage) throw error;
      whole = yield* packageFile.rescuePackage(filepath, keys, error);
    }
    const document = isPackage ? underKey(whole, keys) : asMeant(settings, whole, mount);
    return document && (yield* interpret(load, filepath, document, anyValue));
  }

  return {
    name,
    fileName,
    cwd,
    searchDir: file && dirname(file),
    envName: settings.envName,
    dataOnly: settings.dataOnly,
    loaders: settings.loaders,
    known: journal.known(),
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
        const key = `config\0${filepath}\0${how.format}\0${how.anyValue}\0${how.packageKey}\0${how.mount?.join()}`;
        const layer = yield* run.recall.remember(key, () => readLayer(filepath, how));
        if (layer) files.add(filepath);
        else if (!how.optional)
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
