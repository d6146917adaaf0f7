// What `set` and `unset` print.
import { formatPath, nest } from '../../core/paths';
import { isFile } from '../../disk/files';
import { withSlashes } from '../../disk/inside';
import { readText } from '../../disk/read-text';
import { escapeControls, shortPath } from '../../explain/for-terminal';
import { isDotenv } from '../../formats/table';
import type { Explanation } from '../../index';
import type { Result } from '../../tools/tool';
import { isInEntries } from '../editing/in-entries';
import { maskedValue } from '../editing/new-value';
import type { Edit } from '../editing/own-file';
import type { Wish } from '../editing/wish';
import { answer } from '../showing/output';
import { winnerOf } from '../showing/parts';
import { showMatch } from '../showing/patterns';
import { notesOn, placeOf } from '../showing/show-origin';
import { toLine } from '../showing/show-value';
import { printJson } from '../showing/terminal';
import { unifiedDiff } from '../showing/unified-diff';
import type { Call } from './command';

export function showDraft(
  { flags }: Call,
  { own, load, way, path }: Wish,
  { raw, value }: Edit,
  before: Result | undefined,
): void {
  const old = isFile(own.filepath) ? readText(own.filepath).raw : undefined;
  // Any line nearby may hold a secret.
  const { mask } = load.journal;
  mask?.learn(before?.config);
  mask?.learn(nest(path, value));
  const around = mask || isDotenv(own.filepath) ? 0 : 3;
  const text = unifiedDiff(withSlashes(shortPath(own.filepath)), old, raw, around);
  const diff = mask?.text(text, true) ?? text;
  if (flags.json) printJson({ filepath: own.filepath, path: [...way, ...path], diff });
  else if (diff) answer(diff.slice(0, -1));
}

/** Says what was written, and what the value now is if that is another. */
export function showEdit(
  { flags }: Call,
  wish: Wish,
  edit: Edit,
  isNew: boolean,
  found: Explanation | undefined,
): void {
  const { reader, own, load, way, path, pattern } = wish;
  const { value, hadKey, files } = edit;
  const whole = [...way, ...path];
  // A section that does not apply now has no say in the value.
  const applies =
    !isInEntries(path, load) && (way.length === 0 || flags.env) && (!pattern || reader.file);
  const explanation = applies ? found : undefined;
  const origin = explanation?.value === undefined ? undefined : winnerOf(explanation);
  if (flags.json)
    return printJson({ filepath: own.filepath, path: whole, value: explanation?.value, origin });

  const say = (line: string) => answer(escapeControls(line));
  const [key, name] = [formatPath(whole), shortPath(own.filepath)];
  const reach = files === undefined ? '' : `, for ${showMatch(files, undefined)}`;
  if (value !== undefined)
    say(
      `Set ${key} to ${toLine(maskedValue(value, path, load))} in ${name}${isNew ? ', which is new' : ''}${reach}.`,
    );
  else if (hadKey) say(`Removed ${key} from ${name}${reach}.`);
  else
    say(
      `${isNew ? "The project's config" : name} does not set ${key}${pattern ? ` for ${pattern}` : ''}.`,
    );

  const isOwn =
    origin?.filepath === own.filepath &&
    origin.env === way[1] &&
    (origin.files === undefined || files !== undefined);
  const isBeside = files !== undefined && !reader.file;
  if (!origin || isBeside || (isOwn && value !== undefined)) return;
  const notes = notesOn(origin, reader.file);
  say(`It is ${toLine(explanation?.value, 60)}, from ${placeOf(origin)}${notes && ` (${notes})`}.`);
}
