// `plugin:<id>/<name>`: a preset inside a plugin.
import { fail } from '../../core/errors';
import { closeTo } from '../../core/near-miss';
import type { Task } from '../../core/task';
import { getOwn, isObject } from '../../core/values';
import { offeredBy, partOf, type Document } from '../../formats/document';
import type { Located } from '../stages';

export type FoundPlugin = { located: Located; document: Document } | { notFound: () => never };

/** Each way to cut `id/name` at a slash, with the shortest id first. `.` and `..` are only the start of one. */
function cutsOf(text: string): { id: string; name: string }[] {
  return [...text.matchAll(/\/(?=.)/g)]
    .map(({ index }) => ({ id: text.slice(0, index), name: text.slice(index + 1) }))
    .filter(({ id }) => !/^[./]*$/.test(id));
}

function presetIn({ located, document }: Extract<FoundPlugin, { located: Located }>, name: string) {
  const value = getOwn(offeredBy(document, 'configs'), name);
  if (value === undefined) return undefined;
  const { filepath, fullName, key } = located;
  const { module, namespace = document.value } = document;
  return {
    key: `${String(key)}\0${name}`,
    filepath,
    document: document.isData
      ? partOf(document, ['configs', name])
      : { value, module, namespace, isLookedUp: true },
    bundledIn: filepath && fullName && !located.document ? { filepath, fullName } : undefined,
  };
}

function refuseName(id: string, name: string, plugin: Document): never {
  const configs = offeredBy(plugin, 'configs');
  const names = isObject(configs) ? Object.keys(configs) : [];
  if (names.length === 0)
    fail('MODULE_NOT_FOUND', `The plugin "${id}" has no presets: it exports no "configs".`);
  const [meant] = closeTo(name, names);
  const advice = meant ? ` Did you mean "plugin:${id}/${meant}"?` : '';
  const has = names.map((it) => `"${it}"`).join(', ');
  fail('MODULE_NOT_FOUND', `The plugin "${id}" has no preset "${name}". It has ${has}.${advice}`);
}

export function* findInPlugin(
  written: string,
  readPlugin: (id: string) => Task<FoundPlugin>,
): Task<Located> {
  const text = written.slice('plugin:'.length);
  let [lacksPreset, lacksPlugin]: ((() => never) | undefined)[] = [];
  for (const { id, name } of cutsOf(text)) {
    const plugin = yield* readPlugin(id);
    if ('notFound' in plugin) {
      // A scope or a folder is more likely the start of the id than all of it.
      const isOnlyStart = /^@[^/]*$|^[./]/.test(id);
      if (!lacksPlugin || isOnlyStart || /^@[^/]*\/[^/]*$/.test(id)) lacksPlugin = plugin.notFound;
      continue;
    }
    const preset = presetIn(plugin, name);
    if (preset) return { ...preset, fullName: written };
    lacksPreset = () => refuseName(id, name, plugin.document);
  }
  (lacksPreset ?? lacksPlugin)?.();
  const reason = `"${written}" names no preset. Write the plugin, a slash and one of its presets, as in "plugin:${text.replace(/\/$/, '')}/recommended".`;
  fail('MODULE_NOT_FOUND', reason);
}
