// The object or list literal of a JavaScript or TypeScript config, read as if it were data.
import type { Node, Program } from '@babel/types';
import { setOwn, type PlainObject } from '../../core/values';
import type { Outline } from '../format';
import { dottedName, keyOf, literalOf, withoutTypes, wrapped } from './nodes';
import { parseCode, walk } from './tree';

/** Stands for a value that only running the file could tell. */
export const COMPUTED = Symbol('computed');

/** The start of the key that a spread, or a member with a computed key, has in an outline. */
export const UNNAMED = '\0';

export function exportedBy({ body }: Program): Node | undefined {
  const found = body.flatMap((node): Node[] => {
    if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
    if (node.type === 'TSExportAssignment') return [node.expression];
    const inner = node.type === 'ExpressionStatement' ? node.expression : undefined;
    const name = inner?.type === 'AssignmentExpression' && dottedName(inner.left);
    return name && /^module\.exports(?:\.|$)/.test(name)
      ? [name === 'module.exports' ? inner.right : inner]
      : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

/** What a name was declared as, if it is used only once, so that nothing else can change it. */
export function declaredAs(name: string, program: Program): Node | undefined {
  let [uses, value]: [number, Node | null | undefined] = [0, undefined];
  walk(program, (node, parent) => {
    const isKey =
      parent &&
      (('key' in parent && parent.key === node) ||
        ('property' in parent && parent.property === node));
    if (node.type === 'Identifier' && node.name === name && !isKey) uses++;
    if (node.type === 'VariableDeclarator' && dottedName(node.id) === name) value = node.init;
  });
  return (uses === 2 && value) || undefined;
}

function objectBehind(given: Node | null | undefined, program: Program): Node | undefined {
  if (!given) return undefined;
  const node = withoutTypes(given);
  if (node.type === 'ObjectExpression' || node.type === 'ArrayExpression') return node;
  if (node.type === 'Identifier') return objectBehind(declaredAs(node.name, program), program);
  if (node.type === 'ReturnStatement') return objectBehind(node.argument, program);
  if (/Function/.test(node.type) && 'body' in node) return objectBehind(node.body as Node, program);
  if (node.type !== 'BlockStatement') return objectBehind(wrapped(node), program);
  const returns: Node[] = [];
  walk(node, (inner) => inner.type === 'ReturnStatement' && returns.push(inner));
  const last = node.body.at(-1);
  const isOnlyReturn =
    last && returns.every((it) => (it.start as number) >= (last.start as number));
  return isOnlyReturn && last.type === 'ReturnStatement' ? objectBehind(last, program) : undefined;
}

/** `whole` is the member or the item that holds `given`, with its types and parentheses. */
function read(given: Node, whole: Node): [value: unknown, outline: Outline] {
  const node = withoutTypes(given);
  const outline: Outline = {
    at: whole.start as number,
    start: node.start as number,
    end: node.end as number,
    after: whole.end as number,
  };
  const children = new Map<string, Outline>();

  if (
    node.type === 'ArrayExpression' &&
    node.elements.every((item) => item && item.type !== 'SpreadElement')
  ) {
    const items = (node.elements as Node[]).map((item) => read(item, item));
    items.forEach(([, item], index) => children.set(String(index), item));
    return [items.map(([value]) => value), { ...outline, kind: 'list', children }];
  }
  if (node.type !== 'ObjectExpression')
    return [(literalOf(node) ?? { value: COMPUTED }).value, outline];

  const object: PlainObject = {};
  node.properties.forEach((member, index) => {
    const key = keyOf(member);
    const [value, inner] = read(member.type === 'ObjectProperty' ? member.value : member, member);
    // A spread may set any key that comes before it.
    if (key === undefined)
      for (const earlier of Object.keys(object)) setOwn(object, earlier, COMPUTED);
    setOwn(object, key ?? UNNAMED, key === undefined ? COMPUTED : value);
    children.set(key ?? `${UNNAMED}${index}`, inner);
  });
  return [object, { ...outline, kind: 'object', children }];
}

/** A literal anywhere in a file, read as data. */
export const readNode = (node: Node) => read(node, node);

/** Gives nothing where the file exports no such literal. */
export function readLiteral(filepath: string, text: string) {
  const program = parseCode(filepath, text);
  const exported = exportedBy(program);
  const literal = objectBehind(exported, program);
  if (!exported || !literal) return undefined;
  const [value, outline] = read(literal, literal);
  return value === COMPUTED ? undefined : { value, outline, program, exported };
}
