// In the command, `plugins.<id>` stands for that plugin's options, wherever it is in the list.
import { isAbsolute, resolve } from 'node:path';
import { INLINE, type PluginUse } from '../../core/layer';
import { getAt, INDEX, parsePath } from '../../core/paths';
import { getOwn, isEqual, isPlainObject } from '../../core/values';
import { pathFrom } from '../../disk/inside';
import { LayerRecord } from '../../explain/history';
import { maskOf, recordsOf, shown } from '../../explain/shown';
import { pathInLayerOf, recordOf, toOrigin } from '../../explain/steps';
import type { Explanation, Path } from '../../index';
import { escapeRegExp } from '../../secrets/mask';
import type { Options, Result } from '../../tools/tool';
import { listOf, remembering } from '../../tools/values';
import { pathsIn } from './paths-in';

interface Listed {
  record: LayerRecord;
  use: PluginUse;
}

export interface NamedPlugin {
  /** Its shortest name, with `#` and its label if it has one. It is the same on every machine. */
  id: string;
  /** Every spelling that it answers to. */
  names: string[];
  /** The entries that have listed it, and last any that turned it off. */
  listings: Listed[];
  /** Those in force, with secrets masked. `false` for a plugin that is turned off. */
  options: unknown;
}

/** `example-plugin-a` is `a`, `@scope/example-plugin-a` is `@scope/a`, and a file has its path from `cwd`. */
function shortNameOf(
  { name, fullName, filepath, value }: PluginUse,
  { name: tool, cwd = '.' }: Options,
): string {
  const own = getOwn(value, 'name');
  if (fullName === undefined) return name === INLINE && typeof own === 'string' ? own : name;
  if (filepath && isAbsolute(fullName))
    return pathFrom(resolve(cwd), filepath).replace(/^(?!\.\.\/)/, './');
  return fullName.replace(new RegExp(`(?<=^|^@[^/]+/)${escapeRegExp(tool)}-plugin-`), '');
}

/** The plugins in the order of the config, and then those that were turned off. */
export function pluginsOf(result: Result, options: Options): NamedPlugin[] {
  const { plugins: key = 'plugins' } = options;
  const all = recordsOf(result.layers).flatMap((record) =>
    record.plugins.map((use) => ({ record, use })),
  );
  const byUse = new Map(all.map((it) => [it.use, it]));
  const values = key ? listOf<unknown>(result.get([key])) : [];
  const inList = values.flatMap((_, index) => {
    const origin = result.explain([key as string, index]).origins.findLast((it) => recordOf(it));
    const isIt = (use: PluginUse) =>
      origin && use.action !== 'remove' && isEqual(use.path, pathInLayerOf(origin));
    const use = origin && recordOf(origin)?.plugins.find(isIt);
    return use ? (byUse.get(use) ?? []) : [];
  });

  const counts = new Map<string, number>();
  return [...inList, ...all.filter(({ use }) => use.action === 'remove' && use.earlier)].map(
    (last) => {
      const listings: Listed[] = [];
      for (let it: Listed | undefined = last; it; it = it.use.earlier && byUse.get(it.use.earlier))
        listings.unshift(it);
      const uses = listings.map(({ use }) => use);
      const added = uses.findLast(({ action }) => action !== 'remove') as PluginUse;
      const short = uses.map((use) => shortNameOf(use, options));
      const name = short[uses.indexOf(uses.find(({ fullName }) => fullName) ?? added)] as string;
      // Without `dedupe`, one plugin may be listed several times.
      const count = (counts.get(name) ?? 0) + (added.label === undefined ? 1 : 0);
      counts.set(name, count);
      const label = added.label ?? (count > 1 ? String(count) : undefined);
      const spellings = [
        name,
        ...short,
        ...uses.flatMap((use) => [use.name, use.fullName ?? use.name]),
      ];
      const names = [
        ...new Set(spellings.map((it) => (label === undefined ? it : `${it}#${label}`))),
      ];
      const inForce = shown(maskOf(result.layers), added.options?.inForce, [
        key as string,
        ...added.path.slice(1),
        1,
      ]);
      return {
        id: names[0] as string,
        names,
        listings,
        options: last.use.action === 'remove' ? false : inForce,
      };
    },
  );
}

/** The path that a key such as `plugins.minify.level` stands for. An id may have dots, as `./a.js` does. */
export function pathOfPlugin(
  key: string | Path,
  result: Result | undefined,
  options: Options,
): Path | undefined {
  const { plugins: start = 'plugins' } = options;
  if (!start || (typeof key === 'string' ? !key.startsWith(start) : key[0] !== start))
    return undefined;
  const text =
    typeof key === 'string' && key.startsWith(`${start}.`) ? key.slice(start.length + 1) : '';
  const names = text && result ? pluginsOf(result, options).flatMap((it) => it.names) : [];
  const [name] = names
    .filter((it) => `${text}.`.startsWith(`${it}.`))
    .sort((a, b) => b.length - a.length);
  const rest = text.slice((name?.length ?? 0) + 1);
  const path = name
    ? [start, name, ...(rest ? parsePath(rest) : [])]
    : typeof key === 'string'
      ? parsePath(key)
      : key;
  const [first, id] = path;
  return first === start &&
    typeof id === 'string' &&
    !INDEX.test(id) &&
    !/^(?:\$|length$|$)/.test(id)
    ? path
    : undefined;
}

export const pluginNamed = (plugins: NamedPlugin[], name: unknown) =>
  plugins.find(({ names }) => names.includes(String(name)));

function explainPlugin(path: Path, plugin: NamedPlugin | undefined, result: Result): Explanation {
  const [, , ...rest] = path;
  const value =
    plugin?.options === false && rest.length > 0 ? undefined : getAt(plugin?.options, rest);
  const origins = (plugin?.listings ?? []).flatMap(({ record, use }) => {
    const isOff = use.action === 'remove';
    const own = isOff ? false : getAt(use.options?.given, rest);
    if (own === undefined) return [];
    const inEntry = [...use.path, 1, ...rest];
    const at = isOff || rest.length === 0 ? use.path : inEntry;
    return toOrigin({
      record,
      at,
      value: shown(maskOf(result.layers), own, inEntry),
      clears: false,
    });
  });
  // An option lasts if it is in the final value, and no later entry has given it again.
  origins.forEach((origin, index) => {
    const later = origins.slice(index + 1);
    const lasts = (key: string) =>
      getOwn(value, key) !== undefined && !later.some((it) => getOwn(it.value, key) !== undefined);
    const isLastWord = later.length === 0 && (value !== undefined || origin.value === false);
    origin.overridden =
      !isLastWord && !(isPlainObject(origin.value) && Object.keys(origin.value).some(lasts));
  });
  return { path, value, origins };
}

/** `result`, whose `explain` also takes the id of a plugin in place of its index. */
export function withPluginsById(result: Result, options: Options): Result {
  const plugins = remembering(() => pluginsOf(result, options));
  const explain: Result['explain'] = (key) => {
    const path = pathOfPlugin(key, result, options);
    return path
      ? explainPlugin(path, pluginNamed(plugins(undefined), path[1]), result)
      : result.explain(key);
  };
  return Object.create(result, { explain: { value: explain } }) as Result;
}

/** The plugins as settings that can be compared: their order, and the options of each. */
export function pluginSettings(result: Result, options: Options): [Path, unknown][] {
  const { plugins: key = 'plugins' } = options;
  const plugins = pluginsOf(result, options).filter(
    (it) => it.options !== false || it.listings.at(-1)?.use.action !== 'remove',
  );
  if (!key || plugins.length === 0) return [];
  return [
    [[key], plugins.map(({ id }) => id)],
    ...plugins.flatMap(({ id, options: own }) =>
      isEqual(own, {})
        ? []
        : [...pathsIn(own, [key, id])].map((path): [Path, unknown] => [
            path,
            getAt(own, path.slice(2)),
          ]),
    ),
  ];
}
