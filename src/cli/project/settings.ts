// A config as a flat list of settings, in a form that is the same on every machine.
import { inspect } from 'node:util';
import { getAt } from '../../core/paths';
import { isArray, isContainer, isEqual, isPlainObject } from '../../core/values';
import type { Path } from '../../index';
import type { Tool } from '../../tools/tool';
import { Named } from '../../tools/values';
import type { Reading } from '../loading/answer';
import { spelt } from '../loading/corrections';
import { explainAsListed } from '../showing/as-listed';
import { pathsIn } from '../showing/paths-in';
import { pluginSettings } from '../showing/plugins-by-id';
import { mapTexts, toData } from '../showing/show-value';
import type { Group } from './groups';

export interface Setting {
  path: Path;
  /** As it is written, in the tool's usual spelling. Absent for a default. */
  written?: unknown;
  /** With the tool's defaults filled in, where that is another value. */
  inForce?: unknown;
  /** For a value that is not written, the key that implies it. */
  cause?: Path;
}

/** The settings of one config, by their paths as JSON. */
export type SettingsByPath = Map<string, Setting>;

export const isSelection = (tool: Tool, [key]: Path) => tool.selectionKeys.includes(String(key));

export const isRuleOff = (tool: Tool, path: Path, value: unknown) =>
  path.length === 2 && path[0] === tool.prefix && tool.rules?.isOff(value) === true;

/** That a plugin has a new version is no change of a setting. */
const withoutVersion = (value: unknown) =>
  value instanceof Named && typeof value.description === 'string'
    ? value.description.replace(/(?<=.)@\d[^@/]*$/, '')
    : value;

/** A Set or a Map, with all that it holds. */
function whole(value: unknown, above: unknown[] = []): unknown {
  if (value instanceof Set || value instanceof Map)
    return inspect(value, {
      depth: 20,
      maxArrayLength: null,
      maxStringLength: null,
      breakLength: Infinity,
      sorted: true,
    });
  if (!isContainer(value) || above.includes(value)) return value;
  const inner = (item: unknown) => whole(item, [...above, value]);
  return isArray(value)
    ? value.map(inner)
    : Object.fromEntries(Object.entries(value).map(([key, it]) => [key, inner(it)]));
}

/** The maps that hold settings of their own. One of them that is empty says nothing. Any other `{}` is a value. */
export const isEmptyHolder = (tool: Tool, path: Path, value: unknown) =>
  isEqual(value, {}) &&
  !tool.hasOurConventions &&
  (path.length === 1 || /^(?:globals|parserOptions|ecmaFeatures|paths)$/.test(String(path.at(-1))));

/** The paths of both, but for those inside one that the other has as a single value. */
function pathsInBoth(written: unknown, inForce: unknown): Path[] {
  const isInsideValue = (root: unknown, path: Path) =>
    path.some((_, depth) => {
      const above = depth > 0 ? getAt(root, path.slice(0, depth)) : undefined;
      return above != null && !isPlainObject(above);
    });
  return [
    ...[...pathsIn(written)].filter((path) => !isInsideValue(inForce, path)),
    ...[...pathsIn(inForce)].filter((path) => !isInsideValue(written, path)),
  ];
}

/**
 * Secrets are masked. The keys that only say which files the tool takes up are left out. Format
 * `version` 1 held less, so that much is given for a comparison with it.
 */
export function settingsOf(
  { open: { tool }, options }: Group,
  { result, answer }: Reading,
  portable: (text: string) => string,
  version: number,
): { settings: SettingsByPath; translated?: SettingsByPath } {
  const isFirst = version === 1;

  function saved(path: Path, value: unknown): unknown {
    const isEmpty = isFirst
      ? !tool.hasOurConventions && isEqual(value, {})
      : isEmptyHolder(tool, path, value);
    const usual = isEmpty ? undefined : spelt(tool, path, withoutVersion(value));
    return mapTexts(toData(isFirst ? usual : whole(usual)), portable);
  }

  function listed(paths: Path[], writtenAt: (path: Path) => unknown, all: unknown): SettingsByPath {
    const settings: SettingsByPath = new Map();
    for (const at of paths) {
      const path = mapTexts(at, portable) as Path;
      const id = JSON.stringify(path);
      if (isSelection(tool, at) || settings.has(id)) continue;
      const [written, inForce] = [saved(at, writtenAt(at)), saved(at, getAt(all, at))];
      if (written === undefined && inForce === undefined) continue;
      const cause = written === undefined ? answer?.causeOf?.(at) : undefined;
      settings.set(id, {
        path,
        written,
        inForce: isEqual(inForce, written) ? undefined : inForce,
        cause: cause && 'key' in cause ? cause.key : undefined,
      });
    }
    return settings;
  }

  const config = options.sensitive ? result.toJSON().config : result.config;
  function writtenAt(path: Path): unknown {
    const value = getAt(config, path);
    const isPlugins = tool.hasOurConventions && path.length === 1 && isArray(value);
    return isPlugins ? explainAsListed(result, path, options).value : value;
  }
  if (isFirst) {
    const defaults = tool.prefix ? pathsIn(answer?.inForce[tool.prefix] ?? {}, [tool.prefix]) : [];
    return { settings: listed([...pathsIn(config), ...defaults], writtenAt, answer?.inForce) };
  }
  // What a plugin holds is its own affair. It is compared by its id and its options.
  const plugins = tool.hasOurConventions ? pluginSettings(result, options) : [];
  if (plugins.length > 0) {
    const others = [...pathsIn(config)].filter(([key]) => key !== plugins[0]?.[0][0]);
    const byPath = new Map(plugins);
    return {
      settings: listed(
        [...others, ...byPath.keys()],
        (path) => (byPath.has(path) ? byPath.get(path) : writtenAt(path)),
        undefined,
      ),
    };
  }
  const inForce = answer?.compared ?? answer?.inForce;
  const translated = answer?.translated?.();
  return {
    settings: listed(pathsInBoth(config, inForce), writtenAt, inForce),
    translated:
      translated &&
      listed(
        [...pathsIn(translated)],
        (path) => getAt(path[0] === tool.prefix ? config : translated, path),
        translated,
      ),
  };
}
