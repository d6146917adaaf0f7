import { extname, resolve } from 'node:path';
import { checkArgument } from '../core/check-option';
import { copy } from '../core/copy';
import { codeOf, fail, withDetails } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { formatPath, getAt, parsePath, type PathLike } from '../core/paths';
import { getOwn, isEqual } from '../core/values';
import { encode, type Decoded } from '../core/decode';
import { normalize } from '../core/scan';
import type { Format } from '../formats/format';
import { readText } from '../core/read-text';
import { dataFormatOf } from '../formats/table';
import { asData, changedMembers, withChange } from './change';
import { asIni, editIni } from './ini';
import { editJson } from './json';
import type { Editor, Splice } from './splice';
import { writeAtomically } from './write-file';
import { editYaml } from './yaml';

const EDITORS: Record<string, Editor> = { json: editJson, yaml: editYaml, ini: editIni };

/** Applies splices, whose offsets are into the normalised text, to the text as it was saved. */
function applySplices(raw: string, splices: Splice[]): string {
  const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? '\n';
  let at = raw.length - raw.replace(/^\uFEFF+/, '').length;
  let offset = 0;
  const advanceTo = (target: number) => {
    for (; offset < target; offset++) at += raw.startsWith('\r\n', at) ? 2 : 1;
    return at;
  };
  let [result, copied] = ['', 0];
  for (const { start, end, text } of splices) {
    result += raw.slice(copied, advanceTo(start)) + text.replaceAll('\n', lineEnd);
    copied = advanceTo(end);
  }
  return result + raw.slice(copied);
}

function parseObject(format: Format, text: string) {
  const document = format.parse(text);
  return document === undefined ? {} : expectObject(document);
}

/** The format of a file, and its editor. */
function formatOf(filepath: string, text: string): { format: Format; edit: Editor } {
  const format = dataFormatOf(filepath, text);
  const edit = format && EDITORS[format.name];
  if (edit) return { format, edit };
  const reason = `Cannot edit ${extname(filepath)} files, only JSON, JSONC, YAML and INI.`;
  fail('UNSUPPORTED_FORMAT', reason);
}

function applyChange(filepath: string, raw: string, key: PathLike, given: unknown): string {
  const text = normalize(raw);
  const { format, edit } = formatOf(filepath, text);
  const before = parseObject(format, text);
  const path = parsePath(key, before);
  if (path.length === 0) fail('INVALID_OPTION', 'A key to update cannot be empty.');
  const data = given === undefined ? undefined : asData(copy(given), path);
  const value = format.isUntyped ? asIni(data) : data;
  const old = getAt(before, path);
  if (isEqual(old, value)) return raw;

  try {
    // Changing only the members that differ keeps the comments on the others.
    const members = changedMembers(old, value);
    const applyMember = (edited: string, member: string) =>
      applyChange(filepath, edited, [...path, member], getOwn(value, member));
    if (members) return members.reduce(applyMember, raw);
  } catch (error) {
    if (codeOf(error) !== 'UPDATE_REFUSED') throw error;
  }

  const after = withChange(before, path, value);
  const edited = applySplices(raw, edit(text, { path, value, after }));

  // The edit is trusted only when the file reads back as intended. Editing a YAML anchor changes
  // its aliases too, as its author meant, so there only the edited place can be compared.
  const scope = format.name === 'yaml' && /(?:^|\s)&\S/.test(text) ? path : [];
  let readBack: unknown;
  try {
    const saved = normalize(edited);
    readBack = parseObject(formatOf(filepath, saved).format, saved);
  } catch {
    readBack = undefined;
  }
  if (readBack === undefined || !isEqual(getAt(readBack, scope), getAt(after, scope))) {
    const reason = `Cannot change "${formatPath(path)}" in place: it is repeated, or tied to a YAML anchor or tag. Edit the file by hand.`;
    fail('UPDATE_REFUSED', reason, { path });
  }
  return edited;
}

function readOrEmpty(filepath: string): Decoded {
  try {
    return readText(filepath);
  } catch (error) {
    if (codeOf(error) !== 'FILE_NOT_FOUND') throw error;
    return { text: '', raw: '', encoding: 'utf-8' };
  }
}

export function updateConfigSync(path: string, changes: Readonly<Record<string, unknown>>): void {
  checkArgument('updateConfig(filepath)', path, 'a string that is not empty');
  checkArgument('updateConfig(changes)', changes, 'an object');
  const filepath = resolve(path);
  try {
    const { raw, encoding } = readOrEmpty(filepath);
    let edited = raw;
    for (const [key, value] of Object.entries(changes))
      edited = applyChange(filepath, edited, key, value);
    if (edited !== raw) writeAtomically(filepath, encode(edited, encoding));
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

export function updateConfig(
  path: string,
  changes: Readonly<Record<string, unknown>>,
): Promise<void> {
  // Nothing waits between the read and the write, so calls made at once cannot undo each other.
  return new Promise((done) => done(updateConfigSync(path, changes)));
}
