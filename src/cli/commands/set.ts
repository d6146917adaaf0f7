import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { fail, messageOf } from '../../core/errors';
import { formatPath, getAt, parsePath, splitPath, startsWith } from '../../core/paths';
import { getOwn, isPlainObject } from '../../core/values';
import { encode } from '../../disk/decode';
import { isFile } from '../../disk/files';
import { shortPaths } from '../../explain/for-terminal';
import { createLoader, type Path } from '../../index';
import type { Load } from '../../load/plan';
import { knownPath } from '../../sources/variables';
import type { Options, Result } from '../../tools/tool';
import { listOf } from '../../tools/values';
import { UsageError } from '../arguments';
import { isOurs } from '../checking/other-sections';
import { type Accepted, acceptedEdit } from '../editing';
import { bytesOf, commit } from '../editing/commit';
import { isInEntries, setInEntries } from '../editing/in-entries';
import { checkValue, jsonOrText, knownKeys, valueOf } from '../editing/new-value';
import { type Edit, ownFile } from '../editing/own-file';
import { editOfPlugin } from '../editing/plugin-by-id';
import { withText } from '../editing/samples';
import type { Wish } from '../editing/wish';
import { splitAtSection, withKey } from '../editing/write-key';
import { emptyLoad } from '../loading/config-files';
import { Reader } from '../loading/reader';
import { tolerant } from '../loading/sections';
import { pathOfPlugin, withPluginsById } from '../showing/plugins-by-id';
import { note } from '../showing/terminal';
import { type Call, type Command, WHICH_CONFIG } from './command';
import { showDraft, showEdit } from './show-edit';

/** Gives the config as it is at each call, whether or not the schema takes it, and its error. */
function freshReader(options: Options) {
  let error: unknown;
  const loader = createLoader(tolerant(options, (refusal) => (error = refusal)));
  return async () => {
    error = undefined;
    const result = await loader
      .load(options.file)
      .catch((thrown: unknown) => void (error = thrown));
    // Code has to run again once it is edited.
    loader.clear();
    return { result, error };
  };
}

function pathFrom(
  { words, flags, tool, options, pathOf }: Call,
  before: Result | undefined,
  load: Load,
): Path {
  // A setting that stands at the top by mistake is none that the tool reads there.
  const [word = ''] = words;
  const [first = ''] = splitPath(word).map(String);
  const isMisplaced =
    tool.prefix &&
    tool.isOfOtherProgram([first]) &&
    (first === 'paths' || !isPlainObject(getOwn(before?.config, first)));
  const key = pathOf(word, isMisplaced ? undefined : before);
  const ofPlugin = tool.hasOurConventions ? pathOfPlugin(key, before, options) : undefined;
  if (!ofPlugin && splitPath(key).includes('')) throw new UsageError(`"${key}" is no key.`);
  const written = parsePath(key, before?.config);
  const isAsWritten = getAt(before?.config, written) !== undefined || !tool.hasOurConventions;
  const path =
    ofPlugin ?? (isAsWritten ? written : knownPath(key, knownKeys(load, before?.config)));
  const env = flags.env?.at(-1);
  if (env && (!tool.hasOurConventions || load.settings.envName === undefined))
    throw new UsageError(`--env names a $env section, and ${options.name} has none.`);
  return env ? ['$env', env, ...path] : path;
}

function notesAbout(
  path: Path,
  warnings: { message: string; path?: Path }[],
  errors: unknown[],
): string[] {
  const near = warnings.filter(
    (it) => it.path && (startsWith(it.path, path) || startsWith(path, it.path)),
  );
  const [problem] = errors.map((it) => shortPaths(messageOf(it)).split('\n\n')[0] ?? '');
  return [
    ...new Set(near.map(({ message }) => message)),
    ...(problem ? [`The config still has an error. ${problem.replace(/\s*\n\s*/g, ' ')}`] : []),
  ];
}

/** A file that others keep changing is tried this often. */
const MOST_TRIES = 30;

/** What is asked, but for the value, and the config as it is. */
async function wishOf(call: Call, reader: Reader): Promise<[Wish, Result | undefined]> {
  const { flags, options, tool } = call;
  const load = emptyLoad(options);
  const { result: before } = await withText('', undefined, freshReader(options));
  const whole = pathFrom(call, before, load);
  const [way, inner] = splitAtSection(whole, load);
  const { sections } = load.settings;
  if (flags.for !== undefined && (!sections || way.length > 0 || flags.for === ''))
    throw new UsageError(
      sections
        ? '--for takes a pattern, and no key or --env that names a section too.'
        : `--for names a section for some files, and ${reader.name} has none.`,
    );
  // The tool may run in a package's folder, while the flag is from the user's.
  const own = await ownFile(load, whole, flags.config && resolve(reader.cwd, flags.config));
  const path =
    way.length > 0 && inner.length > 1 && inner[0] === tool.sectionKey ? inner.slice(1) : inner;
  return [{ reader, load, own, way, path, value: undefined, pattern: flags.for }, before];
}

/** The wish with its value, and the edit too where there is only one way to make it. */
async function withValue(
  wish: Wish,
  text: string | undefined,
  before: Result | undefined,
): Promise<[Wish, Edit?]> {
  const { reader, load, own, way, path } = wish;
  const [{ tool }, { sections }, whole] = [reader, load.settings, [...way, ...path]];
  if (!isFile(own.filepath) && reader.isStranger && text !== undefined)
    throw new Error(
      `Nothing was written, as it is not known which file ${reader.name} reads. Name one that exists with --config.`,
    );
  const isOfSection =
    way.length > 0 &&
    [undefined, sections?.files, sections?.ignores, sections?.label, tool.sectionKey].includes(
      path[0] as string,
    );
  if (isOfSection) {
    const value = text === undefined ? undefined : jsonOrText(text);
    return [{ ...wish, value }, await withKey(own, whole, value, load)];
  }
  if (tool.hasOurConventions && pathOfPlugin(path, before, load.options)) {
    const edit = await editOfPlugin(wish, text, before);
    return [{ ...wish, value: edit.value }, edit];
  }
  if (text === undefined) return [wish];
  if (tool.hasOurConventions && isInEntries(path, load)) {
    const edit = await setInEntries(wish, text);
    return [{ ...wish, value: edit.value }, edit];
  }
  const value = valueOf(text, path, before?.config, load, tool);
  if (tool.hasOurConventions) await checkValue(path, value, before?.config, load);
  return [{ ...wish, value }];
}

/** Gives `false`, and writes nothing, if another writer came between. */
async function tryChange(call: Call, text: string | undefined): Promise<boolean> {
  const { flags } = call;
  const reader = call.reader.with({});
  const [asked, before] = await wishOf(call, reader);
  const { filepath } = asked.own;
  const read = bytesOf(filepath);
  const hasChanged = () => !isDeepStrictEqual(bytesOf(filepath), read);
  const [wish, given] = await withValue(asked, text, before);
  let accepted: Accepted;
  try {
    accepted = await acceptedEdit(wish, given);
  } catch (error) {
    if (hasChanged()) return false;
    throw error;
  }
  const { edit, review, exceptions } = accepted;
  const isWriting = edit.isChanged && !flags['dry-run'];
  const isCurrent = isWriting
    ? await commit(filepath, read, encode(edit.raw, edit.encoding))
    : !hasChanged();
  if (!isCurrent) return false;

  // How a .env file is read depends on what it holds.
  const { result, error } = await withText(
    '',
    undefined,
    freshReader(await reader.with({}).optionsFor(reader.file)),
  );
  const isAsked = (await reader.toolFor(reader.file)).installed !== undefined;
  if (flags['dry-run']) showDraft(call, wish, edit, result);
  else
    showEdit(
      call,
      wish,
      edit,
      read === undefined,
      isAsked
        ? review.explanation
        : result && withPluginsById(result, call.options).explain(wish.path),
    );

  const carried = edit.carried?.map(formatPath).join(', ');
  if (carried)
    note(`This file now has ${carried} too, as its object takes the place of the inherited one.`);
  const warnings =
    result && !flags['dry-run'] ? result.warnings.filter((it) => isOurs(reader, it)) : [];
  const errors = isAsked || flags['dry-run'] ? review.faults : listOf(error);
  [
    ...exceptions,
    ...review.notes,
    ...notesAbout(wish.path, [...warnings, ...review.warnings], errors),
  ].forEach(note);
  return true;
}

/** Sets the key in the project's own file or, with no `text`, deletes it. */
async function change(call: Call, text: string | undefined): Promise<void> {
  for (let tries = 0; tries < MOST_TRIES; tries++) if (await tryChange(call, text)) return;
  fail('UPDATE_REFUSED', 'Nothing was written, as the config kept changing meanwhile. Try again.');
}

export const set: Command = {
  needs: ['key', 'value'],
  takesAnyValue: true,
  takes: [...WHICH_CONFIG, 'for', 'dry-run'],
  summary: "set a key in the project's own config",
  run: (call) => change(call, call.words[1]),
};

export const unset: Command = {
  needs: ['key'],
  takes: [...WHICH_CONFIG, 'for', 'dry-run'],
  summary: 'delete a key from it',
  run: (call) => change(call, undefined),
};
