// Turns a config file into a top layer.
import { basename, dirname } from 'node:path';
import { copy } from '../core/copy';
import { fail } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { topLayer, type Layer } from '../core/layer';
import type { Task } from '../core/task';
import { isArray } from '../core/values';
import { realPath } from '../disk/files';
import { offeredBy, underKey, type Document } from '../formats/document';
import { callUser, foundIn } from '../lifecycle/call-user';
import defer * as checking from '../lifecycle/entries/check-options';
import { callConfig, configFrom } from '../lifecycle/hooks';
import { asMeant, expectDefault, readDocument } from '../lifecycle/read-file';
import type { OwnLayer, ReadFileOptions, SourceLayer } from '../sources/source';
import defer * as packageFile from './package-file';
import { fileNameOf, type Load } from './plan';
import defer * as selecting from './select';

/** A package's name, or a path. Any other text is more likely a mistake than a preset. */
const ID = /^(?:(?:module:)?@?[\w~][\w.~/-]*|(?:\.{0,2}[/\\]|[a-z]:[/\\]|file:).*)$/i;

/** The top layer for a file. Its presets resolve from where it really is. */
export function fileLayer(source: string, filepath: string): Layer {
  const folder = dirname(filepath);
  const root = basename(folder) === '.config' ? dirname(folder) : folder;
  return { ...topLayer(source, dirname(realPath(filepath) ?? filepath), root), filepath };
}

export function* interpret(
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
    const exported = expectDefault(document, filepath);
    const schema = typeof exported === 'function' && offeredBy(document, 'optionsSchema');
    const own = schema ? yield* checking.defaultOptions(schema) : {};
    const call = callConfig(run, layer, exported, own);
    value = yield* configFrom(run, layer, document, call, false);
  } else {
    const exported = document.isData ? copy(document.value) : document.value;
    const call = callUser({ who: 'The invoke option', layer, context: foundIn(filepath) }, () =>
      invoke(exported, { dirname: layer.dirname, filepath, api }),
    );
    value = yield* configFrom(run, layer, { ...document, value: exported }, call, true);
  }

  let { locate } = layer;
  const isName = !anyValue && typeof value === 'string' && ID.test(value);
  if (isName && presets) {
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
  const { remarks, keysAbove, isUntyped: convertsText } = document;
  return { source: 'file', value, filepath, locate, remarks, keysAbove, isName, convertsText };
}

/** Gives nothing for a file that holds no config of the tool's. */
export function* readLayer(
  load: Load,
  filepath: string,
  { format, anyValue, packageKey, mount, select }: ReadFileOptions,
): Task<SourceLayer | undefined> {
  const { settings, options } = load;
  const isPackage = basename(filepath) === 'package.json' && !format;
  const keys = packageKey ? [packageKey] : [options.name, fileNameOf(options.name)];
  let whole: Document;
  try {
    whole = yield* readDocument(filepath, settings, { format });
  } catch (error) {
    if (!isPackage) throw error;
    if (select) return packageFile.passOverIfForeign(filepath, keys, error);
    whole = yield* packageFile.rescuePackage(filepath, keys, error);
  }
  let document: Document | undefined = whole;
  if (select && !whole.module)
    document = yield* selecting.selectFrom(whole, fileLayer('file', filepath), select);
  else if (isPackage) document = underKey(whole, keys);
  return (
    document && (yield* interpret(load, filepath, asMeant(settings, document, mount), anyValue))
  );
}
