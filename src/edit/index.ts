import { resolve } from 'node:path';
import { checkArgument } from '../core/check-option';
import { copy } from '../core/copy';
import { codeOf, fail, withDetails } from '../core/errors';
import { exceeded, MAX_DEPTH } from '../core/limits';
import { parsePath, type PathLike } from '../core/paths';
import { toArray } from '../core/values';
import { encode, type Decoded } from '../disk/decode';
import { readText } from '../disk/read-text';
import { asData } from './change';
import { editorFor } from './editors';
import { Revision } from './revision';
import { tomlEditor } from './toml';
import { writeFile } from './write-file';

function readOrEmpty(filepath: string, format: string | undefined): Decoded {
  try {
    return readText(filepath, (text) => editorFor(filepath, text, format).read(text));
  } catch (error) {
    if (codeOf(error) !== 'FILE_NOT_FOUND') throw error;
    return { text: '', raw: '', encoding: 'utf-8' };
  }
}

/** The options of `updateConfig`. */
export interface UpdateOptions {
  /** An extension to edit the file as, such as `'ini'`. Default: what its name, or else its text, suggests. */
  format?: string;
}

export type FileToEdit = UpdateOptions & { filepath: string };

/** A file's content as data, and the way to change it. */
export interface Editing {
  readonly document: unknown;
  /** `undefined` deletes the key. A key that is text may hold dots. */
  set(key: PathLike, value: unknown): void;
}

/** The file's text as it would be after `change`. Nothing is written. */
export function revised({ filepath, format }: FileToEdit, change: (file: Editing) => void) {
  try {
    const { text, raw, encoding } = readOrEmpty(filepath, format);
    const editor = editorFor(filepath, text, format);
    const revision = new Revision(editor, raw);
    change({
      get document() {
        return revision.document;
      },
      set(key, given) {
        if (key === '') fail('INVALID_OPTION', 'A key to update cannot be empty.');
        const at = editor.isFlat ? toArray(key) : parsePath(key, revision.document);
        if (at.length > MAX_DEPTH) exceeded('depth');
        const data =
          given === undefined ? undefined : asData(copy(given), at, editor === tomlEditor);
        revision.set(at, editor.store && data !== undefined ? editor.store(data) : data);
      },
    });
    // A file with no extension is read by what it holds, which must not turn it into another format.
    revision.confirm(editorFor(filepath, revision.text, format));
    return { raw: revision.raw, encoding, isChanged: revision.raw !== raw };
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

/** Writes the file once `change` has made all its changes, and not at all if one is refused. */
export function editFile(file: FileToEdit, change: (file: Editing) => void): void {
  const { filepath } = file;
  const { raw, encoding, isChanged } = revised(file, change);
  try {
    if (isChanged) writeFile(filepath, encode(raw, encoding));
  } catch (error) {
    throw withDetails(error, { filepath });
  }
}

export function updateConfigSync(
  path: string,
  changes: Readonly<Record<string, unknown>>,
  options?: UpdateOptions,
): void {
  checkArgument('updateConfig(filepath)', path, 'a string that is not empty');
  checkArgument('updateConfig(changes)', changes, 'an object');
  const format = options?.format;
  if (format !== undefined) checkArgument('updateConfig(options.format)', format, 'a string');
  const entries = Object.entries(changes);
  if (entries.length > 0)
    editFile({ filepath: resolve(path), format }, (file) =>
      entries.forEach(([key, value]) => file.set(key, value)),
    );
}

export function updateConfig(
  path: string,
  changes: Readonly<Record<string, unknown>>,
  options?: UpdateOptions,
): Promise<void> {
  // Nothing waits between the read and the write, so calls made at once cannot undo each other.
  return new Promise((done) => done(updateConfigSync(path, changes, options)));
}
