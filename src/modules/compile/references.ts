// Finds where a module reads its top-level names, as opposed to inner variables that are spelt the same.
import type { Identifier, Node, Program } from '@babel/types';
import { isFunction, withoutTypes } from '../../formats/code/nodes';
import { childrenOf, walk } from '../../formats/code/tree';

export interface Reference {
  node: Identifier;
  /** The node that uses its value, and the child of it that holds the name, with any types around that. */
  parent: Node;
  held: Node;
}

/** The names that a declaration, or a pattern in one, binds. */
export function bindingsOf(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => bindingsOf(id));
    case 'TSEnumDeclaration':
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return bindingsOf(node.id);
    case 'ExportDefaultDeclaration':
    case 'ExportNamedDeclaration':
      return bindingsOf(node.declaration);
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local.name);
    case 'ObjectPattern':
      return node.properties.flatMap((it) => bindingsOf(it.type === 'RestElement' ? it : it.value));
    case 'ArrayPattern':
      return node.elements.flatMap(bindingsOf);
    case 'AssignmentPattern':
      return bindingsOf(node.left);
    case 'RestElement':
      return bindingsOf(node.argument);
    default:
      return [];
  }
}

/** The names that `var` declares anywhere in a function's body. */
export function varsIn(body: Node): string[] {
  const names: string[] = [];
  walk(body, (node) => {
    if (node.type === 'VariableDeclaration' && node.kind === 'var' && !node.declare)
      names.push(...bindingsOf(node));
    return node === body || !(isFunction(node) || /Expression$|^Class/.test(node.type));
  });
  return names;
}

/** The names that `node` declares for the code inside it. */
function declaredBy(node: Node, parent: Node): string[] {
  if (isFunction(node)) {
    const own = node.type === 'FunctionExpression' ? bindingsOf(node.id) : [];
    return [...own, ...node.params.flatMap(bindingsOf)];
  }
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock': {
      const isBody = node.type === 'StaticBlock' || isFunction(parent);
      return [...node.body.flatMap(bindingsOf), ...(isBody ? varsIn(node) : [])];
    }
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(bindingsOf));
    case 'ForStatement':
      return node.init?.type === 'VariableDeclaration' ? bindingsOf(node.init) : [];
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left.type === 'VariableDeclaration' ? bindingsOf(node.left) : [];
    case 'CatchClause':
      return bindingsOf(node.param);
    case 'ClassExpression':
      return bindingsOf(node.id);
    default:
      return [];
  }
}

/** Whether a name stands for a variable, and not for a key or a label. */
function isVariable(node: Identifier, parent: Node): boolean {
  const { key, property, label, computed } = parent as unknown as Record<string, unknown>;
  if (key === node || property === node) return Boolean(computed);
  return label !== node && !/^(?:MetaProperty|PrivateName)$/.test(parent.type);
}

/** Each place where one of `names` is read. The nodes in `skipped` are passed over. */
export function referencesTo(
  names: Set<string>,
  program: Program,
  skipped: Set<Node>,
): Reference[] {
  const references: Reference[] = [];
  const waiting: { node: Node; parent: Node; open: typeof names }[] = program.body.map((node) => ({
    node,
    parent: program,
    open: names,
  }));
  for (let next; (next = waiting.pop());) {
    const { node: held, parent, open } = next;
    const node = withoutTypes(held);
    if (skipped.has(node)) continue;
    if (node.type === 'Identifier' && open.has(node.name) && isVariable(node, parent))
      references.push({ node, parent, held });

    const hidden = declaredBy(node, parent).filter((name) => open.has(name));
    const inner =
      hidden.length > 0 ? new Set([...open].filter((name) => !hidden.includes(name))) : open;
    // These two stand outside the scope that their node opens.
    const { key, discriminant } = node as unknown as Record<string, unknown>;
    for (const child of childrenOf(node))
      waiting.push({
        node: child,
        parent: node,
        open: child === key || child === discriminant ? open : inner,
      });
  }
  return references;
}
