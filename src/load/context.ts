import { basename, dirname, resolve } from 'node:path';
import { codeOf, fail, type ConfigError } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { realPath } from '../core/files';
import type { Layer } from '../core/layer';
import type { Task } from '../core/task';
import { getOwn } from '../core/values';
import type { Document } from '../formats/document';
import { callConfig } from '../lifecycle/hooks';
import { isUnreadable, readDocument } from '../lifecycle/read-file';
import type { ReadFileOptions, SourceContext, SourceLayer } from '../sources/source';
import type { Journal } from './journal';

/** The folder that a file's presets resolve from: where it really is. */
export function folderOf(filepath: string): string {
  return dirname(realPath(filepath) ?? filepath);
}

function packageKey({ value, locate }: Document, names: string[]): Document | undefined {
  const key = names.find((name) => getOwn(value, name) != null);
  if (key === undefined) return undefined;
  return { value: getOwn(value, key), locate: (path) => locate?.([key, ...path]) };
}

export function createContext(journal: Journal, name: string, cwd: string): SourceContext {
  const { run } = journal;
  const { settings } = run;
  const fileName = name.replace(/^@/, '').replaceAll('/', '-');

  /** Under `lenient`, notes the error of a file that cannot be read. Otherwise throws it. */
  function skipOrThrow(error: unknown, filepath: string): undefined {
    const { errors, files } = journal;
    if (!journal.isLenient || !isUnreadable(error)) throw error;
    if (!errors.some((known) => known.filepath === filepath)) errors.push(error as ConfigError);
    if (codeOf(error) !== 'FILE_NOT_FOUND') files.add(filepath);
    return undefined;
  }

  function* readLayer(filepath: string, options: ReadFileOptions): Task<SourceLayer | undefined> {
    const { format, optional, anyValue } = options;
    const whole = yield* readDocument(filepath, settings, { format });
    const isPackage = basename(filepath) === 'package.json' && !format;
    const document = isPackage ? packageKey(whole, [name, fileName]) : whole;
    if (!document) {
      return optional
        ? undefined
        : fail('INVALID_CONFIG', `It has no "${name}" key.`, { filepath });
    }

    const { locate, isUntyped } = document;
    const layer: Layer = { source: 'file', filepath, dirname: folderOf(filepath) };
    const value = yield* callConfig(run, layer, document.value);
    if (!anyValue) expectObject(value, () => ({ filepath, ...locate?.([]) }));
    journal.files.add(filepath);
    return { source: 'file', value, filepath, locate, convertsText: isUntyped };
  }

  return {
    name,
    fileName,
    cwd,
    envName: settings.envName,
    dataOnly: settings.dataOnly,
    loaders: settings.loaders,
    known: journal.known(),

    *readFile(path, options = {}) {
      const filepath = resolve(cwd, path);
      try {
        return yield* readLayer(filepath, options);
      } catch (error) {
        const isAbsent = codeOf(error) === 'FILE_NOT_FOUND' && options.optional;
        return isAbsent ? undefined : skipOrThrow(error, filepath);
      }
    },

    track(filepath, read) {
      try {
        const result = read();
        journal.files.add(filepath);
        return result;
      } catch (error) {
        return skipOrThrow(error, filepath);
      }
    },
  };
}
