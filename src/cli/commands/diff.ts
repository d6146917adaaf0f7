import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isDeepStrictEqual } from 'node:util';
import { withDetails } from '../../core/errors';
import { isPlainObject } from '../../core/values';
import { decodeText, readText } from '../../disk/read-text';
import { isSame } from '../../explain/differences';
import { escapeControls } from '../../explain/for-terminal';
import { json } from '../../formats/json';
import type { Change, Origin, Path } from '../../index';
import type { Result } from '../../tools/tool';
import { UsageError } from '../arguments';
import { spelt } from '../loading/corrections';
import { isSavedProject, readSaved } from '../project/saved';
import { changedLines } from '../showing/changed-lines';
import { answer } from '../showing/output';
import { winnerOf } from '../showing/parts';
import { pluginSettings } from '../showing/plugins-by-id';
import { notesOn, placeOf } from '../showing/show-origin';
import { toData } from '../showing/show-value';
import { note, printJson } from '../showing/terminal';
import { type Call, type Command, WHICH_CONFIG } from './command';
import { diffProject } from './diff-project';

/** The text of a saved config or project, which may be larger than a config file is allowed to be. */
async function readEarlier(path: string): Promise<string> {
  const filepath = resolve(path);
  // `<(git show main:config.json)` is a pipe, which the library does not take for a config.
  const stats = statSync(path, { throwIfNoEntry: false });
  if (path !== '-' && !stats?.isFIFO() && !stats?.isFile()) return readText(filepath).text;
  try {
    return decodeText(path === '-' ? await buffer(process.stdin) : readFileSync(path)).text;
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

function savedConfig(text: string, path: string): object {
  let earlier: unknown;
  try {
    earlier = json.parse(text);
  } catch (error) {
    throw withDetails(error, { filepath: resolve(path) });
  }
  if (isPlainObject(earlier)) return earlier;
  if (earlier === undefined)
    throw new Error(`${path} is empty. Did "print" fail when it was saved?`);
  throw new Error(`${path} must hold a whole config, as "print --json" writes it.`);
}

/** The changes, and the earlier result where there is one. */
async function compare(
  { flags, load, tool, options }: Call,
  saved: object | undefined,
): Promise<[Change[], Result?]> {
  // A saved config has words in place of functions and the like, so each value is compared as it is printed.
  const differs = ({ path, before, after }: Change) => {
    const [old, now] = [before, after].map((value) => spelt(tool, path, toData(value)));
    return !isDeepStrictEqual(old, now) && !(saved && tool.isSameAsSaved(path, old, now));
  };
  const now = await load();
  const plugins = tool.hasOurConventions ? pluginSettings(now, options) : [];
  if (saved) {
    if (plugins.length > 0)
      note(
        'A saved config has what the plugins gave, and not their options, so those are not compared. Save with "print --all" to compare them.',
      );
    return [now.diff(saved).filter(differs)];
  }
  const earlier = await load({ env: flags.env?.slice(0, 1), file: flags.file?.slice(0, 1) });
  const changes = now.diff(earlier.config as object);
  if (!tool.hasOurConventions) return [changes.filter(differs), earlier];
  // Two secrets look alike once they are masked, so these are not compared as they are printed.
  return [
    [...changes, ...changedOptions(pluginSettings(earlier, options), plugins, now, changes)],
    earlier,
  ];
}

/** A plugin may keep its options to itself, so that nothing else shows their change. */
function changedOptions(
  old: [Path, unknown][],
  all: [Path, unknown][],
  now: Result,
  known: Change[],
): Change[] {
  const [before, after] = [old, all].map(
    (it) => new Map(it.map(([path, value]) => [JSON.stringify(path), value])),
  );
  const paths = new Map([...old, ...all].map(([path]) => [JSON.stringify(path), path]));
  return [...paths].flatMap(([id, path]) => {
    const change = { path, before: before?.get(id), after: after?.get(id) };
    const isNews =
      !isSame(change.before, change.after) && !known.some((it) => it.path[0] === path[0]);
    return isNews ? { ...change, origin: winnerOf(now.explain(path)) } : [];
  });
}

function showChange(change: Change, earlier: Result | undefined, { reader, paint }: Call): string {
  const describe = (origin: Origin) =>
    [placeOf(origin), notesOn(origin, reader.file)].filter(Boolean).join('  ');
  const was = earlier
    ?.explain(change.path)
    .origins.findLast(({ source }) => source !== 'hook' && source !== 'schema');
  const who = change.origin ? describe(change.origin) : was && `was ${describe(was)}`;
  return [
    paint('bold', escapeControls(change.path.join('.'))) +
      (who ? `  ${paint('cyan', escapeControls(who))}` : ''),
    ...changedLines(change.before, change.after, paint),
  ].join('\n');
}

export const diff: Command = {
  mayTake: 'before.json',
  takes: [...WHICH_CONFIG, 'skip'],
  summary: 'what changed since "print --json", and who changed it',
  async run(call) {
    const {
      words: [argument],
      flags: { env = [], file = [] },
      reader,
    } = call;
    const isPair = env.length === 2 || file.length === 2;
    if (isPair === (argument !== undefined) || env.length > 2 || file.length > 2)
      throw new UsageError(
        '"diff" needs a file that "print --json" wrote, two --env, or two --file.',
      );
    let saved: object | undefined;
    if (argument !== undefined) {
      const text = await readEarlier(argument);
      if (isSavedProject(text))
        return await diffProject(call, readSaved(text, reader.name, resolve(argument), reader.cwd));
      saved = savedConfig(text, argument);
    }

    if (call.flags.skip) note('--skip is for a saved project, and is passed over.');
    const [changes, earlier] = await compare(call, saved);
    const count = changes.length === 1 ? '1 value differs.' : `${changes.length} values differ.`;
    const blocks = () => changes.map((change) => showChange(change, earlier, call));
    if (call.flags.json) printJson(changes);
    else answer(changes.length > 0 ? [...blocks(), count].join('\n\n') : 'Nothing differs.');
    return changes.length > 0 ? 1 : 0;
  },
};
