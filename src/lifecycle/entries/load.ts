import { basename, dirname, resolve, sep } from 'node:path';
import { copy } from '../../core/copy';
import { fail, withDetails, type ErrorParts } from '../../core/errors';
import { trailOf, whereabouts, type Layer } from '../../core/layer';
import { getAt } from '../../core/paths';
import { now, type Task } from '../../core/task';
import { isArray, isObject, kindOf } from '../../core/values';
import { underKey, type Document } from '../../formats/document';
import { defaultExport } from '../../modules';
import type { Request, Resolver } from '../../resolve';
import { callIfFunction, callUser, foundIn, invalidKey, type Call } from '../call-user';
import { configFrom } from '../hooks';
import { asMeant, expectDefault, readDocument } from '../read-file';
import { resolverFor } from '../resolver';
import type { Run } from '../run';
import type { Entry, Located } from '../stages';
import defer * as bundled from './bundled';
import type { FoundPlugin } from './bundled';
import defer * as checking from './check-options';
import { noteOptions } from './list';

export function resolverOf(run: Run): Resolver {
  return (run.resolver ??= resolverFor(run.settings));
}

export function callFor(
  { observer }: Run,
  { kind, layer, path }: Entry,
  who: string,
): Call & { context: string } {
  const forPlugin = kind.noun === 'plugin' ? invalidKey(kind.key) + foundIn(layer.filepath) : '';
  return { who, layer, path, observer, context: foundIn(layer.dirname) + forPlugin };
}

/** Gives the export that `entry` stands for, or else the request that will find its file. */
function* lookUp(run: Run, entry: Entry): Task<Located | Request> {
  const { target: id, kind, layer } = entry;
  if (typeof id !== 'string') {
    // `import * as plugin`, or the `require` of a compiled module, gives a namespace.
    const { value, namespace } = defaultExport(id);
    return { key: value, document: { value, namespace } };
  }

  const { lookup, naming } = kind;
  const { dirname } = layer;
  const answer = lookup
    ? yield* callUser(callFor(run, entry, 'The lookup'), () =>
        lookup({ id, dirname, api: run.settings.api }),
      )
    : undefined;
  if (!answer || typeof answer === 'string') {
    const meant = answer || id;
    const { plugins } = run.settings;
    if (!meant.startsWith('plugin:') || kind.noun !== 'preset' || !plugins)
      return { id: meant, dirname, naming };
    try {
      return yield* bundled.findInPlugin(meant, (target) =>
        readPlugin(run, { ...entry, kind: plugins, target, answer: undefined }),
      );
    } catch (error) {
      throw withDetails(error, aboutEntry(run, entry, whereabouts(layer, entry.path)));
    }
  }
  if (!isObject(answer) || !('value' in answer)) {
    const reason = `overrides.${kind.key}.lookup must return nothing, an id or { value, filepath }.`;
    fail('INVALID_OPTION', reason, whereabouts(layer, entry.path));
  }
  const filepath = answer.filepath && resolve(dirname, answer.filepath);
  const key = `${id}\0${filepath ?? ''}`;
  const module = filepath && /\.[cm]?[jt]s$/.test(filepath) ? filepath : undefined;
  return {
    key,
    fullName: id,
    filepath,
    document: { value: answer.value, module, isLookedUp: true },
  };
}

/** Reads a plugin without calling it. */
function* readPlugin(run: Run, entry: Entry): Task<FoundPlugin> {
  const identity = yield* identify(run, entry);
  const located = identity.found;
  if (!located) return { notFound: () => identity.notFound() };
  return { located, document: located.document ?? (yield* readFile(run, entry, located)) };
}

/** Where an error of our own about an entry arose. `exConfig` adds the lines that ex-config does. */
function aboutEntry(run: Run, entry: Entry, parts: Partial<ErrorParts>): Partial<ErrorParts> {
  return run.observer ? parts : { ...parts, context: callFor(run, entry, '').context };
}

/** What an entry names. It need not resolve from the file that lists it to name one that is known. */
export class Identity {
  constructor(
    readonly run: Run,
    readonly entry: Entry,
    readonly found: Located | undefined,
    readonly request?: Request,
  ) {}

  /** Whether `other` is the same file or, failing a file, has one of the names that were tried. */
  mayName({ key, fullName }: Located): boolean {
    if (this.found) return key === this.found.key;
    return (
      fullName !== undefined &&
      resolverOf(this.run)
        .fullNames(this.request as Request)
        .includes(fullName)
    );
  }

  notFound(): never {
    const { layer, path, kind } = this.entry;
    try {
      return resolverOf(this.run).notFound(this.request as Request, kind.noun, this.#otherKey());
    } catch (error) {
      throw withDetails(error, aboutEntry(this.run, this.entry, whereabouts(layer, path)));
    }
  }

  /** The remedy for a plugin that is listed as a preset, or the other way round. */
  #otherKey(): string | undefined {
    const { settings, observer } = this.run;
    const other = this.entry.kind.noun === 'preset' ? settings.plugins : settings.presets;
    const request = other && { ...(this.request as Request), naming: other.naming };
    const found = observer && request && resolverOf(this.run).find(request);
    return found && `${found.fullName} is a ${other.noun}: list it under "${other.key}".`;
  }
}

export function* identify(run: Run, entry: Entry): Task<Identity> {
  const answer = (entry.answer ??= yield* lookUp(run, entry));
  if ('key' in answer) return new Identity(run, entry, answer);
  const key = `${entry.kind.noun}\0${answer.dirname}\0${answer.id}`;
  const found = yield* run.recall.remember(key, () => now(() => resolverOf(run).find(answer)));
  // A preset inside a plugin may list that plugin, which need not be able to find itself by name.
  const { bundledIn } = entry.layer;
  const isOwner =
    !found && bundledIn && resolverOf(run).fullNames(answer).includes(bundledIn.fullName);
  const file = isOwner ? bundledIn : found;
  return new Identity(run, entry, file && { key: file.filepath, ...file }, answer);
}

/** The layer that an entry's export forms. For a plugin it serves only to place errors. */
export function layerOf(entry: Entry, { key, filepath, bundledIn }: Located): Layer {
  const { layer: parent, name, kind, options, label, path, target } = entry;
  const layer: Layer = {
    source: kind.noun,
    name,
    filepath,
    dirname: filepath ? dirname(filepath) : parent.dirname,
    parent,
    listedAt: path,
    root: parent.root,
    depth: parent.depth + 1,
    identity: { key, options, label },
    bundledIn,
  };
  if (typeof target === 'string') return layer;
  const { locate } = parent;
  const start = isArray(getAt(entry.draft.value, path)) ? [...path, 0] : path;
  return {
    ...layer,
    filepath: parent.filepath,
    locate: locate && ((at) => locate([...start, ...at])),
  };
}

export function readFile(run: Run, { kind, layer }: Entry, located: Located): Task<Document> {
  const { settings } = run;
  const filepath = located.filepath as string;
  const importer = `${layer.dirname}${sep}config`;
  const listedAs = { specifier: located.fullName as string, importer, kind: 'require' as const };
  run.observer?.files.add(filepath);
  return run.recall.remember(`${kind.noun} file\0${filepath}`, function* () {
    // Node runs a file of any other extension as JavaScript, and so did ex-config.
    const document = yield* readDocument(filepath, settings, { fallback: 'module', listedAs });
    if (kind.noun !== 'preset') return document;
    const keys = basename(filepath) === 'package.json' && settings.packageKeys;
    if (!keys) return asMeant(settings, document);
    return (
      underKey(document, keys) ??
      fail('INVALID_CONFIG', `It has no "${keys[0]}" key.`, { filepath })
    );
  });
}

/** Reads or runs the file behind `layer`. */
export function* readExport(
  run: Run,
  entry: Entry,
  layer: Layer,
  located: Located,
): Task<Document> {
  try {
    const document = located.document ?? (yield* readFile(run, entry, located));
    if (!located.document || document.isData)
      Object.assign(layer, {
        locate: document.locate,
        remarks: document.remarks,
        convertsText: document.isUntyped,
      });
    // The tool's `invoke` is asked before anything is refused.
    if (entry.kind.invoke) return document;
    const value = expectDefault(document, layer.filepath);
    if (entry.kind.noun === 'plugin') return document;
    if (typeof value === 'function' || (typeof value === 'object' && value !== null))
      return document;
    fail(
      'INVALID_EXPORT',
      `A ${layer.source} must export an object or a function, but this is ${kindOf(value)}.`,
    );
  } catch (error) {
    throw withDetails(error, aboutEntry(run, entry, whereabouts(layer)));
  }
}

const receivesOptions = ({ kind }: Entry, { value }: Document) =>
  kind.invoke !== undefined || typeof value === 'function';

/** The options to hand to an export, once they are checked. */
export function* optionsFor(run: Run, entry: Entry, document: Document): Task<unknown> {
  if (!receivesOptions(entry, document)) noteOptions(run, entry, { kind: 'unreceived' });
  else if (run.settings.checkOptions) return yield* checking.checkedOptions(run, entry, document);
  return entry.options;
}

/** Turns an export into the preset or plugin itself. */
export function* instantiate(
  run: Run,
  entry: Entry,
  layer: Layer,
  document: Document,
): Task<unknown> {
  return yield* callExport(run, entry, layer, document, yield* optionsFor(run, entry, document));
}

export function* callExport(
  run: Run,
  entry: Entry,
  layer: Layer,
  document: Document,
  options: unknown,
): Task<unknown> {
  const { kind, name, target, label, draft } = entry;
  const { invoke } = kind;
  const parameters = { options, dirname: entry.layer.dirname, api: run.settings.api };
  const call = { ...callFor(run, entry, `The ${kind.noun} "${name}"`), isOfConfig: true };
  if (run.observer && receivesOptions(entry, document)) {
    const trail = trailOf(layer);
    call.context += `\n\nThrown by the ${kind.noun} "${name}", reached through:\n  ${trail.join('\n  → ')}`;
  }
  if (!invoke)
    return yield* configFrom(
      run,
      layer,
      document,
      callUser(call, () => callIfFunction(document.value, parameters)),
      false,
    );

  const id = typeof target === 'string' ? target : undefined;
  const more = {
    id,
    filepath: layer.filepath,
    config: draft.value,
    ...(label !== undefined && { label }),
  };
  // A loader keeps the data that it has read for the next file.
  const exported = document.isData ? copy(document.value) : document.value;
  const invoked = callUser(call, () => invoke(exported, { ...parameters, ...more }));
  return yield* configFrom(run, layer, { ...document, value: exported }, invoked, true);
}
