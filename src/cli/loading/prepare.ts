// How a command loads a config, and what it says beside its answer.
import { formatPath, parsePath, startsWith } from '../../core/paths';
import { shortPaths } from '../../explain/for-terminal';
import { loadConfig, type Path } from '../../index';
import { moved, readRenames } from '../../load/renamed';
import type { IgnoredBy } from '../../tools/tool';
import type { Flags } from '../arguments';
import type { Call, Command, Options, Result } from '../commands/command';
import { reportRefusal } from '../showing/problems';
import { placeOf } from '../showing/show-origin';
import { note, report } from '../showing/terminal';
import { readWithTool } from './answer';
import { findOptions, hasSkippedOptions, isInstalled } from './find-options';
import { whyNothing } from './nothing-found';
import type { OpenTool } from './open-tool';
import { noteOnOtherConfigs } from './other-configs';
import { Reader } from './reader';
import { tolerant, withAllSections } from './sections';

/** What the option `ignore` says of the file. */
function ignoredByOption(result: Result, { ignore }: Options): IgnoredBy | undefined {
  const { ignored } = result;
  if (!ignored) return undefined;
  const origins = ignore?.key ? result.explain(ignore.key).origins : [];
  return { ...ignored, usedAt: origins.findLast((it) => it.filepath === ignored.filepath)?.usedAt };
}

function noteIgnored(ignored: IgnoredBy | boolean | undefined, { name, givenFile }: Reader): void {
  if (ignored === true) note(`${givenFile} is ignored by ${name}.`);
  if (typeof ignored !== 'object') return;
  const place = ignored.filepath ? `at ${placeOf(ignored)}` : `which ${name} has by default`;
  const wayBack = ignored.usedAt ? `, used at ${placeOf(ignored.usedAt)}` : '';
  note(`${givenFile} is ignored by "${ignored.pattern}", ${place}${wayBack}.`);
}

/** The presets of a section apply beside those of its config. One alone stays as it is written. */
const addingUp = ({ current, value }: { current?: unknown; value: unknown }) =>
  current === undefined ? value : [current, value].flat();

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

/** `given` are the options of a tool that runs the command as its own. */
export async function prepare(
  name: string,
  flags: Flags,
  command: Command,
  given?: Options,
): Promise<Omit<Call, 'words' | 'flags' | 'paint'> & { wasRefused: () => boolean }> {
  const { isTolerant, showsWarnings } = command;
  const reader = new Reader(
    name,
    flags,
    given ?? (await findOptions(name, flags)),
    given !== undefined,
  );
  if (!reader.given && !reader.known) noteOwnRules(reader, command);
  const options = await reader.optionsFor(reader.file);
  const open = await reader.toolFor(reader.file);
  const tool = open?.tool;
  if (tool && flags.env && !options.envName && !command.takesAnyValue)
    note(`${name} has no environments, so --env is passed over.`);
  let wasRefused = false;
  const said = new Set<string>();
  const noteOnce = (text: string) => void (said.has(text) || (said.add(text), note(text)));

  async function noteNothing(result: Result, used: Options): Promise<void> {
    const nothing = showsWarnings ? undefined : await whyNothing(result, used, reader.isStranger);
    if (nothing) note(nothing);
  }

  async function loadOwn(by: Reader, used: Options): Promise<Result> {
    function showRefusal(error: unknown): void {
      report(error, flags.json);
      wasRefused = true;
    }
    const result = await loadConfig(isTolerant ? tolerant(used, showRefusal) : used);
    for (const error of result.errors) report(error, flags.json);
    await noteNothing(result, used);
    if (flags.env && !showsWarnings) noteMisspeltEnv(result);
    noteIgnored(ignoredByOption(result, used), by);
    return result;
  }

  async function loadKnown(by: Reader, used: Options, own: OpenTool): Promise<Result> {
    const { file } = by;
    const { result, answer, refusals, whyNoLines } = await readWithTool(own, used);
    if (own.isOutOfReach && !showsWarnings)
      noteOnce(`This answer is presetry's alone. ${name} cannot be asked, as ${own.whyNotAsked}.`);
    for (const refusal of showsWarnings ? [] : refusals) reportRefusal(name, refusal, flags.json);
    wasRefused ||= refusals.length > 0;
    if (whyNoLines)
      noteOnce(
        `These are the values of ${name}, without lines, as presetry cannot read its config. ${shortPaths(whyNoLines)}`,
      );
    else await noteNothing(result, used);

    const notes = [...((await own.tool.notes?.(file, result)) ?? [])];
    if (!file && !flags.config && !showsWarnings)
      notes.push(...noteOnOtherConfigs(own, by.cwd, result.files));
    if (file && answer?.isIgnored !== false) {
      const pattern = ignoredByOption(result, used) ?? (await own.tool.ignoredBy?.(file, result));
      // A tool also calls a file ignored that it does not take up, and a note says so already.
      const isTakenUp = !answer?.isIgnored || (await own.tool.takesUp?.(file, result)) !== false;
      noteIgnored(pattern || (answer?.isIgnored && (isTakenUp || notes.length === 0)), by);
    }
    notes.forEach(noteOnce);
    return result;
  }

  async function load(more?: Partial<Flags>): Promise<Result> {
    const by = more ? reader.with(more) : reader;
    const [used, own] = [await by.optionsFor(by.file), await by.toolFor(by.file)];
    return await (own ? loadKnown(by, used, own) : loadOwn(by, used));
  }

  function pathOf(key: string, result?: Result): string {
    const prefix = tool?.prefix;
    const [first = ''] = key.split(/[.[]/);
    const isTop =
      first === prefix || tool?.isTopKey?.(first) || Object.hasOwn(result?.config ?? {}, first);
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
    const plain = tool?.asWritten?.(options) ?? {
      ...options,
      presets: false,
      preprocessor: undefined,
      invoke: undefined,
      overrides: { extends: { processor: addingUp } },
    };
    const isSections = key === 'overrides';
    return loadConfig({
      ...plain,
      ...(isSections && { sections: false }),
      ...(key === 'env' && { preprocessor: undefined }),
    });
  }

  async function loadFor(key: string): Promise<[Result, string]> {
    const result = await load();
    const path = pathOf(key, result);
    const [first = ''] = path.split(/[.[]/);
    tool?.notesOnKey?.(parsePath(path, result.config), reader.file, result).forEach(noteOnce);
    const isStructure =
      tool?.structureKeys.includes(first) && result.explain(path).value === undefined;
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
