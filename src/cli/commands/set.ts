import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../../core/errors';
import { formatPath, getAt, parsePath, startsWith, type Path } from '../../core/paths';
import { isFile } from '../../disk/files';
import { editFile, type Editing } from '../../edit';
import { isDotenv } from '../../formats/table';
import { createLoader } from '../../index';
import type { Load } from '../../load/plan';
import { withOldPaths } from '../../load/renamed';
import { namesFor } from '../../load/warnings';
import { knownPath } from '../../sources/variables';
import { UsageError } from '../arguments';
import { emptyLoad } from '../config-files';
import { tolerant } from '../loading';
import { checkValue, knownKeys, valueOf } from '../new-value';
import { ownFile, placesIn, type OwnFile } from '../own-file';
import { winnerOf } from '../parts';
import { notesOn, placeOf } from '../show-origin';
import { toLine } from '../show-value';
import { escapeControls, note, printJson, shortPath, shortPaths } from '../terminal';
import type { Call, Command } from './command';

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
function spellings(file: Editing, own: OwnFile, path: Path, load: Load, env: string | undefined) {
  const placesOf = (at: Path): Path[] => {
    if (!isDotenv(own.filepath))
      return placesIn(file.document, own, env ? ['$env', env, ...at] : at, load);
    const sources = load.sources.filter(({ name }) => name === 'dotenv');
    const [variable] = namesFor({ ...load, sources }, at);
    if (!variable) throw new Error(`No variable sets "${formatPath(at)}".`);
    return [[variable]];
  };
  const olds = withOldPaths(path, load.renames).filter((it) => !startsWith(path, it));
  return { now: placesOf(path), old: olds.flatMap(placesOf) };
}

/** Sets the key in the project's own file or, with no `text`, deletes it. */
async function change(call: Call, text: string | undefined): Promise<void> {
  const { words, flags, options, tool, pathOf } = call;
  const load = emptyLoad(options);
  const read = readerFor(call);
  const { result: before } = await read();
  const key = pathOf(words[0] ?? '', before);
  if (key.split('.').includes('')) throw new UsageError(`"${key}" is no key.`);
  const written = parsePath(key, before?.config);
  const path =
    getAt(before?.config, written) === undefined && !tool
      ? knownPath(key, knownKeys(load, before?.config))
      : written;
  const env = flags.env?.at(-1);
  if (env && (tool || load.settings.envName === undefined))
    throw new UsageError(`--env names a $env section, and ${options.name} has none.`);

  const own = await ownFile(load, path, flags.config);
  const value = text === undefined ? undefined : valueOf(text, path, before?.config, load, tool);
  const isNew = !isFile(own.filepath);
  if (value !== undefined && !tool) await checkValue(path, value, before?.config, load);

  let hadKey = false;
  if (isNew && value !== undefined) mkdirSync(dirname(own.filepath), { recursive: true });
  editFile(own.filepath, (file) => {
    const { now, old } = spellings(file, own, path, load, env);
    const isThere = (at: Path) => getAt(file.document, at) !== undefined;
    hadKey = [...now, ...old].some(isThere);
    if (value !== undefined) file.set(now.at(-1) as Path, value);
    for (const at of value === undefined ? [...now, ...old] : old)
      if (isThere(at)) file.set(at, undefined);
  });

  const { result: after, error } = await read();
  const shown = load.journal.mask ? load.journal.mask.value(value, path) : value;
  const name = shortPath(own.filepath);
  const explanation = after?.explain(path);
  const origin = explanation?.value === undefined ? undefined : winnerOf(explanation);
  if (flags.json) printJson({ filepath: own.filepath, path, value: explanation?.value, origin });
  else {
    const done =
      value !== undefined
        ? `Set ${formatPath(path)} to ${toLine(shown)} in ${name}${isNew ? ', which is new' : ''}.`
        : hadKey
          ? `Removed ${formatPath(path)} from ${name}.`
          : `${isNew ? `The project's config` : name} does not set ${formatPath(path)}.`;
    console.log(escapeControls(done));
    const isOwn =
      origin?.filepath === own.filepath &&
      origin.env === env &&
      origin.files === undefined &&
      value !== undefined;
    if (origin && !isOwn) {
      const notes = notesOn(origin);
      console.log(
        escapeControls(
          `It is ${toLine(explanation?.value, 60)}, from ${placeOf(origin)}${notes && ` (${notes})`}.`,
        ),
      );
    }
  }
  for (const it of after?.warnings ?? [])
    if (it.path && (startsWith(it.path, path) || startsWith(path, it.path))) note(it.message);
  const [problem] = error === undefined ? [] : shortPaths(messageOf(error)).split('\n\n');
  if (problem) note(`The config still has an error. ${problem.replace(/\s*\n\s*/g, ' ')}`);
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
