// The config of one file, as the tool has it, with our lines.
import { messageOf, partsOf, rewrite } from '../../core/errors';
import { getAt } from '../../core/paths';
import { loadConfig, type Path } from '../../index';
import type { Answer, Finding, Options, PlacedFinding, Result, Settings } from '../../tools/tool';
import { withPluginsById } from '../showing/plugins-by-id';
import { withPlace } from './blame';
import { correctionsFor, withCorrections } from './corrections';
import { asTheTool, inFolderOf, type OpenTool } from './open-tool';
import { skipsSections, withAllSections } from './sections';

export interface Reading {
  /** The tool's values, with our lines. */
  result: Result;
  /** Absent where the tool was not asked, or gave no values. */
  answer?: Answer;
  /** The paths at which it has other values than we had. */
  corrections: Path[];
  refusals: PlacedFinding[];
  /** Why there are no lines, if there are none. */
  whyNoLines?: string;
}

const NO_ANSWER = { written: {}, inForce: {} };

/** A tool's error, without the stack, the colours and the advice that some add. */
export function findingOf(error: unknown): Finding {
  const { stripVTControlCharacters } = process.getBuiltinModule('node:util');
  const text = stripVTControlCharacters(messageOf(error)).replace(
    /\n(?: {4}at |Require stack:)[^]*/,
    '',
  );
  return { message: text.trim() };
}

/** Our error has the line. The tool's words go below it. */
function withWordsOf(name: string, { message }: Finding, ours: unknown): unknown {
  const parts = partsOf(ours);
  const words = `\n\n${name} says: ${message}`;
  if (parts) rewrite(ours as Error, { ...parts, context: (parts.context ?? '') + words });
  return parts ? ours : new Error(messageOf(ours) + words, { cause: ours });
}

/** With no file to ask about, the tool was asked about a made-up one. What a section gave that one does not count. */
function forNoFile(answer: Answer, ours: Result): Answer {
  const withoutWritten = (inForce: unknown, path: Path): unknown => {
    if (getAt(answer.written, path) === undefined) return inForce;
    if (typeof inForce !== 'object' || inForce === null || Array.isArray(inForce)) return undefined;
    const entries = Object.entries(inForce).map(([key, it]) => [
      key,
      withoutWritten(it, [...path, key]),
    ]);
    const left = entries.filter(([, it]) => it !== undefined);
    return left.length > 0 ? Object.fromEntries(left) : undefined;
  };
  if (!skipsSections(ours)) return answer;
  return {
    ...answer,
    written: {},
    inForce: (withoutWritten(answer.inForce, []) ?? {}) as Settings,
  };
}

/** `load` gives our own reading, where a loader has it already. */
export async function readWithTool(
  open: OpenTool,
  options: Options,
  load = () => inFolderOf(open, () => loadConfig(options)),
): Promise<Reading> {
  const { name, tool, reader, installed } = open;
  const { file } = options;
  const empty = () => loadConfig({ ...options, sources: [] });
  const reading = async (ours: Result, answer: Answer) => {
    const corrections = correctionsFor(tool, ours.config, answer);
    const allSections = corrections.length > 0 ? await withAllSections(options, ours) : undefined;
    return {
      result: withCorrections({ name, tool, ours, answer, corrections, allSections }),
      corrections,
    };
  };
  if (!tool.connect)
    return { result: withPluginsById(await load(), options), corrections: [], refusals: [] };
  if (!installed) {
    const ours = await load();
    const written =
      reader.settle && !options.dataOnly ? await reader.settle(ours.config as Settings) : {};
    return { ...(await reading(ours, { ...NO_ANSWER, written })), refusals: [] };
  }

  // Ours runs first only so that the config's code is traced. Whatever comes of it, the tool is asked.
  const [own] = await Promise.allSettled([load()]);
  // Only a pattern that takes too long would hold the tool up as well.
  if (own.status === 'rejected' && partsOf(own.reason)?.isPattern) throw own.reason;
  let ours = own.status === 'fulfilled' ? own.value : await empty();
  let answer: Answer;
  try {
    answer = await asTheTool(open, () => installed.ask(file, ours.config as Settings));
  } catch (error) {
    if (own.status === 'rejected') throw withWordsOf(name, findingOf(error), own.reason);
    const refusal = withPlace(findingOf(error), [ours, await withAllSections(options, ours)]);
    return { ...(await reading(ours, NO_ANSWER)), refusals: [refusal] };
  }

  if (answer.hasNoConfig) ours = await empty();
  if (file === undefined) answer = forNoFile(answer, ours);
  const { result, corrections } = await reading(ours, answer);
  const [reason] = own.status === 'rejected' ? messageOf(own.reason).split('\n') : [];
  const isUnseen = ours.layers.length === 0 && corrections.length > 0;
  return {
    result,
    answer,
    corrections,
    refusals: answer.refusals?.map((it) => withPlace(it, [ours])) ?? [],
    whyNoLines: answer.hasNoConfig
      ? undefined
      : (reason ?? (isUnseen ? 'It does not find the config file.' : undefined)),
  };
}
