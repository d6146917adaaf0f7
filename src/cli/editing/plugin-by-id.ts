// `set` and `unset` for `plugins.<id>`, and for one of that plugin's options.
import { dirname } from 'node:path';
import { fail } from '../../core/errors';
import { type Layer, type PluginUse, topLayer } from '../../core/layer';
import { formatPath, getAt } from '../../core/paths';
import {
  getOwn,
  isArray,
  isEqual,
  isPlainObject,
  type PlainObject,
  toArray,
} from '../../core/values';
import { pathFrom } from '../../disk/inside';
import { type Editing, revised } from '../../edit';
import { withChange } from '../../edit/change';
import type { Path } from '../../index';
import { keepsItems } from '../../processors/replay';
import { processorFor } from '../../processors/rules';
import { PROCESSORS } from '../../processors/table';
import { MASKED } from '../../secrets/mask';
import type { Result } from '../../tools/tool';
import { listOf } from '../../tools/values';
import { UsageError } from '../arguments';
import { type NamedPlugin, pluginNamed, pluginsOf } from '../showing/plugins-by-id';
import { firstThatLoads, readingsOf } from './in-entries';
import { jsonOrText } from './new-value';
import { type Edit, placesIn } from './own-file';
import type { Wish } from './wish';

/** The file's list of plugins: where it is, once it has been made if need be. A list that would hide the inherited one adds to it. */
function listIn(file: Editing, at: Path, mustAdd: boolean): Path {
  const written = getAt(file.document, at);
  if (isPlainObject(written)) {
    const key = '$replace' in written ? '$replace' : '$add';
    if (!isArray(written[key])) file.set([...at, key], listOf(written[key]));
    return [...at, key];
  }
  if (written == null && mustAdd) {
    file.set(at, { $add: [] });
    return [...at, '$add'];
  }
  if (!isArray(written)) file.set(at, written == null ? [] : [written]);
  return at;
}

class PluginEdit {
  readonly #plugin: NamedPlugin | undefined;
  /** The path inside its options. */
  readonly #option: Path;
  /** The entry that this file has for it, outside any section. */
  readonly #own: PluginUse | undefined;
  /** Whether another entry for the plugin takes the place of the inherited one. */
  readonly #knowsEntries: boolean;

  constructor(
    readonly wish: Wish,
    before: Result | undefined,
  ) {
    const { path, load, own, way } = wish;
    this.#plugin = before && pluginNamed(pluginsOf(before, load.options), path[1]);
    this.#option = path.slice(2);
    const isHere = ({ filepath, files, env }: Layer) =>
      filepath === own.filepath && files === undefined && env === way[1];
    this.#own = this.#plugin?.listings.findLast(
      ({ record, use }) =>
        isHere(record.layer) && use.path.length > (use.action === 'remove' ? 1 : 0),
    )?.use;
    this.#knowsEntries =
      load.settings.dedupe.knowsEntries || load.settings.plugins?.callLast === true;
  }

  get old(): unknown {
    return getAt(this.#plugin?.options, this.#option);
  }

  #refuse(reason: string): never {
    fail('UPDATE_REFUSED', `Nothing was written. ${reason}`, {
      filepath: this.wish.own.filepath,
      path: this.wish.path,
    });
  }

  /** The options that a new entry has to repeat, as it would drop them otherwise. */
  #toRepeat(): PlainObject {
    const { load, path } = this.wish;
    const inherited = this.#plugin?.listings.findLast(({ use }) => use.options)?.use.options
      ?.inForce;
    if (load.settings.plugins?.mergeOptions && this.#plugin?.options !== false) return {};
    if (isPlainObject(inherited) && JSON.stringify(this.#plugin?.options).includes(MASKED))
      this.#refuse(
        `A new entry for "${path[1]}" would have to repeat a secret. Give all its options at once.`,
      );
    return isPlainObject(inherited) ? inherited : {};
  }

  #entryWith(options: unknown): unknown {
    const added = this.#plugin?.listings.findLast(({ use }) => use.action !== 'remove')?.use;
    const [name = '', label] = String(this.wish.path[1]).split('#');
    // A path is from the file that lists it.
    const id =
      added?.filepath && /^[./]/.test(name)
        ? pathFrom(dirname(this.wish.own.filepath), added.filepath).replace(/^(?!\.\.\/)/, './')
        : name;
    const more = listOf(added ? added.label : label);
    return isEqual(options, {}) && more.length === 0 ? id : [id, options, ...more];
  }

  /** `undefined` takes the option, or the file's entry, away. */
  apply(file: Editing, value: unknown): boolean {
    const { own, way, path, load } = this.wish;
    const [key = ''] = path;
    const at = placesIn(file.document, own, [...way, key], load).at(-1) as Path;
    if (value === undefined && !this.#own) return false;
    const processor = processorFor(load.settings, topLayer('file', load.cwd), String(key));
    const list = listIn(
      file,
      at,
      typeof processor === 'string' && !keepsItems(PROCESSORS[processor], []),
    );
    const isWhole = this.#option.length === 0;
    if (isWhole && value !== undefined && typeof value !== 'boolean' && !isPlainObject(value))
      this.#refuse(`"${formatPath(path)}" takes true, false or an object of options.`);
    if (this.#own) return this.#changeOwn(file, [...list, Number(this.#own.path[1] ?? 0)], value);
    if (isWhole && value === true && this.#plugin && this.#plugin.options !== false) return true;

    const isInherited = this.#plugin !== undefined && this.#plugin.options !== false;
    if (isWhole && value === false && !this.#knowsEntries) return this.#removeByMarker(file, at);
    if (isInherited && !this.#knowsEntries)
      this.#refuse(
        `In this tool, listing "${path[1]}" again would run it twice. Remove it with $remove, and add it with all its options.`,
      );
    const options = isWhole
      ? value === true
        ? {}
        : value
      : withChange(this.#toRepeat(), this.#option, value);
    file.set([...list, (getAt(file.document, list) as unknown[]).length], this.#entryWith(options));
    return true;
  }

  #removeByMarker(file: Editing, at: Path): true {
    const written = getAt(file.document, at);
    const markers = isArray(written)
      ? written.length > 0
        ? { $add: written }
        : {}
      : (written as PlainObject);
    file.set(at, {
      ...markers,
      $remove: [...listOf(getOwn(markers, '$remove')), this.#entryWith({})],
    });
    return true;
  }

  #changeOwn(file: Editing, at: Path, value: unknown): boolean {
    const entry = getAt(file.document, at);
    const [id, options] = toArray(entry);
    if (this.#option.length === 0) {
      const isTakenAway =
        value === undefined ||
        (value === true && options === false) ||
        (value === false && !this.#knowsEntries);
      if (isTakenAway) file.set(at, undefined);
      else if (value !== true)
        file.set(isArray(entry) ? [...at, 1] : at, isArray(entry) ? value : [id, value]);
      return true;
    }
    if (isPlainObject(options)) {
      const had = getAt(options, this.#option) !== undefined;
      file.set([...at, 1, ...this.#option], value);
      return had;
    }
    if (value === undefined) return false;
    const all = withChange(options === false ? this.#toRepeat() : {}, this.#option, value);
    file.set(isArray(entry) ? [...at, 1] : at, isArray(entry) ? all : [id, all]);
    return true;
  }
}

export async function editOfPlugin(
  wish: Wish,
  text: string | undefined,
  before: Result | undefined,
): Promise<Edit> {
  if (wish.pattern !== undefined || (wish.way.length > 0 && wish.way[0] !== '$env'))
    throw new UsageError(
      'A plugin is set by its id only outside the sections for some files. Give its index in the section.',
    );
  const edit = new PluginEdit(wish, before);
  if (text === undefined) {
    let hadKey = false;
    const made = revised(wish.own, (file) => (hadKey = edit.apply(file, undefined)));
    return { ...made, hadKey, value: undefined };
  }
  const readings = wish.path.length === 2 ? [jsonOrText(text)] : readingsOf(text, edit.old, [1]);
  return await firstThatLoads(wish, readings, (file, value) => edit.apply(file, value));
}
