import type {
  Function as FunctionNode,
  MemberExpression,
  Node,
  OptionalMemberExpression,
} from '@babel/types';

/** The expression inside `as`, `satisfies`, `!` and `<T>`, which change no value. */
export function withoutTypes(node: Node): Node {
  const isTyped = /^TS(?:As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/.test(node.type);
  return isTyped && 'expression' in node ? withoutTypes(node.expression as Node) : node;
}

/** `a.b.c` for a chain of plain names. */
export function dottedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed || node.property.type !== 'Identifier')
    return undefined;
  const object = dottedName(node.object);
  return object && `${object}.${node.property.name}`;
}

/** The argument of a call that is known, by its name, to give that argument back. */
export function wrapped(node: Node): Node | undefined {
  if (node.type !== 'CallExpression' || node.arguments.length !== 1) return undefined;
  return /(?:^|\.)define(?:[A-Z]\w*)?$|^Object\.freeze$/.test(dottedName(node.callee) ?? '')
    ? node.arguments[0]
    : undefined;
}

/** The key of a member of an object, unless it is computed. */
export function keyOf(member: Node): string | undefined {
  if (member.type !== 'ObjectProperty' && member.type !== 'ObjectMethod') return undefined;
  const { key, computed } = member;
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** The key in `a.key` or `a['key']`, unless it is computed. */
export function propertyOf({
  property,
  computed,
}: MemberExpression | OptionalMemberExpression): string | undefined {
  if (!computed) return dottedName(property);
  const literal = literalOf(property);
  return literal && String(literal.value);
}

/** The text, number, boolean or `null` that `node` spells out, if it does. */
export function literalOf(node: Node): { value: unknown } | undefined {
  if (
    node.type === 'StringLiteral' ||
    node.type === 'NumericLiteral' ||
    node.type === 'BooleanLiteral'
  )
    return { value: node.value };
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0)
    return { value: node.quasis[0]?.value.cooked };
  if (
    node.type === 'UnaryExpression' &&
    node.operator === '-' &&
    node.argument.type === 'NumericLiteral'
  )
    return { value: -node.argument.value };
  return node.type === 'NullLiteral' ? { value: null } : undefined;
}

export function isFunction(node: Node | undefined): node is FunctionNode {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method)$/.test(
    node?.type ?? '',
  );
}

/** Whether a function is known, by its name, to pass on the configs that it is given. */
export function isWrapper(name: string): boolean {
  return /(?:^|\.)define(?:[A-Z]\w*)?$|\.config$/.test(name);
}
