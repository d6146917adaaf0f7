// Loads the config of files with and without some keys, and says what differs.
import { dirname, extname } from 'node:path';
import { messageOf } from '../../core/errors';
import { getAt } from '../../core/paths';
import { isEqual } from '../../core/values';
import { differences, isSame } from '../../explain/differences';
import { type AppliedLayer, type ConfigLoader, createLoader, type Path } from '../../index';
import { withDraft } from '../../modules/with-draft';
import type { Options, Result, Tool, ToolReader } from '../../tools/tool';
import { spelt } from '../loading/corrections';
import type { Reader } from '../loading/reader';
import { tolerant } from '../loading/sections';
import { isRuleOff } from '../project/settings';

/** A file, or none, with the options that load its config in one environment. */
export interface Subject {
  file: string | undefined;
  options: Options;
  tool: Tool;
  reader: ToolReader;
}

/** For each subject, its config and those of its parts. An error is given by its message. */
export type Loaded = (Result | string)[][];

export interface Outcome {
  /** Each path whose value differs, with a file for which it does. */
  changes: { file: string | undefined; path: Path }[];
  /** The config loads, or is valid, only in one of the two forms. */
  fails: boolean;
  /** The files that were not read from their drafts, so that nothing is proved of them. */
  unread: string[];
  /** The patterns of the sections that apply to some file. */
  matched: string[];
}

export const patternsOf = ({ files, ignores }: Pick<AppliedLayer, 'files' | 'ignores'>) =>
  JSON.stringify([files, ignores], (_, it: unknown) =>
    typeof it === 'function' || it instanceof RegExp ? String(it) : it,
  );

/** What a variable or a flag overrides today is not needless. */
const NOT_FILES = ['env', 'dotenv', 'argv'];

export async function subjectsFor(
  reader: Reader,
  files: (string | undefined)[],
  envNames: string[],
): Promise<Subject[]> {
  const untraced = new Map<Options, Options>();
  const subjects: Subject[] = [];
  for (const by of [reader, ...envNames.map((name) => reader.with({ env: [name] }))]) {
    for (const file of files) {
      const given = await by.optionsFor(file);
      const sources = given.sources?.filter((it) => it && !NOT_FILES.includes(it.name));
      const options = untraced.get(given) ?? { ...given, sources, file: undefined, trace: false };
      untraced.set(given, options);
      subjects.push({ file, options, tool: by.tool, reader: (await by.toolFor(file)).reader });
    }
  }
  return subjects;
}

/** The results that the schema refused. Each is a config all the same. */
const refused = new WeakSet<object>();

async function loadEach(subjects: Subject[]): Promise<Loaded> {
  const loaders = new Map<
    Options,
    { loader: ConfigLoader<unknown>; failures: Map<string, string> }
  >();
  let isRefused = false;

  async function load(options: Options, file: string | undefined): Promise<Result | string> {
    const known = loaders.get(options) ?? {
      loader: createLoader(tolerant(options, () => (isRefused = true))),
      failures: new Map<string, string>(),
    };
    loaders.set(options, known);
    // A loader does not remember a failure, and a project has many files.
    const kind = dirname(file ?? '') + extname(file ?? '');
    isRefused = false;
    try {
      const result = known.failures.get(kind) ?? (await known.loader.load(file));
      if (isRefused) refused.add((result as Result).config as object);
      return result;
    } catch (error) {
      known.failures.set(kind, messageOf(error));
      return messageOf(error);
    }
  }

  const loaded: Loaded = [];
  for (const { file, options, reader } of subjects) {
    const whole = await load(options, file);
    const all = [whole];
    for (const part of (file && typeof whole !== 'string' && reader.partsOf?.(file, whole)) || [])
      all.push(await load(options, part));
    loaded.push(all);
  }
  return loaded;
}

/** Runs the project's code afresh, as if its files had these texts. */
export function loadWith(texts: Map<string, string>, subjects: Subject[]) {
  return withDraft(texts, async (read) => {
    const loaded = await loadEach(subjects);
    return { loaded, unread: [...texts.keys()].filter((it) => !read.has(it)) };
  });
}

function changedPaths(tool: Tool, before: unknown, after: unknown): Path[] {
  const meaning = (config: unknown, path: Path) => {
    const value = getAt(config, path);
    return isRuleOff(tool, path, value) || isEqual(value, {})
      ? undefined
      : spelt(tool, path, value);
  };
  return [...differences(before, after)].filter(
    (path) => tool.hasOurConventions || !isSame(meaning(before, path), meaning(after, path)),
  );
}

/** `counts` says which subjects the tool takes up. */
export function compare(
  subjects: Subject[],
  before: Loaded,
  { loaded, unread }: Awaited<ReturnType<typeof loadWith>>,
  counts: (subject: Subject) => boolean = () => true,
): Outcome {
  const outcome: Outcome = { changes: [], fails: false, unread, matched: [] };
  const compared = new Map<unknown, Set<unknown>>();
  subjects.forEach((subject, index) => {
    const { file, tool } = subject;
    for (const [part, old] of (counts(subject) && before[index]?.entries()) || []) {
      const now = loaded[index]?.[part] ?? '';
      // A config that loads in neither form has no values to differ in.
      if (typeof old === 'string' || typeof now === 'string') {
        outcome.fails ||= typeof old !== typeof now;
        continue;
      }
      const partners = compared.get(old.config) ?? new Set();
      if (partners.has(now.config)) continue;
      compared.set(old.config, partners.add(now.config));
      outcome.fails ||= refused.has(old.config as object) !== refused.has(now.config as object);
      for (const path of changedPaths(tool, old.config, now.config))
        outcome.changes.push({ file, path });
      for (const layer of old.layers) outcome.matched.push(patternsOf(layer));
    }
  });
  return { ...outcome, matched: [...new Set(outcome.matched)] };
}
