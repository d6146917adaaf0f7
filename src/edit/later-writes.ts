// A CommonJS file can go on changing `module.exports` after it has set it.
import type { Node, Program } from '@babel/types';
import { getAt, type Path } from '../core/paths';
import { dottedName, propertyOf } from '../formats/code/nodes';
import { startOf, walk } from '../formats/code/tree';

/** Functions that are known to leave their argument as it is. */
const READERS = /^(?:console\.\w+|JSON\.stringify|Object\.(?:keys|freeze|seal))$/;

/** Each part of `config` that other code than `exported` may change, and the offset of that code. */
export function laterWrites(program: Program, exported: Node, config: unknown): [Path, number][] {
  const parents = new Map<Node, Node | undefined>();
  walk(program, (node, parent) => void parents.set(node, parent));

  return [...parents].flatMap(([start, first]): [Path, number][] => {
    if (dottedName(start) !== 'module' || first?.type !== 'MemberExpression') return [];
    if (first.object !== start) return [];
    const keys: string[] = [];
    let [node, user]: [Node, Node | undefined] = [start, first];
    while (user?.type === 'MemberExpression' && user.object === node) {
      const key = propertyOf(user);
      if (key === undefined) break;
      keys.push(key);
      [node, user] = [user, parents.get(user)];
    }
    if (keys[0] !== 'exports' || (user?.type === 'AssignmentExpression' && user.right === exported))
      return [];

    const path = keys.slice(1);
    if (user?.type === 'CallExpression') {
      if (user.callee === node) return [[path.slice(0, -1), startOf(start)]];
      if (READERS.test(dottedName(user.callee) ?? '')) return [];
    }
    const isWritten =
      (user?.type === 'AssignmentExpression' && user.left === node) ||
      (user?.type === 'UnaryExpression' && user.operator === 'delete') ||
      /^(?:UpdateExpression|ArrayPattern|ObjectProperty)$/.test(user?.type ?? '');
    // An object that is handed on can be changed anywhere.
    const isHandedOn = typeof getAt(config, path) === 'object';
    return isWritten || isHandedOn ? [[path, startOf(start)]] : [];
  });
}
