// How a command loads a config, and what it says beside its answer.
import { formatPath, parsePath, startsWith } from '../../core/paths';
import { shortPaths } from '../../explain/for-terminal';
import { loadConfig, type Path } from '../../index';
import { moved, readRenames } from '../../load/renamed';
import type { Result } from '../../tools/tool';
import type { Flags } from '../arguments';
import { readWithTool } from '../loading/answer';
import { hasSkippedOptions, isInstalled } from '../loading/find-options';
import { whyNothing } from '../loading/nothing-found';
import { Reader } from '../loading/reader';
import { tolerant, withAllSections } from '../loading/sections';
import { notesOnReading } from '../project/notes';
import { reportRefusal } from '../showing/problems';
import { note, report } from '../showing/terminal';
import type { Call, Command } from './command';

/** A mistyped `--env` would give the wrong answer without a word. */
function noteMisspeltEnv({ warnings }: Result): void {
  for (const { code, path, message } of warnings)
    if (code === 'NO_EFFECT' && path?.[0] === '$env') note(message);
}

function noteOwnRules({ name, flags, isStranger }: Reader, { showsSecrets }: Command): void {
  if (isStranger) {
    const way =
      name === 'biome'
        ? 'Ask Biome itself, with "biome inspect config".'
        : 'If it is built on presetry, give --options <module>.';
    return note(
      `presetry does not know ${name}, which may read other files, and merge them otherwise. No secret is masked. ${way}`,
    );
  }
  // Where nobody watches, it is said only if the tool is there, or if secrets are likely to get out.
  const isRisky = flags['data-only'] && (showsSecrets || hasSkippedOptions(name, flags));
  if (process.stderr.isTTY || isRisky || isInstalled(name, flags))
    note(
      `Running without the options of ${name}: values may merge otherwise than in the tool, and no secret is masked. Give --options <module>.`,
    );
}

export async function prepare(
  reader: Reader,
  command: Command,
): Promise<Omit<Call, 'words' | 'flags' | 'paint'> & { wasRefused: () => boolean }> {
  const { isTolerant, showsWarnings } = command;
  const { name, flags, tool } = reader;
  if (reader.isGuessing) noteOwnRules(reader, command);
  const options = await reader.optionsFor(reader.file);
  if (flags.env && !options.envName && !command.takesAnyValue)
    note(`${name} has no environments, so --env is passed over.`);
  let wasRefused = false;
  const said = new Set<string>();

  function noteOnce(text: string): void {
    if (!said.has(text)) note(text);
    said.add(text);
  }

  function showRefusal(error: unknown): void {
    report(error, flags.json);
    wasRefused = true;
  }

  async function load(more?: Partial<Flags>): Promise<Result> {
    const by = more ? reader.with(more) : reader;
    const [used, open] = [await by.optionsFor(by.file), await by.toolFor(by.file)];
    const reading = await readWithTool(open, isTolerant ? tolerant(used, showRefusal) : used);
    const { result, refusals, whyNoLines } = reading;
    wasRefused ||= refusals.length > 0;
    for (const error of result.errors) report(error, flags.json);
    if (!showsWarnings) {
      if (open.isOutOfReach)
        noteOnce(
          `This answer is presetry's alone. ${name} cannot be asked, as ${open.whyNotAsked}.`,
        );
      for (const refusal of refusals) reportRefusal(name, refusal, flags.json);
      const nothing = whyNoLines ? undefined : await whyNothing(result, used, reader.isStranger);
      if (nothing) note(nothing);
      if (flags.env && tool.hasOurConventions) noteMisspeltEnv(result);
    }
    if (whyNoLines)
      noteOnce(
        `These are the values of ${name}, without lines, as presetry cannot read its config. ${shortPaths(whyNoLines)}`,
      );
    (await notesOnReading(by, reading, !showsWarnings)).forEach(noteOnce);
    return result;
  }

  function pathOf(key: string, result?: Result): string {
    const prefix = tool.prefix;
    const [first = ''] = key.split(/[.[]/);
    const isTop =
      first === prefix || tool.isTopKey(first) || Object.hasOwn(result?.config ?? {}, first);
    if (prefix && !isTop) return `${prefix}.${key}`;
    const renames = readRenames(options.renamed ?? {}).filter(
      ({ from, to }) => !startsWith(to, from),
    );
    const path = formatPath(
      renames.reduce<Path>((at, { from, to }) => moved(at, from, to), key.split('.')),
    );
    if (path !== key) noteOnce(`"${key}" has been renamed to "${path}".`);
    return path;
  }

  /** A key such as `extends` is in no final config. It is asked of one in which nothing acts on it. */
  function loadAsWritten(key: string): Promise<Result> {
    const isSections = key === 'overrides';
    return loadConfig({
      ...tool.asWritten(options),
      ...(isSections && { sections: false }),
      ...(key === 'env' && { preprocessor: undefined }),
    });
  }

  async function loadFor(key: string): Promise<[Result, string]> {
    const result = await load();
    const path = pathOf(key, result);
    const [first = ''] = path.split(/[.[]/);
    const open = await reader.toolFor(reader.file);
    open.reader.notesOnKey?.(parsePath(path, result.config), reader.file, result).forEach(noteOnce);
    const isStructure =
      tool.structureKeys.includes(first) && result.explain(path).value === undefined;
    return [isStructure ? await loadAsWritten(first).catch(() => result) : result, path];
  }

  const loadAllSections = (result: Result) => withAllSections(options, result);
  return {
    reader,
    options,
    tool,
    load,
    loadFor,
    loadAllSections,
    pathOf,
    wasRefused: () => wasRefused,
  };
}
