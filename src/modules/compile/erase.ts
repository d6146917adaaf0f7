// The quick way to compile TypeScript, for syntax that means nothing at run time: it is cut out.
import type { Class, Node, Program, TSEnumDeclaration } from '@babel/types';
import { skipAll, skipTrivia } from '../../core/scan';
import type { Edits } from '../../formats/code/edits';
import { literalOf } from '../../formats/code/nodes';
import { endOf, startOf, walk } from '../../formats/code/tree';

const ANNOTATION = /^TSType(?:Annotation|ParameterDeclaration|ParameterInstantiation)$/;
const DECLARATION = /^TS(?:InterfaceDeclaration|TypeAliasDeclaration|Declare\w+|IndexSignature)$/;
const MEMBER = /^Class(?:Private)?(?:Property|Method)$/;
/** Those that may end without a semicolon. */
const OPEN_ENDED =
  /^(?:(?:Expression|Return|Throw|Break|Continue)Statement|VariableDeclaration|Class(?:Private)?Property)$/;
const CLOSING = /\s+|\/\/[^\n]*|\/\*[^]*?\*\/|[)\]]/y;

/** Whether a statement or a member of a class declares nothing but types. */
function isOnlyTypes(node: Node): boolean {
  if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration')
    if (node.declaration) return isOnlyTypes(node.declaration);
  if (node.type.endsWith('Specifier')) return false;
  const { declare, abstract, importKind, exportKind } = node as unknown as Record<string, unknown>;
  return (
    DECLARATION.test(node.type) ||
    Boolean(declare || (abstract && node.type !== 'ClassDeclaration')) ||
    importKind === 'type' ||
    exportKind === 'type'
  );
}

class Eraser {
  readonly erased = new Set<Node>();
  /** Whether the file has syntax that has to be turned into code, or is too rare to be worth a rule here. */
  needsBabel = false;
  readonly #enums = new Set<string>();

  constructor(readonly edits: Edits) {}

  /** Returns whether to look inside the node. */
  visit(node: Node, parent: Node | undefined): boolean {
    const { edits } = this;
    const { text } = edits;
    if (this.erased.has(node)) return false;
    if ('decorators' in node && node.decorators?.length) this.needsBabel = true;
    if (ANNOTATION.test(node.type)) return this.#erase(node, '', parent);
    if (isOnlyTypes(node)) return this.#erase(node, ';');

    // Once a type has gone, a line without a semicolon could run on into the next.
    const isInLoopHead = parent?.type.startsWith('For') && 'body' in parent && parent.body !== node;
    if (OPEN_ENDED.test(node.type) && text[endOf(node) - 1] !== ';' && !isInLoopHead)
      edits.insert(endOf(node), ';');

    if (MEMBER.test(node.type) && 'key' in node) this.#member(node, node.key);
    if (
      'params' in node &&
      node.params[0]?.type === 'Identifier' &&
      node.params[0].name === 'this'
    ) {
      const end = skipTrivia(text, endOf(node.params[0]));
      this.erased.add(node.params[0]);
      edits.replace(startOf(node.params[0]), text[end] === ',' ? end + 1 : end);
    }
    switch (node.type) {
      case 'Identifier':
        // A name's node takes in its `?` or `!`, and its type.
        if (node.optional || node.typeAnnotation) this.#mark(startOf(node) + node.name.length);
        break;
      case 'ClassDeclaration':
      case 'ClassExpression':
        this.#classHead(node);
        break;
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        // `1 + 2 as number * 3` is nine.
        this.needsBabel ||= parent?.type === 'BinaryExpression' && !node.extra?.parenthesized;
        this.erased.add(node.typeAnnotation);
        edits.replace(skipAll(CLOSING, text, endOf(node.expression)), endOf(node));
        break;
      case 'TSNonNullExpression':
        edits.replace(endOf(node) - 1, endOf(node));
        break;
      case 'TSEnumDeclaration':
        this.needsBabel ||= parent?.type !== 'Program' && parent?.type !== 'ExportNamedDeclaration';
        this.#enum(node);
        return false;
      case 'TSInstantiationExpression':
        break;
      case 'VariableDeclaration':
        this.needsBabel ||= node.kind.endsWith('using');
        break;
      default:
        this.needsBabel ||= /^(?:TS|JSX|ClassAccessor)/.test(node.type);
    }
    return !this.needsBabel;
  }

  #erase(node: Node, put: string, parent?: Node): false {
    this.erased.add(node);
    this.edits.replace(startOf(node), endOf(node), put);
    // No line may end before an arrow, or after `async` and `return`.
    const spansLines = node.loc?.start.line !== node.loc?.end.line;
    this.needsBabel ||= parent?.type === 'ArrowFunctionExpression' && spansLines;
    return false;
  }

  /** Cuts the `?` or `!` that may follow a name. */
  #mark(after: number): void {
    const at = skipTrivia(this.edits.text, after);
    if (/[?!]/.test(this.edits.text.charAt(at))) this.edits.replace(at, at + 1);
  }

  #member(node: Node & { computed?: boolean | null }, key: Node): void {
    const { text } = this.edits;
    const head = text.slice(startOf(node), startOf(key));
    for (const { 0: word, index } of head.matchAll(
      /\b(?:public|private|protected|readonly|override)\b/g,
    ))
      this.edits.replace(startOf(node) + index, startOf(node) + index + word.length);
    this.#mark(node.computed ? skipAll(CLOSING, text, endOf(key)) : endOf(key));
  }

  /** Most enums hold only plain numbers and texts, and so are a plain object. */
  #enum(node: TSEnumDeclaration): void {
    let last: unknown = -1;
    const pairs = node.members.flatMap(({ id, initializer }) => {
      const name = id.type === 'Identifier' ? id.name : id.value;
      last = initializer ? literalOf(initializer)?.value : typeof last === 'number' && last + 1;
      if (typeof last === 'string') return [[name, last]];
      this.needsBabel ||= !Number.isFinite(last);
      return [
        [name, last],
        [last, name],
      ];
    });
    // Two enums with one name are merged.
    this.needsBabel ||= this.#enums.has(node.id.name);
    this.#enums.add(node.id.name);
    for (const member of node.members) this.erased.add(member);
    this.edits.replace(
      startOf(node),
      endOf(node),
      `var ${node.id.name} = Object.fromEntries(${JSON.stringify(pairs)});`,
    );
  }

  #classHead(node: Class): void {
    const { text } = this.edits;
    if ('abstract' in node && node.abstract)
      this.edits.replace(startOf(node), startOf(node) + 'abstract'.length);
    const [first, last] = [node.implements?.[0], node.implements?.at(-1)];
    if (!first || !last) return;
    for (const type of node.implements ?? []) this.erased.add(type);
    this.edits.replace(text.lastIndexOf('implements', startOf(first) - 1), endOf(last));
  }
}

/** Cuts the types out, and gives the nodes that are gone. It gives nothing if that is not enough. */
export function eraseTypes(program: Program, edits: Edits): Set<Node> | undefined {
  const eraser = new Eraser(edits);
  walk(program, (node, parent) => eraser.visit(node, parent));
  return eraser.needsBabel ? undefined : eraser.erased;
}
