// Rewrites each use of an imported name as a call of its function in `__imports`, which keeps it live.
import type { Node } from '@babel/types';
import type { Edits } from '../../formats/code/edits';
import { keyOf, propertyOf } from '../../formats/code/nodes';
import { startOf } from '../../formats/code/tree';
import type { Reference } from './references';

const isCalled = ({ parent, held }: Reference) =>
  ('callee' in parent && parent.callee === held) || ('tag' in parent && parent.tag === held);

/**
 * The members that a use asks a value for; none for a use of the whole, such as a call or a spread.
 * It gives `undefined` for a use that only passes the value on.
 */
function membersAskedBy(reference: Reference): (string | null)[] | undefined {
  const { parent, held } = reference;
  const keysOf = (pattern: Node) =>
    pattern.type === 'ObjectPattern'
      ? pattern.properties.flatMap((it) => (it.type === 'RestElement' ? [] : (keyOf(it) ?? null)))
      : pattern.type === 'ArrayPattern'
        ? []
        : undefined;
  switch (parent.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return parent.object === held ? [propertyOf(parent) ?? null] : undefined;
    case 'VariableDeclarator':
      return keysOf(parent.id);
    case 'AssignmentExpression':
      return keysOf(parent.left);
    case 'SpreadElement':
    case 'ForOfStatement':
    case 'ClassDeclaration':
    case 'ClassExpression':
      return [];
    default:
      return isCalled(reference) ? [] : undefined;
  }
}

export interface Use {
  /** It may be all the exports of a transpiled module, where the author means its `default`. */
  mayBeTranspiled: boolean;
  /** It is a constant, and stays as it is written. */
  isConstant: boolean;
  startsStatement: boolean;
}

export function rewriteUse(edits: Edits, reference: Reference, use: Use): void {
  const { node, parent } = reference;
  if (use.isConstant) return;
  const members = use.mayBeTranspiled ? membersAskedBy(reference) : undefined;
  const read = `__imports.${node.name}()`;
  // Without the parentheses, `new` would take this call for its own.
  let code = members
    ? `(__unwrap(${[read, ...members.map((it) => JSON.stringify(it))].join()}))`
    : `(${read})`;
  if (parent.type === 'ObjectProperty' && parent.shorthand) code = `${node.name}: ${code}`;
  if (use.startsStatement && code.startsWith('(')) code = `;${code}`;
  edits.replace(startOf(node), startOf(node) + node.name.length, code);
}
