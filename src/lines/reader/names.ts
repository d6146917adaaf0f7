// Where each name of a file is declared, and which statements change what it holds.
import type { CallExpression, Node, Program } from '@babel/types';
import { dottedName, isFunction, propertyOf, withoutTypes } from '../../formats/code/nodes';
import { walk } from '../../formats/code/tree';

export interface Binding {
  /** The block, function or program that it belongs to. */
  scope: Node;
  /** A declarator, a function, an import's specifier, a parameter, or something that we do not follow. */
  declaration?: Node;
  /** In the order of the source. */
  writes: Write[];
}

export interface Write {
  /** An assignment, a `delete`, or a call that may change the target. */
  node: Node;
  target: Node;
  /** The keys from the name to the target. A computed one is `undefined`. */
  path: (string | undefined)[];
  /** Whether it runs, once, whenever its scope does. */
  isCertain: boolean;
}

const BLOCK =
  /^(?:Program|BlockStatement|For(?:In|Of)?Statement|SwitchStatement|CatchClause|TSModuleBlock)$/;
const ALWAYS_RUNS =
  /^(?:ExpressionStatement|AssignmentExpression|SequenceExpression|Variable|Export)/;
const CHANGES_ITSELF = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;
const CHANGES_NOTHING = /^(?:console\.|assert\b|Object\.(?:freeze|seal)$)/;

/** The names that a pattern declares. */
export function namesIn(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'ObjectProperty':
      return namesIn(pattern.value);
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn);
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    default:
      return [];
  }
}

export class Names {
  /** `module.exports`, as if it were a variable. */
  readonly exports: Binding;
  readonly #parents = new Map<Node, Node | undefined>();
  readonly #scopes = new Map<Node, Map<string, Binding>>();

  constructor(program: Program) {
    this.exports = { scope: program, writes: [] };
    walk(program, (node, parent) => this.#parents.set(node, parent));
    const nodes = [...this.#parents.keys()].sort((a, b) => (a.end as number) - (b.end as number));
    for (const node of nodes) this.#noteDeclarations(node);
    for (const node of nodes)
      for (const target of this.#targetsOf(node)) this.#noteWrite(node, target);
  }

  parentOf(node: Node): Node | undefined {
    return this.#parents.get(node);
  }

  /** `node`, or the nearest node around it, that passes `test`. */
  around(node: Node | undefined, test: (node: Node) => boolean): Node | undefined {
    let at = node;
    while (at && !test(at)) at = this.parentOf(at);
    return at;
  }

  /** What `name` stands for where `node` is. */
  named(name: string, node: Node): Binding | undefined {
    const scope = this.around(node, (it) => this.#scopes.get(it)?.has(name) ?? false);
    return scope && this.#scopes.get(scope)?.get(name);
  }

  /** What `node` stands for, if it is a name that the file declares, or `module.exports`. */
  bindingOf(node: Node): Binding | undefined {
    const name = dottedName(node);
    if (name === 'module.exports') return this.named('module', node) ? undefined : this.exports;
    if (node.type !== 'Identifier') return undefined;
    return this.named(node.name, node) ?? (name === 'exports' ? this.exports : undefined);
  }

  #declare(pattern: Node | null | undefined, scope: Node | undefined, declaration: Node): void {
    if (!pattern || !scope) return;
    const bindings = this.#scopes.get(scope) ?? new Map<string, Binding>();
    this.#scopes.set(scope, bindings);
    // A name that is declared twice is not followed.
    for (const name of namesIn(pattern))
      bindings.set(name, {
        scope,
        declaration: bindings.has(name) ? scope : declaration,
        writes: [],
      });
  }

  #noteDeclarations(node: Node): void {
    const parent = this.parentOf(node);
    const block = () => this.around(parent, (it) => BLOCK.test(it.type));
    if (isFunction(node)) for (const param of node.params) this.#declare(param, node, param);
    if (node.type === 'VariableDeclarator') {
      const isBody = (it: Node) => it.type === 'Program' || isFunction(this.parentOf(it));
      const isVar = parent?.type === 'VariableDeclaration' && parent.kind === 'var';
      this.#declare(node.id, isVar ? this.around(node, isBody) : block(), node);
    } else if (
      /^(?:Function|Class|TSEnum|TSImportEquals)Declaration$/.test(node.type) &&
      'id' in node
    )
      this.#declare(node.id, block(), node);
    else if (/^Import\w*Specifier$/.test(node.type) && 'local' in node)
      this.#declare(node.local, block(), node);
    else if (node.type === 'CatchClause') this.#declare(node.param, node, node);
  }

  /** The expressions that `node` may change. */
  #targetsOf(node: Node): Node[] {
    if (node.type === 'AssignmentExpression') return [node.left];
    if (node.type === 'UpdateExpression') return [node.argument];
    if (node.type === 'UnaryExpression') return node.operator === 'delete' ? [node.argument] : [];
    return node.type === 'CallExpression' ? this.#changedBy(node) : [];
  }

  #changedBy(call: CallExpression): Node[] {
    const { callee, arguments: args } = call;
    const name = dottedName(callee) ?? '';
    if (/^Object\.(?:assign|defineProperty)$/.test(name)) return args.slice(0, 1);
    if (callee.type === 'MemberExpression' && CHANGES_ITSELF.test(propertyOf(callee) ?? ''))
      return [callee.object];
    // A call whose result nobody takes is there for what it changes.
    const user = this.around(this.parentOf(call), (it) => it.type !== 'AwaitExpression');
    return user?.type === 'ExpressionStatement' && !CHANGES_NOTHING.test(name) ? args : [];
  }

  #noteWrite(node: Node, target: Node): void {
    const path: Write['path'] = [];
    let root = withoutTypes(target);
    let binding: Binding | undefined;
    while (!(binding = this.bindingOf(root)) && root.type === 'MemberExpression') {
      path.unshift(propertyOf(root));
      root = withoutTypes(root.object);
    }
    if (!binding) return;
    // `exports` is only another name for what `module.exports` was at first.
    const isAlias = binding === this.exports && root.type === 'Identifier';
    if (isAlias && path.length === 0 && node.type === 'AssignmentExpression') return;
    const isStale =
      isAlias &&
      binding.writes.some((it) => it.path.length === 0 && it.node.type === 'AssignmentExpression');
    const holder = this.around(this.parentOf(node), (it) => !ALWAYS_RUNS.test(it.type));
    const isInScope =
      holder === binding.scope ||
      (holder && this.parentOf(holder) === binding.scope && isFunction(binding.scope));
    binding.writes.push({ node, target, path, isCertain: Boolean(isInScope) && !isStale });
  }
}
