// How a command loads a config, and what it says beside its answer.
import { formatPath, startsWith, type Path } from '../../core/paths';
import { loadConfig, type Ignored } from '../../index';
import { ON_REFUSAL, type OwnOptions } from '../../load/plan';
import { moved, readRenames } from '../../load/renamed';
import type { Flags } from '../arguments';
import type { Call, Command, Options, Result } from '../commands/command';
import { findOptions, hasSkippedOptions } from './find-options';
import { heldAgainst, knownTool, withoutHooks } from './known-tool';
import { whyNothing } from './nothing-found';
import { placeOf } from '../showing/show-origin';
import { note, report } from '../showing/terminal';
import { withFlags } from './with-flags';

function noteIgnored(ignored: Ignored | false | undefined, { name, file }: Options): void {
  if (!ignored) return;
  const place = ignored.filepath ? `at ${placeOf(ignored)}` : `which ${name} has by default`;
  note(`${file} is ignored by "${ignored.pattern}", ${place}.`);
}

/** A mistyped `--env` would give the wrong answer without a word. */
function noteMisspeltEnv({ warnings }: Result): void {
  for (const { code, path, message } of warnings)
    if (code === 'NO_EFFECT' && path?.[0] === '$env') note(message);
}

/** Options that give a result for a config that is not valid, and hand its error to `listener`. */
export function tolerant(
  options: Options,
  listener: (error: unknown) => void = () => {},
): OwnOptions<unknown> {
  return { ...options, [ON_REFUSAL]: listener };
}

/** `given` are the options of a tool that runs the command as its own. */
export async function prepare(
  name: string,
  flags: Flags,
  { isTolerant, showsWarnings, takes }: Command,
  given?: Options,
): Promise<Omit<Call, 'words' | 'flags' | 'paint'> & { wasRefused: () => boolean }> {
  const own = given ?? (await findOptions(name, flags));
  const tool = own ? undefined : await knownTool(name, flags);
  // Where nobody watches, it is said only if secrets are likely to get out.
  const isRisky = flags['data-only'] && (takes.includes('--out') || hasSkippedOptions(name, flags));
  if (!own && !tool && (process.stderr.isTTY || isRisky))
    note(
      `Running without the options of ${name}: values may merge otherwise than in the tool, and no secret is masked. Give --options <module>.`,
    );
  let wasRefused = false;
  const noted = new Set<string>();
  const options = withFlags(own ?? tool?.options ?? { name }, flags);

  function showRefusal(error: unknown): void {
    report(error, flags.json);
    wasRefused = true;
  }

  async function load(more?: Partial<Options>): Promise<Result> {
    // A known tool's options are for one file and one environment.
    const current = tool && more ? await knownTool(name, flags, more) : tool;
    const all = { ...(current ? withFlags(current.options, flags) : options), ...more };
    const result = await loadConfig(isTolerant ? tolerant(all, showRefusal) : all);
    for (const error of result.errors) report(error, flags.json);
    const nothing = showsWarnings ? undefined : await whyNothing(result, all);
    if (nothing) note(nothing);
    if (flags.env && !showsWarnings) noteMisspeltEnv(result);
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
    const any = { ...tolerant(options), sections, file: options.file ?? 'any' };
    // A section that does not apply may be broken. That is no reason to withhold the answer.
    const result = await loadConfig(any).catch(() => undefined);
    return result && tool ? withoutHooks(result, name) : result;
  }

  function pathOf(key: string, result?: Result): string {
    const prefix = tool?.prefix;
    const [first = ''] = key.split(/[.[]/);
    const isTop =
      first === prefix ||
      tool?.topKeys?.includes(first) ||
      Object.hasOwn(result?.config ?? {}, first);
    if (prefix && !isTop) return `${prefix}.${key}`;
    const renames = readRenames(options.renamed ?? {}).filter(
      ({ from, to }) => !startsWith(to, from),
    );
    const path = formatPath(
      renames.reduce<Path>((at, { from, to }) => moved(at, from, to), key.split('.')),
    );
    if (path !== key && !noted.has(key)) note(`"${key}" has been renamed to "${path}".`);
    noted.add(key);
    return path;
  }

  return { options, tool, load, loadAllSections, pathOf, wasRefused: () => wasRefused };
}
