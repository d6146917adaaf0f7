// A config as a flat list of settings, in a form that is the same on every machine.
import { getAt } from '../../core/paths';
import { isArray, isEqual } from '../../core/values';
import type { Path } from '../../index';
import type { Tool } from '../../tools/tool';
import { Named } from '../../tools/values';
import type { Reading } from '../loading/answer';
import { spelt } from '../loading/corrections';
import { explainAsListed } from '../showing/as-listed';
import { pathsIn } from '../showing/paths-in';
import { mapTexts, toData } from '../showing/show-value';
import type { Group } from './groups';
import { savedTextFor } from './portable';

export interface Setting {
  path: Path;
  /** As it is written, in the tool's usual spelling. Absent for a default. */
  written?: unknown;
  /** With the tool's defaults filled in, where that is another value. */
  inForce?: unknown;
}

/** The settings of one config, by their paths as JSON. */
export type Settings = Map<string, Setting>;

export const isSelection = (tool: Tool, [key]: Path) => tool.selectionKeys.includes(String(key));

export const isRuleOff = (tool: Tool, path: Path, value: unknown) =>
  path.length === 2 && path[0] === tool.prefix && tool.rules?.isOff(value) === true;

/** That a plugin has a new version is no change of a setting. */
const withoutVersion = (value: unknown) =>
  value instanceof Named && typeof value.description === 'string'
    ? value.description.replace(/(?<=.)@\d[^@/]*$/, '')
    : value;

/** Secrets are masked. The keys that only say which files the tool takes up are left out. */
export function settingsOf(
  { open, options }: Group,
  { result, answer }: Reading,
  cwd: string,
): Settings {
  const tool = open.tool;
  const config = options.sensitive ? result.toJSON().config : result.config;
  const portable = savedTextFor(cwd);
  const saved = (path: Path, value: unknown) =>
    !tool.hasOurConventions && isEqual(value, {})
      ? undefined
      : mapTexts(toData(spelt(tool, path, withoutVersion(value))), portable);
  const defaults = tool.prefix ? pathsIn(answer?.inForce[tool.prefix] ?? {}, [tool.prefix]) : [];

  const settings: Settings = new Map();
  for (const at of [...pathsIn(config), ...defaults]) {
    const path = mapTexts(at, portable) as Path;
    const id = JSON.stringify(path);
    if (isSelection(tool, at) || settings.has(id)) continue;
    const isPlugins = tool.hasOurConventions && at.length === 1 && isArray(getAt(config, at));
    const written = saved(
      at,
      isPlugins ? explainAsListed(result, at, options).value : getAt(config, at),
    );
    const inForce = saved(at, getAt(answer?.inForce, at));
    if (written !== undefined || inForce !== undefined)
      settings.set(id, { path, written, inForce: isEqual(inForce, written) ? undefined : inForce });
  }
  return settings;
}
