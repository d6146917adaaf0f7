import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../../core/errors';
import { formatPath, getAt, INDEX, parsePath, startsWith, type Path } from '../../core/paths';
import { isFile } from '../../disk/files';
import { editFile, type Editing } from '../../edit';
import { isDotenv } from '../../formats/table';
import { createLoader, from } from '../../index';
import type { Load } from '../../load/plan';
import { withOldPaths } from '../../load/renamed';
import { namesFor } from '../../load/warnings';
import { checkedSources } from '../../sources/read-source';
import { knownPath } from '../../sources/variables';
import { UsageError } from '../arguments';
import { emptyLoad } from '../loading/config-files';
import { tolerant } from '../loading/prepare';
import { checkValue, jsonOrText, knownKeys, maskedValue, valueOf } from '../editing/new-value';
import { ownFile, placesIn, type OwnFile } from '../editing/own-file';
import { winnerOf } from '../showing/parts';
import { plainKeysIn } from '../loading/plain-env-file';
import { notesOn, placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { escapeControls, note, printJson, shortPath, shortPaths } from '../showing/terminal';
import type { Call, Command, Result } from './command';

/** Gives the config as it is at each call, whether or not the schema takes it, and its error. */
function readerFor({ options }: Call) {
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

/** The places of `path` in the file, and those of its old names. */
function spellings(file: Editing, own: OwnFile, path: Path, load: Load) {
  const placesOf = (at: Path): Path[] => {
    if (!isDotenv(own.filepath)) return placesIn(file.document, own, at, load);
    const sources = load.sources.filter(({ name }) => name === 'dotenv');
    const [variable] = namesFor(
      { ...load, sources: sources.length > 0 ? sources : checkedSources([from.dotenv()]) },
      at,
    );
    // Beside one variable of the tool's, the file's plain keys would count no more.
    const names = Object.keys(file.document as object);
    const isPlain = names.some((name) => /^[a-z]/.test(name));
    if (isPlain && plainKeysIn(own.filepath, load.options.name, sources.at(-1)?.options?.given))
      return [[formatPath(at)]];
    if (!variable) throw new Error(`No variable sets "${formatPath(at)}".`);
    return [[variable]];
  };
  const [way, inner] = splitAtSection(path, load);
  const olds = withOldPaths(inner, load.renames)
    .filter((it) => !startsWith(inner, it))
    .map((it) => [...way, ...it]);
  return { now: placesOf(path), old: olds.flatMap(placesOf) };
}

/** The keys that lead into a section, and the key of the config that `path` stands for there. */
function splitAtSection(path: Path, { settings }: Load): [way: Path, inner: Path] {
  const { sections, envName } = settings;
  let depth = sections && INDEX.test(String(path[0])) ? 1 : 0;
  while (
    path[depth] !== undefined &&
    [sections?.key, envName && '$env'].includes(path[depth] as string)
  )
    depth += 2;
  return [path.slice(0, depth), path.slice(depth)];
}

function pathFrom(
  { words, flags, tool, options, pathOf }: Call,
  before: Result | undefined,
  load: Load,
): Path {
  const key = pathOf(words[0] ?? '', before);
  if (key.split('.').includes('')) throw new UsageError(`"${key}" is no key.`);
  const written = parsePath(key, before?.config);
  const isSet = getAt(before?.config, written) !== undefined;
  const path = isSet || tool ? written : knownPath(key, knownKeys(load, before?.config));
  const env = flags.env?.at(-1);
  if (env && (tool || load.settings.envName === undefined))
    throw new UsageError(`--env names a $env section, and ${options.name} has none.`);
  return env ? ['$env', env, ...path] : path;
}

/** Gives whether the file had the key. */
function write(own: OwnFile, path: Path, value: unknown, load: Load): boolean {
  let hadKey = false;
  if (value !== undefined) mkdirSync(dirname(own.filepath), { recursive: true });
  editFile(own.filepath, (file) => {
    const { now, old } = spellings(file, own, path, load);
    const isThere = (at: Path) => getAt(file.document, at) !== undefined;
    hadKey = [...now, ...old].some(isThere);
    if (value !== undefined) file.set(now.at(-1) as Path, value);
    for (const at of value === undefined ? [...now, ...old] : old)
      if (isThere(at)) file.set(at, undefined);
  });
  return hadKey;
}

function noteWhatIsLeft(path: Path, result: Result | undefined, error: unknown): void {
  for (const it of result?.warnings ?? [])
    if (it.path && (startsWith(it.path, path) || startsWith(path, it.path))) note(it.message);
  const [problem] = error === undefined ? [] : shortPaths(messageOf(error)).split('\n\n');
  if (problem) note(`The config still has an error. ${problem.replace(/\s*\n\s*/g, ' ')}`);
}

/** Sets the key in the project's own file or, with no `text`, deletes it. */
async function change(call: Call, text: string | undefined): Promise<void> {
  const { flags, options, tool } = call;
  const load = emptyLoad(options);
  const read = readerFor(call);
  const { result: before } = await read();
  const path = pathFrom(call, before, load);
  const [way, inner] = splitAtSection(path, load);
  const own = await ownFile(load, path, flags.config);
  const isNew = !isFile(own.filepath);

  const { sections } = load.settings;
  const isOfSection =
    way.length > 0 &&
    [undefined, sections?.files, sections?.ignores, sections?.label].includes(inner[0] as string);
  let value: unknown;
  if (text !== undefined) {
    value = isOfSection ? jsonOrText(text) : valueOf(text, inner, before?.config, load, tool);
    if (!tool && !isOfSection) await checkValue(inner, value, before?.config, load);
  }
  const hadKey = write(own, path, value, load);

  const { result, error } = await read();
  // A section that does not apply now has no say in the value.
  const explanation = way.length === 0 || flags.env ? result?.explain(inner) : undefined;
  const origin = explanation?.value === undefined ? undefined : winnerOf(explanation);
  const [key, name] = [formatPath(path), shortPath(own.filepath)];
  const say = (line: string) => flags.json || console.log(escapeControls(line));
  if (flags.json) printJson({ filepath: own.filepath, path, value: explanation?.value, origin });
  if (value !== undefined) {
    const shown = toLine(maskedValue(value, path, load));
    say(`Set ${key} to ${shown} in ${name}${isNew ? ', which is new' : ''}.`);
  } else if (hadKey) say(`Removed ${key} from ${name}.`);
  else say(`${isNew ? "The project's config" : name} does not set ${key}.`);

  const isOwn =
    origin?.filepath === own.filepath && origin.env === way[1] && origin.files === undefined;
  if (origin && !(isOwn && value !== undefined)) {
    const notes = notesOn(origin);
    say(
      `It is ${toLine(explanation?.value, 60)}, from ${placeOf(origin)}${notes && ` (${notes})`}.`,
    );
  }
  noteWhatIsLeft(inner, result, error);
}

export const set: Command = {
  takes: '<key> <value>',
  summary: "set a key in the project's own config",
  run: (call) => change(call, call.words[1]),
};

export const unset: Command = {
  takes: '<key>',
  summary: 'delete a key from it',
  run: (call) => change(call, undefined),
};
