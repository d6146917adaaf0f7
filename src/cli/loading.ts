// How a command loads a config, and what it says beside its answer.
import { dirname, resolve } from 'node:path';
import { loadConfig, type Ignored } from '../index';
import type { Flags } from './arguments';
import type { Call, Options, Result } from './commands/command';
import { findOptions } from './find-options';
import { heldAgainst, knownTool, withoutHooks } from './known-tool';
import { placeOf } from './show-origin';
import { note, report } from './terminal';
import { withFlags } from './with-flags';

function noteIgnored(ignored: Ignored | false | undefined, { name, file }: Options): void {
  if (!ignored) return;
  const place = ignored.filepath ? `at ${placeOf(ignored)}` : `which ${name} has by default`;
  note(`${file} is ignored by "${ignored.pattern}", ${place}.`);
}

function noteNothingFound({ layers, errors }: Result, { name, cwd = '.', file }: Options): void {
  if (errors.length > 0 || layers.some(({ source }) => source !== 'defaults')) return;
  const start = file ? dirname(resolve(cwd, file)) : resolve(cwd);
  note(`There is no config for ${name}. The search started in ${start}.`);
}

/** `given` are the options of a tool that runs the command as its own. */
export async function prepare(
  name: string,
  flags: Flags,
  given?: Options,
): Promise<Omit<Call, 'argument' | 'flags' | 'paint'>> {
  const own = given ?? (await findOptions(name, flags));
  const tool = own ? undefined : await knownTool(name, flags);
  if (!own && !tool && process.stderr.isTTY)
    note(
      `Running without the options of ${name}: values may merge otherwise than in the tool, and no secret is masked. Give --options <module>.`,
    );
  const options = withFlags(own ?? tool?.options ?? { name }, flags);

  async function load(more?: Partial<Options>): Promise<Result> {
    // A known tool's options are for one file and one environment.
    const current = tool && more ? await knownTool(name, flags, more) : tool;
    const all = { ...(current ? withFlags(current.options, flags) : options), ...more };
    const result = await loadConfig(all);
    for (const error of result.errors) report(error, flags.json);
    noteNothingFound(result, all);
    noteIgnored((await current?.ignored?.(result)) ?? result.ignored, all);
    if (!current) return result;
    for (const text of current.notes?.(result) ?? []) note(text);
    const mayAsk = !all.dataOnly && flags.config === undefined && result.filepath !== undefined;
    return withoutHooks(mayAsk ? await heldAgainst(current, result, all) : result, name);
  }

  async function loadAllSections({ layers }: Result): Promise<Result | undefined> {
    if (!layers.some(({ skippedSections }) => skippedSections)) return undefined;
    const sections = {
      ...(typeof options.sections === 'object' && options.sections),
      match: () => true,
    };
    const any = {
      ...options,
      sections,
      file: options.file ?? 'any',
      schema: undefined,
      required: undefined,
    };
    // A section that does not apply may be broken. That is no reason to withhold the answer.
    const result = await loadConfig(any).catch(() => undefined);
    return result && tool ? withoutHooks(result, name) : result;
  }

  function pathOf(key: string, { config }: Result): string {
    const prefix = tool?.prefix;
    const [first = ''] = key.split(/[.[]/);
    return prefix && first !== prefix && !Object.hasOwn(config as object, first)
      ? `${prefix}.${key}`
      : key;
  }

  return { options, load, loadAllSections, pathOf };
}
