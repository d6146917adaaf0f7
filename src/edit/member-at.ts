// Changes the key that is written at a place, in code or in data, whatever leads there.
import type { Node, ObjectExpression, ObjectProperty } from '@babel/types';
import type { Position } from '../core/origin';
import { getAt, type Path } from '../core/paths';
import { skipTrivia } from '../core/scan';
import { isArray, isPlainObject } from '../core/values';
import { readNode } from '../formats/code/literal';
import { withoutTypes } from '../formats/code/nodes';
import { endOf, parseCode, startOf, walk } from '../formats/code/tree';
import type { Outline } from '../formats/format';
import { positionsIn } from '../formats/places';
import { dataFormatOf, readerOf } from '../formats/table';
import { removeMember } from './brackets';
import { styleOf } from './code';
import { editorFor } from './editors';
import { render } from './json';
import { Revision } from './revision';
import { applySplices, type Splice } from './splice';

/** The place of a key or, with `isItem`, of an object in a list. In YAML the two may be at one position. */
export type MemberPlace = Position & { isItem?: boolean };

const idOf = ({ line, column, isItem }: MemberPlace) => `${line}:${column}${isItem ? ' item' : ''}`;

/** Each member of an object literal, by the place of its key. */
function membersIn(
  filepath: string,
  text: string,
): Map<string, [ObjectProperty, ObjectExpression]> {
  const members = new Map<string, [ObjectProperty, ObjectExpression]>();
  const positionOf = positionsIn(text);
  walk(parseCode(filepath, text), (node: Node, parent) => {
    if (node.type === 'ObjectProperty' && parent?.type === 'ObjectExpression')
      members.set(idOf(positionOf(startOf(node.key))), [node, parent]);
  });
  return members;
}

/** The splices that give the member at `place` another value or, with `undefined`, remove it. With `isFirstItem`, the value is for the first item of its list. */
export function changeMember(
  filepath: string,
  text: string,
  place: Position,
  value: unknown,
  isFirstItem = false,
): Splice[] | undefined {
  const [member, object] = membersIn(filepath, text).get(idOf(place)) ?? [];
  if (!member || !object) return undefined;
  if (value === undefined) {
    const [, parent] = readNode(object);
    const own = [...(parent.children?.values() ?? [])].find(({ at }) => at === startOf(member));
    return own && removeMember(text, parent, own, skipTrivia);
  }
  if (member.shorthand) return undefined;
  const whole = withoutTypes(member.value);
  const old = isFirstItem ? whole.type === 'ArrayExpression' && whole.elements[0] : whole;
  if (!old || old.type === 'SpreadElement') return undefined;
  const style = styleOf(text, /^\[?\s*(["'])/.exec(text.slice(startOf(old), endOf(old)))?.[1]);
  return [{ start: startOf(old), end: endOf(old), text: render(value, style, '') }];
}

function pathsIn(
  outline: Outline | undefined,
  positionOf: (offset: number) => Position,
): Map<string, Path> {
  const paths = new Map<string, Path>();
  const waiting: [Outline | undefined, Path][] = [[outline, []]];
  for (const [node, above] of waiting) {
    for (const [key, child] of node?.children ?? []) {
      const isItem = node?.kind === 'list';
      const path = [...above, isItem ? Number(key) : key];
      paths.set(idOf({ ...positionOf(child.at), isItem }), path);
      waiting.push([child, path]);
    }
  }
  return paths;
}

/** One file, from which keys can be left out. */
export interface Omitting {
  /** Whether a key, or an item, is written at this place. */
  has(place: MemberPlace): boolean;
  /** The text without those keys. It throws if they cannot go without changing something else. */
  without(places: MemberPlace[]): string;
}

/** In JSON no value refers to another, so thousands of keys can go in one step. */
function jsonWithout(document: unknown, paths: Path[]): string {
  for (const path of paths) {
    const holder = getAt(document, path.slice(0, -1));
    if (isArray(holder)) holder.splice(Number(path.at(-1)), 1);
    else if (isPlainObject(holder)) delete holder[path.at(-1) as string];
  }
  return JSON.stringify(document);
}

/** For each key and each object, the splice that leaves it out. A spread of nothing keeps the commas right. */
function blanksIn(filepath: string, text: string): Map<string, Splice> {
  const blanks = new Map<string, Splice>();
  const positionOf = positionsIn(text);
  walk(parseCode(filepath, text), (node, parent) => {
    const blank = (put: string) => ({ start: startOf(node), end: endOf(node), text: put });
    if (node.type === 'ObjectProperty' && parent?.type === 'ObjectExpression')
      blanks.set(idOf(positionOf(startOf(node.key))), blank('...{}'));
    if (node.type === 'ObjectExpression')
      blanks.set(
        idOf({ ...positionOf(startOf(node)), isItem: true }),
        blank(parent?.type === 'ArrayExpression' ? '...[]' : '{}'),
      );
  });
  return blanks;
}

export function omittingFrom(filepath: string, text: string): Omitting {
  if (readerOf(filepath, {}) === 'module') {
    const blanks = blanksIn(filepath, text);
    const blankOut = (place: MemberPlace) => blanks.get(idOf(place)) ?? [];
    const isInOther = (it: Splice, _: number, all: Splice[]) =>
      all.some(({ start, end }) => start < it.start && it.end <= end);
    return {
      has: (place) => blanks.has(idOf(place)),
      without: (places) =>
        applySplices(
          text,
          places.flatMap(blankOut).filter((...it) => !isInOther(...it)),
        ),
    };
  }
  const format = dataFormatOf(filepath, text);
  const paths = pathsIn(format?.outline(text), positionsIn(text));
  return {
    has: (place) => paths.has(idOf(place)),
    without(places) {
      // From the last, so that each item still has its index.
      const wanted = places
        .toSorted((a, b) => b.line - a.line || b.column - a.column)
        .map((place) => paths.get(idOf(place)) ?? []);
      if (format?.name === 'json') return jsonWithout(format.parse(text), wanted);
      const revision = new Revision(editorFor(filepath, text), text);
      for (const path of wanted) revision.set(path, undefined);
      return revision.text;
    },
  };
}
