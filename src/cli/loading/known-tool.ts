// One of the tools that the command knows: its options, and what the installed tool says.
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../core/errors';
import { loadConfig } from '../../index';
import defer * as known from '../../tools';
import type { Settings, Tool } from '../../tools/tool';
import type { Flags } from '../arguments';
import type { Options, Result } from '../commands/command';
import { toLine } from '../showing/show-value';
import { note } from '../showing/terminal';

export async function knownTool(
  name: string,
  flags: Flags,
  more: Partial<Options> = {},
): Promise<Tool | undefined> {
  const cwd = resolve(flags.cwd ?? '.');
  const [file, config] = [more.file ?? flags.file?.at(-1), flags.config].map(
    (it) => it && resolve(cwd, it),
  );
  const envName = more.envName || flags.env?.at(-1);
  return await known.TOOLS.get(name)?.({
    cwd,
    file,
    config,
    envName,
    dataOnly: flags['data-only'],
  });
}

/** The settings that the installed tool has otherwise than we do, with its values. */
async function differences(tool: Tool, result: Result): Promise<[key: string, theirs: unknown][]> {
  const theirs = await tool.ask?.(result);
  if (!theirs) return [];
  const ours = ((tool.prefix ? result.get([tool.prefix]) : result.config) ?? {}) as Settings;
  const isSame = (key: string) =>
    tool.isSame?.(ours[key], theirs[key], key) ?? isDeepStrictEqual(ours[key], theirs[key]);
  return Object.keys({ ...ours, ...theirs }).flatMap((key) =>
    isSame(key) ? [] : [[key, theirs[key]]],
  );
}

/** `result`, unless the installed tool disagrees. Then that is said, and the tool's values are put in. */
export async function heldAgainst(tool: Tool, result: Result, options: Options): Promise<Result> {
  const { prefix } = tool;
  const differing = await differences(tool, result).catch((error: unknown) => {
    note(
      `The installed ${options.name} gives no answer, so this one is presetry's alone: ${messageOf(error).trim().split('\n')[0]}`,
    );
    return [];
  });
  if (differing.length === 0) return result;

  const keys = differing.map(([key]) => key);
  const first = toLine(result.explain([prefix ?? [], keys[0] ?? ''].flat()).value, 60);
  const which =
    keys.length === 1
      ? `"${keys[0]}", which presetry takes to be ${first}`
      : keys.slice(0, 8).join(', ') + (keys.length > 8 ? ` and ${keys.length - 8} more` : '');
  note(
    `The installed ${options.name} differs from presetry on ${which}. The value shown is ${options.name}'s.`,
  );
  const corrected = (settings: unknown) => ({
    ...(settings as Settings),
    ...Object.fromEntries(differing),
  });
  return await loadConfig({
    ...options,
    postProcessor: ({ value }) =>
      prefix
        ? { ...(value as Settings), [prefix]: corrected((value as Settings)[prefix]) }
        : corrected(value),
  });
}

/** To its users, a known tool has no hooks: they only put values in its form, or give the installed tool's. */
export function withoutHooks(result: Result, name: string): Result {
  const explain: Result['explain'] = (path) => {
    const explanation = result.explain(path);
    for (const origin of explanation.origins) {
      delete origin.hook;
      if (origin.name === 'postProcessor') Object.assign(origin, { source: 'installed', name });
    }
    return explanation;
  };
  return Object.create(result, { explain: { value: explain } }) as Result;
}
