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
import { dottedName, isFunction, keyOf, literalOf, propertyOf } from '../../formats/code/nodes';
import { childrenOf, endOf, parseCode, startOf } from '../../formats/code/tree';
import {
  CLOSING,
  OPENING,
  PLAIN,
  RECORDER,
  type Input,
  type Mark,
  type Member,
  type Site,
} from './sites';

const CALL = `(${RECORDER}(`;

/**
 * A compiler may drop the comments by which tracing is taken out of a function's source. If that source
 * is then sent to a worker, `Object` gives the argument back in place of the recorder.
 */
const GUARDED_CALL = `((typeof ${RECORDER}=="function"?${RECORDER}:Object)(`;

const EXPORTS = /^(?:module\.)?exports$/;
const LISTS_KEYS =
  /(?:^|\.|_)(?:keys|entries|ownKeys|getOwnPropertyNames|getOwnPropNames|nativeKeys)$/;

// With the names that Babel, SWC, esbuild and TypeScript have for their helpers.
const DEFINES_KEY = /(?:define_?property|defProp)$/i;
const ASSIGNS_KEYS = /^(?:Object\.assign|__assign|_extends|Object\.defineProperties|__defProps)$/;
const GIVES_DESCRIPTORS = /^(?:Object\.getOwnPropertyDescriptors|__getOwnPropDescs)$/;

const isImport = (node: Node) =>
  node.type === 'CallExpression' &&
  (node.callee.type === 'Import' || dottedName(node.callee) === 'require');

class Instrumenter {
  readonly edits: Edits;
  readonly sites: Site<Mark>[] = [];
  #statementStart = -1;
  #names = 0;
  readonly #opening: string;

  /** In the project's own files, lists and calls are noted too: that is where a preset is put to use. */
  constructor(
    readonly text: string,
    readonly id: string,
    readonly isOwn: boolean,
  ) {
    this.edits = new Edits(text);
    this.#opening = isOwn ? GUARDED_CALL : CALL;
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
          !this.isOwn &&
          !node.elements.some((it) => it?.type === 'StringLiteral' || it?.type === 'SpreadElement')
        )
          break;
        return this.#literal(node, node);
      case 'AssignmentExpression':
        return this.#assignment(node);
      case 'CallExpression':
        return this.#call(node);
      case 'AwaitExpression':
        if (!this.isOwn) break;
        return this.#madeOf(node, 'await', node.argument);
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

  #spot({ loc }: Node, more?: Partial<Mark>): Mark {
    return { line: loc?.start.line ?? 1, column: (loc?.start.column ?? 0) + 1, ...more };
  }

  #insert(at: number, code: string): void {
    this.edits.insert(at, OPENING + code + CLOSING);
  }

  /** The arguments by which the recorder finds a site. */
  #addressOf(site: Site<Mark>): string {
    return `"${this.id}",${this.sites.push(site) - 1}`;
  }

  /** Passes an object through the recorder. `inside` visits what it holds. */
  #wrap(node: Node, site: Site<Mark>, inside: () => void, [open, close] = ['', '']): void {
    // A line that starts with a parenthesis would go on with the one before.
    const guard = startOf(node) === this.#statementStart ? ';' : '';
    if (guard) this.#statementStart = -1;
    this.#insert(startOf(node), `${guard}${this.#opening}${open}(`);
    inside();
    this.#insert(endOf(node), `)${close},${this.#addressOf(site)})${close && '[0]'})`);
  }

  /** The same for any value. It goes in a list, which `Object` would leave as it is. */
  #boxed(node: Node, site: Site<Mark>, inside = () => this.visit(node)): void {
    this.#wrap(node, site, inside, ['[', ']']);
  }

  /** Gives the number of the site that notes the value of `node`. */
  #operand(node: Node): number {
    this.#boxed(node, { kind: 'operand', values: [] });
    return this.sites.length - 1;
  }

  #member(node: Node | null): Member<Mark>[] {
    if (!node) return [];
    if (node.type === 'SpreadElement')
      return [{ operand: this.#operand(node.argument), spot: this.#spot(node), isSpread: true }];
    if (node.type === 'StringLiteral') return [{ key: node.value, spot: this.#spot(node) }];
    if (node.type !== 'ObjectProperty' && node.type !== 'ObjectMethod') {
      this.visit(node);
      return [];
    }
    const key = keyOf(node);
    const literal = node.type === 'ObjectProperty' ? literalOf(node.value) : undefined;
    const member: Member<Mark> =
      key === undefined
        ? { operand: this.#operand(node.key), spot: this.#spot(node, { computed: true }) }
        : { key, spot: this.#spot(node.key, { literal }) };
    for (const child of childrenOf(node)) if (child !== node.key) this.visit(child, node);
    return [member];
  }

  /** `around` is the literal itself, or an assignment that has it for its value. */
  #literal(node: ObjectExpression | ArrayExpression, around: Node): void {
    const members: Member<Mark>[] = [];
    const all = node.type === 'ObjectExpression' ? node.properties : node.elements;
    const itemOf = (it: Node | null): Input<Mark> => ({
      spot: this.#spot(it ?? node),
      ...(it?.type === 'SpreadElement' && { isSpread: true }),
    });
    const items =
      this.isOwn && node.type === 'ArrayExpression' ? node.elements.map(itemOf) : undefined;
    this.#wrap(around, { kind: 'literal', spot: this.#spot(node), members, items }, () => {
      for (const it of all) {
        // Node reads `module.exports = { ...require('a') }` by its spelling too, so that value is not noted.
        const isPassedOn = around !== node && it?.type === 'SpreadElement' && isImport(it.argument);
        if (!isPassedOn) members.push(...this.#member(it));
        else
          members.push({
            operand: this.sites.push({ kind: 'operand', values: [] }) - 1,
            spot: this.#spot(it),
            isSpread: true,
          });
      }
    });
  }

  /** What is made of one operand, such as its copy. */
  #madeOf(node: Node, kind: 'clone' | 'descriptors' | 'await', source: Node): void {
    const site = { kind, source: 0 };
    this.#boxed(node, site, () => (site.source = this.#operand(source)));
  }

  /** A call in one of the project's files, with all that goes into it. */
  #ownCall(node: CallExpression): void {
    const { callee } = node;
    if (isImport(node) || callee.type === 'Super') return this.#inside(node);
    const receiver = callee.type === 'MemberExpression' ? callee.object : undefined;
    const method = callee.type === 'MemberExpression' ? propertyOf(callee) : undefined;
    const inputs: Input<Mark>[] = [];
    // A name is read again afterwards, since wrapping it would garble "a.b is not a function".
    const close = receiver?.type === 'Identifier' ? `,${receiver.name}]` : ']';
    const inside = () => {
      if (
        callee.type === 'MemberExpression' &&
        /^(?:Call|Array)Expression$/.test(callee.object.type)
      ) {
        inputs.push({ spot: this.#spot(callee.object), operand: this.#operand(callee.object) });
        this.visit(callee.property);
      } else this.visit(callee, node);
      for (const argument of node.arguments) {
        const value = argument.type === 'SpreadElement' ? argument.argument : argument;
        if (isFunction(value) || literalOf(value)) this.visit(value, node);
        else inputs.push({ spot: this.#spot(argument), operand: this.#operand(value) });
      }
    };
    this.#wrap(node, { kind: 'call', spot: this.#spot(node), inputs, method }, inside, [
      '[',
      close,
    ]);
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
    const other = () => (this.isOwn ? this.#ownCall(node) : this.#inside(node));
    if (!first || !last) return other();
    if (isReExport(node)) return;
    if (name === 'Object.defineProperty' && EXPORTS.test(dottedName(first) ?? ''))
      return childrenOf(last).forEach((member) => this.#inside(member));

    const isAlone = !second && first.type !== 'SpreadElement';
    const cloned =
      name === 'structuredClone' ? first : name === 'JSON.parse' ? stringified(first) : undefined;
    const spot = this.#spot(node, { computed: true });
    if (cloned && cloned.type !== 'SpreadElement') return this.#madeOf(node, 'clone', cloned);
    if (GIVES_DESCRIPTORS.test(name) && isAlone) return this.#madeOf(node, 'descriptors', first);
    if (name === 'Object.fromEntries')
      return this.#boxed(node, { kind: 'built', spot }, () => this.#inside(node));
    if (LISTS_KEYS.test(name) && isAlone) return this.#boxed(first, { kind: 'listing', spot });

    const isDefining = DEFINES_KEY.test(name) && node.arguments.length === 3;
    if (!isDefining && !ASSIGNS_KEYS.test(name)) return other();
    // All arguments go through the recorder as one list.
    const address = this.#addressOf({ kind: isDefining ? 'define' : 'assign', spot });
    this.#insert(
      this.text.indexOf('(', endOf(node.typeParameters ?? node.callee)) + 1,
      `...${this.#opening}[`,
    );
    for (const argument of node.arguments) this.visit(argument);
    this.#insert(endOf(node) - 1, `],${address}))`);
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
      const address = this.#addressOf({
        kind: 'built',
        spot: this.#spot(rest, { computed: true }),
      });
      this.#insert(
        endOf(declarator),
        `,${RECORDER}${++this.#names}=${this.#opening}[${rest.argument.name}],${address}))`,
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

const isPlain = (site: Site<Mark>) =>
  site.kind === 'literal' && !site.items && site.members.every((it) => 'key' in it);

export interface Instrumented {
  code: string;
  /** Each as JSON. */
  sites: string[];
}

/** Tells this code from any other version of it, whose work must not be taken from the cache. */
export const FINGERPRINT = [
  Instrumenter,
  CALL,
  OPENING,
  LISTS_KEYS,
  DEFINES_KEY,
  ASSIGNS_KEYS,
].join();

export function instrument(
  filepath: string,
  text: string,
  id: string,
  isOwn: boolean,
): Instrumented {
  const instrumenter = new Instrumenter(text, id, isOwn);
  instrumenter.visit(parseCode(filepath, text));
  return {
    code: instrumenter.edits.apply(),
    sites: instrumenter.sites.map((it) => (isPlain(it) ? PLAIN : '') + JSON.stringify(it)),
  };
}
