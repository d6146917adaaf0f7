import { messageOf } from '../../core/errors';
import { formatPath, getAt, parsePath, splitPath, startsWith } from '../../core/paths';
import { normalize } from '../../core/scan';
import { encode } from '../../disk/decode';
import { isFile } from '../../disk/files';
import { writeFile } from '../../edit/write-file';
import { escapeControls, shortPath, shortPaths } from '../../explain/for-terminal';
import { isDotenv } from '../../formats/table';
import { createLoader, type Path } from '../../index';
import type { Load } from '../../load/plan';
import { withDraft } from '../../modules/with-draft';
import { knownPath } from '../../sources/variables';
import type { Options, Result } from '../../tools/tool';
import { UsageError } from '../arguments';
import { isInEntries, setInEntries } from '../editing/in-entries';
import { changeListInCode } from '../editing/list-in-code';
import { checkValue, jsonOrText, knownKeys, maskedValue, valueOf } from '../editing/new-value';
import { type Edit, ownFile } from '../editing/own-file';
import { withConsent } from '../editing/with-consent';
import { splitAtSection, withKey } from '../editing/write-key';
import { emptyLoad } from '../loading/config-files';
import { tolerant } from '../loading/sections';
import { answer } from '../showing/output';
import { winnerOf } from '../showing/parts';
import { showMatch } from '../showing/patterns';
import { notesOn, placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { note, printJson } from '../showing/terminal';
import { type Call, type Command, WHICH_CONFIG } from './command';

/** Gives the config as it is at each call, whether or not the schema takes it, and its error. */
function readerFor(options: Options) {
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
  const key = pathOf(words[0] ?? '', before);
  if (splitPath(key).includes('')) throw new UsageError(`"${key}" is no key.`);
  const written = parsePath(key, before?.config);
  const isSet = getAt(before?.config, written) !== undefined;
  const path =
    isSet || !tool.hasOurConventions ? written : knownPath(key, knownKeys(load, before?.config));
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
    ...near.map(({ message }) => message),
    ...(problem ? [`The config still has an error. ${problem.replace(/\s*\n\s*/g, ' ')}`] : []),
  ];
}

/** The sections for some files that set the key after the line that was written. */
async function notesOnSections(
  { tool, options, loadAllSections }: Call,
  result: Result | undefined,
  path: Path,
  filepath: string,
) {
  const all =
    !tool.hasOurConventions && result && options.file === undefined
      ? await withDraft(new Map(), () => loadAllSections(result))
      : undefined;
  const origins = all?.explain(path).origins ?? [];
  const own = origins.findLastIndex((it) => it.filepath === filepath && it.files === undefined);
  return origins
    .filter((it, index) => own !== -1 && index > own && it.files !== undefined)
    .map(
      (it) =>
        `For ${showMatch(it.files, undefined)} it is still ${toLine(it.value, 60)}, from ${placeOf(it)}.`,
    );
}

/** Sets the key in the project's own file or, with no `text`, deletes it. */
async function change(call: Call, text: string | undefined): Promise<void> {
  const { flags, options, tool, reader } = call;
  const load = emptyLoad(options);
  const read = readerFor(options);
  const { result: before } = await read();
  const path = pathFrom(call, before, load);
  const [way, inner] = splitAtSection(path, load);
  const own = await ownFile(load, path, flags.config);
  const isNew = !isFile(own.filepath);
  if (isNew && reader.isStranger && text !== undefined)
    throw new Error(
      `Nothing was written, as it is not known which file ${reader.name} reads. Name one that exists with --config.`,
    );

  const { sections } = load.settings;
  const isOfSection =
    way.length > 0 &&
    [undefined, sections?.files, sections?.ignores, sections?.label].includes(inner[0] as string);
  const isEntry = isInEntries(inner, load) && tool.hasOurConventions;

  async function makeEdit(): Promise<Edit> {
    if (text !== undefined && isEntry) return await setInEntries(own, way, inner, text, load);
    let value: unknown;
    if (text !== undefined) {
      value = isOfSection ? jsonOrText(text) : valueOf(text, inner, before?.config, load, tool);
      if (tool.hasOurConventions && !isOfSection)
        await checkValue(inner, value, before?.config, load);
    }
    // Without presets, a config in code is a list of sections.
    const isList =
      !isNew && way.length === 0 && !tool.hasOurConventions && options.presets === false;
    const inList = isList && (await changeListInCode(tool, options, own.filepath, path, value));
    return inList || (await withKey(own, path, value, load));
  }
  const { raw, encoding, isChanged, hadKey, value } = await makeEdit();
  const { installed } = await reader.toolFor(reader.file);
  const drafts = new Map(isChanged ? [[own.filepath, normalize(raw)]] : []);
  const asked = installed && (await withConsent(reader, drafts, inner));
  if (isChanged) writeFile(own.filepath, encode(raw, encoding));
  // How a .env file is read depends on what it holds.
  const readAgain = isDotenv(own.filepath)
    ? readerFor(await reader.with({}).optionsFor(reader.file))
    : read;
  const { result, error } = await readAgain();
  const outcome = asked ?? {
    explanation: result?.explain(inner),
    warnings: (!reader.isStranger && result?.warnings) || [],
    errors: error === undefined ? [] : [error],
    notes: [],
  };
  // A section that does not apply now has no say in the value.
  const explanation = !isEntry && (way.length === 0 || flags.env) ? outcome.explanation : undefined;
  const origin = explanation?.value === undefined ? undefined : winnerOf(explanation);
  const [key, name] = [formatPath(path), shortPath(own.filepath)];
  const say = (line: string) => flags.json || answer(escapeControls(line));
  if (flags.json) printJson({ filepath: own.filepath, path, value: explanation?.value, origin });
  if (value !== undefined) {
    const shown = toLine(maskedValue(value, path, load));
    say(`Set ${key} to ${shown} in ${name}${isNew ? ', which is new' : ''}.`);
  } else if (hadKey) say(`Removed ${key} from ${name}.`);
  else say(`${isNew ? "The project's config" : name} does not set ${key}.`);

  const isOwn =
    origin?.filepath === own.filepath && origin.env === way[1] && origin.files === undefined;
  if (origin && !(isOwn && value !== undefined)) {
    const notes = notesOn(origin, reader.file);
    say(
      `It is ${toLine(explanation?.value, 60)}, from ${placeOf(origin)}${notes && ` (${notes})`}.`,
    );
  }
  const later = way.length === 0 ? await notesOnSections(call, result, inner, own.filepath) : [];
  [...later, ...outcome.notes, ...notesAbout(inner, outcome.warnings, outcome.errors)].forEach(
    note,
  );
}

export const set: Command = {
  needs: ['key', 'value'],
  takesAnyValue: true,
  takes: [...WHICH_CONFIG],
  summary: "set a key in the project's own config",
  run: (call) => change(call, call.words[1]),
};

export const unset: Command = {
  needs: ['key'],
  takes: [...WHICH_CONFIG],
  summary: 'delete a key from it',
  run: (call) => change(call, undefined),
};
