// An edit is the smallest set of changes between the old value and the new, so comments stay put.
import { codeOf, fail } from '../core/errors';
import { expectObject } from '../core/expect-object';
import { formatPath, getAt, INDEX, startsWith, type Path } from '../core/paths';
import { normalize } from '../core/scan';
import {
  getOwn,
  isArray,
  isContainer,
  isEqual,
  isPlainObject,
  type PlainObject,
} from '../core/values';
import { nodeAt } from '../formats/format';
import { withChange } from './change';
import type { Editor } from './editor';
import { pairItems, reorder } from './items';
import { applySplices, type Splice } from './splice';

function refuse(path: Path): never {
  const what = path.length > 0 ? `"${formatPath(path)}"` : 'the file';
  const reason = `Cannot change ${what} in place without changing something else, or losing a comment. Edit the file by hand.`;
  fail('UPDATE_REFUSED', reason, { path });
}

function* differences(a: unknown, b: unknown, path: Path = []): Generator<Path, void, void> {
  if (isEqual(a, b)) return;
  if (!isContainer(a) || !isContainer(b) || isArray(a) !== isArray(b)) return yield path;
  for (const key of Object.keys({ ...a, ...b }))
    yield* differences(getOwn(a, key), getOwn(b, key), [...path, key]);
}

/** A file's text as it is changed, step by step. Each step is read back in whole before it counts. */
export class Revision {
  text: string;
  document: PlainObject;

  constructor(
    readonly editor: Editor,
    public raw: string,
  ) {
    this.text = normalize(raw);
    this.document = read(editor, this.text);
  }

  set(path: Path, value: unknown): void {
    const { raw, text, document, editor } = this;
    const old = getAt(document, path);
    // A config that is a list has no keys but its indexes.
    if (!INDEX.test(String(path[0]))) expectObject(document);
    editor.check?.(document, path, value);
    if (isEqual(old, value)) return;
    try {
      if (isPlainObject(old) && isPlainObject(value)) return this.#setKeys(path, old, value);
      if (isArray(old) && isArray(value)) return this.#setItems(path, old, value);
    } catch (error) {
      if (codeOf(error) !== 'UPDATE_REFUSED' || editor.check) throw error;
      // Some changes cannot be made piece by piece. The whole may be written anew if no comment is lost.
      Object.assign(this, { raw, text, document });
      this.#change(path, value);
      const comments =
        text.match(new RegExp(`(?<=^|\\s)(?:${editor.comment.source}).*`, 'gm')) ?? [];
      if (!comments.every((comment) => this.text.includes(comment))) refuse(path);
      return;
    }
    this.#change(path, value);
  }

  /** Refuses the revision unless `editor` reads the same from it. */
  confirm(editor: Editor): void {
    if (editor !== this.editor && !isEqual(attempt(editor, this.text), this.document)) refuse([]);
  }

  #setKeys(path: Path, old: PlainObject, value: PlainObject): void {
    // An anchor comes before its aliases. Keys go last, so that the object is never empty in between.
    const kept = Object.keys({ ...old, ...value }).filter((key) => Object.hasOwn(value, key));
    const gone = Object.keys(old).filter((key) => !Object.hasOwn(value, key));
    for (const key of [...kept, ...gone]) this.set([...path, key], getOwn(value, key));
  }

  #setItems(path: Path, old: unknown[], value: unknown[]): void {
    const sources = pairItems(old, value);
    const added = sources.flatMap((source, index) => (source === undefined ? [index] : []));
    const moved = sources.filter((source) => source !== undefined);
    const kept = moved.toSorted((a, b) => a - b);

    const isKept = new Set(kept);
    for (let index = old.length - 1; index >= 0; index--)
      if (!isKept.has(index)) this.#change([...path, index], undefined);
    const order = moved.map((source) => kept.indexOf(source));
    if (order.some((from, to) => from !== to)) {
      const items = [...(nodeAt(this.editor.outline(this.text), path)?.children?.values() ?? [])];
      if (items.length !== order.length) refuse(path);
      const after = withChange(
        this.document,
        path,
        moved.map((source) => old[source]),
      );
      this.#commit(path, reorder(this.text, items, order, this.editor.comment), after);
    }
    for (const index of added)
      this.#change(
        [...path, index],
        value[index],
        index < (getAt(this.document, path) as unknown[]).length,
      );
    value.forEach((item, index) => this.set([...path, index], item));
  }

  #change(path: Path, value: unknown, inserts = false): void {
    if (!inserts) this.editor.check?.(this.document, path, value);
    const after = withChange(this.document, path, value, inserts);
    this.#commit(path, this.editor.edit(this.text, { path, value, inserts, after }), after);
  }

  #commit(path: Path, splices: Splice[], after: PlainObject): void {
    const raw = applySplices(this.raw, splices);
    const text = normalize(raw);
    const document = attempt(this.editor, text) ?? refuse(path);
    for (const at of differences(document, after)) {
      // Changing a YAML anchor changes its aliases too, as its author meant.
      const isElsewhere = !startsWith(at, path) && !startsWith(path, at);
      if (!isElsewhere || !this.editor.isBorrowed?.(text, at)) refuse(path);
    }
    Object.assign(this, { raw, text, document });
  }
}

function read(editor: Editor, text: string): PlainObject {
  const document = editor.read(text);
  if (document === undefined) return {};
  // A config may be a list of sections.
  return isContainer(document) ? document : expectObject(document);
}

function attempt(editor: Editor, text: string): PlainObject | undefined {
  try {
    return read(editor, text);
  } catch {
    return undefined;
  }
}
