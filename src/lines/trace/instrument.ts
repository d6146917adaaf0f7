// Adds calls of the recorder to a file. Each gives back its argument, and every line stays where it is.
import type {
  ArrayExpression,
  AssignmentExpression,
  CallExpression,
  Node,
  ObjectExpression,
  VariableDeclaration,
} from '@babel/types';
import { Edits } from '../../formats/code/edits';
import { dottedName, keyOf, literalOf, propertyOf } from '../../formats/code/nodes';
import { childrenOf, endOf, parseCode, startOf } from '../../formats/code/tree';
import {
  RECORDER,
  sites,
  type Member,
  type OperandSite,
  type Site,
  type Spot,
  type TracedFile,
} from './sites';

/** A function's source may be sent to a worker, where `Object` gives the argument back instead. */
const CALL = `((typeof ${RECORDER}=="function"?${RECORDER}:Object)(`;

const EXPORTS = /^(?:module\.)?exports$/;
const LISTS_KEYS =
  /(?:^|\.|_)(?:keys|entries|ownKeys|getOwnPropertyNames|getOwnPropNames|nativeKeys)$/;

class Instrumenter {
  readonly edits: Edits;
  #statementStart = -1;
  #names = 0;

  constructor(readonly file: TracedFile) {
    this.edits = new Edits(file.text);
  }

  visit(node: Node, parent?: Node): void {
    if (
      node.type === 'ExpressionStatement' &&
      /^(?:Program|SwitchCase|\w*Block\w*)$/.test(parent?.type ?? '')
    )
      this.#statementStart = startOf(node);
    switch (node.type) {
      case 'ObjectExpression':
        return node.properties.length > 0 ? this.#literal(node, node) : undefined;
      case 'ArrayExpression':
        if (
          !node.elements.some((it) => it?.type === 'StringLiteral' || it?.type === 'SpreadElement')
        )
          break;
        return this.#literal(node, node);
      case 'AssignmentExpression':
        return this.#assignment(node);
      case 'CallExpression':
        return this.#call(node);
      case 'ForInStatement':
        this.#boxed(node.right, { kind: 'listing', spot: this.#spot(node) });
        return this.visit(node.body, node);
      case 'VariableDeclaration':
        if (/^(?:For|Export)/.test(parent?.type ?? '')) break;
        return this.#declaration(node);
    }
    this.#inside(node);
  }

  #inside(node: Node): void {
    for (const child of childrenOf(node)) this.visit(child, node);
  }

  #spot({ loc }: Node, more?: Partial<Spot>): Spot {
    return {
      file: this.file,
      line: loc?.start.line ?? 1,
      column: (loc?.start.column ?? 0) + 1,
      ...more,
    };
  }

  /** Passes an object through the recorder. `inside` visits what it holds. */
  #wrap(node: Node, site: Site, inside: () => void, [open, close] = ['', '']): void {
    // A line that starts with a parenthesis would go on with the one before.
    const guard = startOf(node) === this.#statementStart ? ';' : '';
    if (guard) this.#statementStart = -1;
    this.edits.insert(startOf(node), `${guard}${CALL}${open}(`);
    inside();
    this.edits.insert(endOf(node), `)${close},${sites.push(site) - 1})${close && '[0]'})`);
  }

  /** The same for any value. It goes in a list, which `Object` would leave as it is. */
  #boxed(node: Node, site: Site): void {
    this.#wrap(node, site, () => this.visit(node), ['[', ']']);
  }

  #operand(node: Node): OperandSite {
    const site: OperandSite = { kind: 'operand', values: [] };
    this.#boxed(node, site);
    return site;
  }

  #member(node: Node | null): Member[] {
    if (!node) return [];
    if (node.type === 'SpreadElement') return [{ site: this.#operand(node.argument) }];
    if (node.type === 'StringLiteral') return [{ key: node.value, spot: this.#spot(node) }];
    if (node.type !== 'ObjectProperty' && node.type !== 'ObjectMethod')
      return (this.visit(node), []);
    const key = keyOf(node);
    const literal = node.type === 'ObjectProperty' ? literalOf(node.value) : undefined;
    const member: Member =
      key === undefined
        ? { site: this.#operand(node.key), spot: this.#spot(node, { computed: true }) }
        : { key, spot: this.#spot(node.key, { literal }) };
    for (const child of childrenOf(node)) if (child !== node.key) this.visit(child, node);
    return [member];
  }

  /** `around` is the literal itself, or an assignment that has it for its value. */
  #literal(node: ObjectExpression | ArrayExpression, around: Node): void {
    const members: Member[] = [];
    const all = node.type === 'ObjectExpression' ? node.properties : node.elements;
    this.#wrap(around, { kind: 'literal', spot: this.#spot(node), members }, () => {
      for (const it of all) {
        // Node reads `module.exports = { ...require('a') }` by its spelling too.
        const isPassedOn =
          around !== node &&
          it?.type === 'SpreadElement' &&
          it.argument.type === 'CallExpression' &&
          dottedName(it.argument.callee) === 'require';
        if (!isPassedOn) members.push(...this.#member(it));
        else members.push({ site: { kind: 'operand', values: [] } });
      }
    });
  }

  /** Node finds the named exports of CommonJS by their spelling, so those are wrapped from outside. */
  #assignment(node: AssignmentExpression): void {
    const { left, right } = node;
    if (left.type !== 'MemberExpression' || left.property.type === 'PrivateName')
      return this.#inside(node);
    if (dottedName(left) === 'module.exports')
      return right.type === 'ObjectExpression' && node.operator === '='
        ? this.#literal(right, node)
        : this.#inside(node);

    const [owner = '', key] = [dottedName(left.object), propertyOf(left)];
    const spot = this.#spot(left.property, key === undefined ? { computed: true } : {});
    if (EXPORTS.test(owner) && key !== undefined)
      return this.#wrap(node, { kind: 'export', spot, key }, () => this.#inside(node), [
        '[',
        `,${owner}]`,
      ]);
    if (
      EXPORTS.test(owner) ||
      /^(?:This|Super)/.test(left.object.type) ||
      owner.endsWith('.prototype')
    )
      return this.#inside(node);
    this.#wrap(left.object, { kind: 'assignment', spot, key }, () => this.visit(left.object));
    this.visit(left.property);
    this.visit(right);
  }

  #call(node: CallExpression): void {
    const name = dottedName(node.callee) ?? '';
    const [first, second] = node.arguments;
    const last = node.arguments.at(-1);
    if (!first || !last || isReExport(node)) return first ? undefined : this.#inside(node);
    if (name === 'Object.defineProperty' && EXPORTS.test(dottedName(first) ?? ''))
      return childrenOf(last).forEach((member) => this.#inside(member));

    const cloned =
      name === 'structuredClone' ? first : name === 'JSON.parse' ? stringified(first) : undefined;
    const spot = () => this.#spot(node, { computed: true });
    if (cloned && cloned.type !== 'SpreadElement') {
      const site = { kind: 'clone' as const, source: undefined as unknown as OperandSite };
      return this.#wrap(node, site, () => (site.source = this.#operand(cloned)), ['[', ']']);
    }
    if (name === 'Object.fromEntries')
      return this.#wrap(node, { kind: 'built', spot: spot() }, () => this.#inside(node), [
        '[',
        ']',
      ]);
    if (LISTS_KEYS.test(name) && !second && first.type !== 'SpreadElement')
      return this.#boxed(first, { kind: 'listing', spot: spot() });

    const isDefining = /(?:defineProperty|defProp)$/.test(name) && node.arguments.length === 3;
    if (!isDefining && !/^(?:Object\.assign|__assign|_extends)$/.test(name))
      return this.#inside(node);
    // All arguments go through the recorder as one list.
    const number = sites.push({ kind: isDefining ? 'define' : 'assign', spot: spot() }) - 1;
    const opening = this.file.text.indexOf('(', endOf(node.typeParameters ?? node.callee)) + 1;
    this.edits.insert(opening, `...${CALL}[`);
    for (const argument of node.arguments) this.visit(argument);
    this.edits.insert(endOf(node) - 1, `],${number}))`);
  }

  /** `const { a, ...rest } = all` copies keys too. */
  #declaration(node: VariableDeclaration): void {
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      const rest = id.type === 'ObjectPattern' && id.properties.at(-1);
      if (!init || !rest || rest.type !== 'RestElement' || rest.argument.type !== 'Identifier') {
        this.#inside(declarator);
        continue;
      }
      this.#boxed(init, { kind: 'listing', spot: this.#spot(init) });
      const number = sites.push({ kind: 'built', spot: this.#spot(rest, { computed: true }) }) - 1;
      this.edits.insert(
        endOf(declarator),
        `,${RECORDER}${++this.#names}=${CALL}[${rest.argument.name}],${number}))`,
      );
    }
  }
}

/** The `x` of `JSON.stringify(x)`. */
function stringified(node: Node): Node | undefined {
  return node.type === 'CallExpression' && dottedName(node.callee) === 'JSON.stringify'
    ? node.arguments[0]
    : undefined;
}

/** Babel's `Object.keys(_a).forEach(function (key) { … exports … })`, which Node knows by its spelling. */
function isReExport({ callee, arguments: [callback] }: CallExpression): boolean {
  if (
    callee.type !== 'MemberExpression' ||
    callee.object.type !== 'CallExpression' ||
    callback?.type !== 'FunctionExpression'
  )
    return false;
  const [test] = callback.body.body;
  return (
    dottedName(callee.object.callee) === 'Object.keys' &&
    test?.type === 'IfStatement' &&
    /"(?:default|__esModule)"/.test(JSON.stringify(test.test))
  );
}

export function instrument(filepath: string, text: string): string {
  const owner = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(filepath)?.[0] ?? '';
  const instrumenter = new Instrumenter({ filepath, text, owner });
  instrumenter.visit(parseCode(filepath, text));
  return instrumenter.edits.apply();
}
