// Changes one entry of a list in code: adds a key to it, puts another before it, or takes it away.
import type { Node, Program } from '@babel/types';
import type { Position } from '../core/origin';
import type { Path } from '../core/paths';
import { skipTrivia } from '../core/scan';
import type { PlainObject } from '../core/values';
import { readNode } from '../formats/code/literal';
import { endOf, parseCode, startOf, walk } from '../formats/code/tree';
import { positionsIn } from '../formats/places';
import { insertMember, removeMember } from './brackets';
import { Additions, outlineOfList } from './last-entry';
import type { Splice } from './splice';

export class CodeEntries {
  readonly #program: Program;
  readonly #parents = new Map<Node, Node | undefined>();

  constructor(
    filepath: string,
    readonly text: string,
  ) {
    this.#program = parseCode(filepath, text);
    walk(this.#program, (node, parent) => this.#parents.set(node, parent));
  }

  #at(type: Node['type'], { line, column }: Partial<Position>): Node | undefined {
    const positionOf = positionsIn(this.text);
    return [...this.#parents.keys()].find((node) => {
      const position = node.type === type ? positionOf(startOf(node)) : undefined;
      return position !== undefined && position.line === line && position.column === column;
    });
  }

  /** The object that starts at a place. */
  objectAt(place: Partial<Position>): Node | undefined {
    return this.#at('ObjectExpression', place);
  }

  /** The entry in which the key at a place stands, `depth` keys deep. Nothing, if a variable leads there. */
  entryAround(place: Partial<Position>, depth: number): Node | undefined {
    let member = this.#at('ObjectProperty', place);
    for (let level = depth; member?.type === 'ObjectProperty'; level--) {
      const object = this.#parents.get(member);
      if (level === 1 || !object) return object;
      member = this.#parents.get(object);
    }
    return undefined;
  }

  /** The list that has the entry, and the entry's place in it. */
  #inList(entry: Node) {
    const parent = this.#parents.get(entry);
    const isCall = parent?.type === 'CallExpression';
    if (!isCall && parent?.type !== 'ArrayExpression') return undefined;
    const items = (isCall ? parent.arguments : parent.elements).filter((it) => it !== null);
    const start = isCall
      ? this.text.indexOf('(', endOf(parent.typeParameters ?? parent.callee))
      : startOf(parent);
    const list = outlineOfList(items, start, endOf(parent));
    const item = list.children?.get(String((items as Node[]).indexOf(entry)));
    return item && { list, item };
  }

  withKey(entry: Node, path: Path, value: unknown): Iterable<Splice[]> {
    return new Additions(this.text, this.#program, path, value, {}).into(entry);
  }

  *withEntryBefore(
    entry: Node,
    path: Path,
    value: unknown,
    scope: PlainObject,
  ): Generator<Splice[]> {
    const place = this.#inList(entry);
    const additions = new Additions(this.text, this.#program, path, value, scope);
    const isTall = this.text.slice(startOf(entry), endOf(entry)).includes('\n');
    const render = (indent: string | undefined) => additions.entry(isTall ? indent : undefined);
    if (place)
      yield insertMember(this.text, place.list, place.item, render, skipTrivia, /\/\/|\/\*|\*/);
  }

  /**
   * The ways to take a key out of an entry along with what that leaves empty, the tidiest first.
   * `others` are the keys of an entry that say only which files it is for.
   */
  *withoutEmptied(entry: Node, path: Path, others: string[]): Generator<Splice[]> {
    const [, outline] = readNode(entry);
    const [key] = path.map(String);
    const holder = outline.children?.get(key ?? '');
    const stretch = this.text.slice(startOf(entry), endOf(entry));
    const isOnlyKey =
      path.length === 1 || (path.length === 2 && key === 'rules' && holder?.children?.size === 1);
    // A spread is not in the outline, and a comment would be lost.
    if (!holder || !isOnlyKey || /\.\.\.|\s\/[/*]/.test(stretch)) return;
    const place = this.#inList(entry);
    const keys = [...(outline.children?.keys() ?? [])];
    if (place && keys.every((it) => it === key || others.includes(it)))
      yield removeMember(this.text, place.list, place.item, skipTrivia);
    yield removeMember(this.text, outline, holder, skipTrivia);
  }
}
