import { dirname, resolve } from 'node:path';
import { fail, withDetails } from '../../core/errors';
import { whereabouts, type Layer } from '../../core/layer';
import type { Task } from '../../core/task';
import { isObject, kindOf } from '../../core/values';
import type { Document } from '../../formats/document';
import { extensionsWith } from '../../formats/table';
import { transpilePackage } from '../../modules';
import { Resolver, type Request } from '../../resolve';
import type { Entry } from './list';
import { callIfFunction, callUser, foundIn, invalidKey, type Call } from '../call-user';
import type { Run } from '../run';

/** What an entry stands for. */
export interface Located {
  /** Tells it from others: its real file, the id that `lookup` answered, or the inline export. */
  key: unknown;
  fullName?: string;
  filepath?: string;
  /** Present when no file has to be read. */
  document?: Document;
}

export function resolverOf(run: Run): Resolver {
  return (run.resolver ??= new Resolver(extensionsWith(run.settings.loaders), transpilePackage));
}

function callFor({ kind, layer, path }: Entry, who: string): Call {
  const forPlugin = kind.noun === 'plugin' ? invalidKey(kind.key) + foundIn(layer.filepath) : '';
  return { who, layer, path, context: foundIn(layer.dirname) + forPlugin };
}

/** Gives the export that `entry` stands for, or else the request that will find its file. */
export function* lookUp(run: Run, entry: Entry): Task<Located | Request> {
  const { target: id, kind, layer } = entry;
  if (typeof id !== 'string') return { key: id, document: { value: id } };

  const { lookup, naming } = kind;
  const { dirname } = layer;
  const answer = lookup
    ? yield* callUser(callFor(entry, 'The lookup'), () =>
        lookup({ id, dirname, api: run.settings.api }),
      )
    : undefined;
  if (!answer || typeof answer === 'string') return { id: answer || id, dirname, naming };
  if (!isObject(answer) || !('value' in answer)) {
    const reason = `overrides.${kind.key}.lookup must return nothing, an id or { value, filepath }.`;
    fail('INVALID_OPTION', reason, whereabouts(layer, entry.path));
  }
  const filepath = answer.filepath && resolve(dirname, answer.filepath);
  const key = `${id}\0${filepath ?? ''}`;
  return { key, fullName: id, filepath, document: { value: answer.value } };
}

export function findFile(run: Run, request: Request): Located | undefined {
  const found = resolverOf(run).find(request);
  return found && { key: found.filepath, ...found };
}

export function notFound(run: Run, entry: Entry, request: Request): never {
  try {
    return resolverOf(run).notFound(request, entry.kind.noun);
  } catch (error) {
    throw withDetails(error, whereabouts(entry.layer, entry.path));
  }
}

/** The layer that an entry's export forms. For a plugin it serves only to place errors. */
export function layerOf(entry: Entry, { key, filepath }: Located): Layer {
  const { layer: parent, name, kind, options, path, target } = entry;
  const layer: Layer = {
    source: kind.noun,
    name,
    filepath,
    dirname: filepath ? dirname(filepath) : parent.dirname,
    parent,
    identity: { key, options },
  };
  if (typeof target === 'string') return layer;
  return { ...layer, filepath: parent.filepath, locate: (at) => parent.locate?.([...path, ...at]) };
}

/** Reads or runs the file behind `layer`, and returns its export. */
export function* readExport(run: Run, layer: Layer, located: Located): Task<unknown> {
  let { document } = located;
  if (!document) {
    const filepath = located.filepath as string;
    try {
      // Node runs a file of any other extension as JavaScript, and so did ex-config.
      document = yield* run.read(filepath, { fallback: 'module', isReal: true });
    } catch (error) {
      throw withDetails(error, whereabouts(layer));
    }
    layer.locate = document.locate;
    layer.convertsText = document.isUntyped;
  }
  const { value } = document;
  if (typeof value === 'function' || (typeof value === 'object' && value !== null)) return value;
  const reason = `A ${layer.source} must export an object or a function, but this is ${kindOf(value)}.`;
  fail('INVALID_EXPORT', reason, whereabouts(layer));
}

/** Turns an export into the preset or plugin itself. */
export function instantiate(run: Run, entry: Entry, exported: unknown): Task<unknown> {
  const { kind, name, options, layer } = entry;
  const parameters = { options, dirname: layer.dirname, api: run.settings.api };
  return callUser(callFor(entry, `The ${kind.noun} "${name}"`), () => {
    if (kind.invoke) return kind.invoke(exported, parameters);
    return callIfFunction(exported, parameters);
  });
}
