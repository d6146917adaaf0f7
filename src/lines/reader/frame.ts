// Reads the expressions of a file, or of one call of one of its functions. Nothing is run.
import type {
  CallExpression,
  Function as FunctionNode,
  Node,
  ObjectExpression,
} from '@babel/types';
import type { Place } from '../../core/origin';
import {
  dottedName,
  isFunction,
  isWrapper,
  keyOf,
  literalOf,
  propertyOf,
  withoutTypes,
} from '../../formats/code/nodes';
import { walk } from '../../formats/code/tree';
import { namesIn, type Binding, type Names } from './names';
import {
  anyKey,
  either,
  FALSY,
  lazy,
  mapShapes,
  memberOf,
  objectOf,
  only,
  spread,
  UNKNOWN,
  without,
  type Item,
  type Member,
  type Value,
} from './shapes';
import { afterWrite } from './writes';

/** What a frame needs of its file. */
export interface File {
  names: Names;
  placeOf(node: Node): Place;
  /** What `require` gives, or with `name`, an import. `*` is the whole namespace. */
  imported(specifier: string, name?: string): Value;
  /** Counts a call, and says whether there have been too many to go on. */
  isSpent(): boolean;
}

const UNDEFINED = only({ kind: 'scalar', value: undefined });

export class Frame {
  readonly #values = new Map<Binding, Record<string, Value>>();

  /** A call has its function, the frame that the function was made in, and its arguments if they are known. */
  constructor(
    readonly file: File,
    readonly call?: { of: FunctionNode; outer: Frame; args?: readonly Value[] },
  ) {}

  valueOf(node: Node | null | undefined): Value {
    return node ? lazy(() => this.#read(withoutTypes(node))) : UNDEFINED;
  }

  itemOf(node: Node | null): Item {
    if (node?.type === 'SpreadElement')
      return { value: this.valueOf(node.argument), isSpread: true };
    return { place: node ? this.file.placeOf(node) : undefined, value: this.valueOf(node) };
  }

  /** What a name holds at `use`. A later write may count too, as an object can be changed once it is handed on. */
  valueOfBinding(binding: Binding, name: string, use?: Node): Value {
    const { call, file } = this;
    const owner = file.names.around(binding.scope, isFunction);
    if (call && !file.names.around(binding.scope, (it) => it === call.of))
      return call.outer.valueOfBinding(binding, name, use);

    const start = use?.start ?? Infinity;
    const done = binding.writes.filter(({ node }) => (node.end as number) <= start).length;
    // In `a = { ...a }`, the name is read before that write and all that follow it. In `a.b = { a }`, it is handed on.
    const isInWrite = (binding.writes[done]?.node.start ?? Infinity) < start;
    const isReadNow =
      isInWrite &&
      !/^(?:ObjectProperty|ArrayExpression)$/.test(file.names.parentOf(use as Node)?.type ?? '');
    const known = this.#values.get(binding) ?? {};
    this.#values.set(binding, known);
    return (known[`${done} ${isReadNow}`] ??= lazy(() =>
      binding.writes
        .slice(0, isReadNow ? done : undefined)
        .reduce(
          (old, write, index) => afterWrite(old, write, write.isCertain && index < done, this),
          this.#declared(binding, name, owner === call?.of ? call?.args : undefined),
        ),
    ));
  }

  #declared({ declaration: node, scope }: Binding, name: string, args?: readonly Value[]): Value {
    if (!node) return objectOf(new Map());
    const parent = this.file.names.parentOf(node);
    if (node.type === 'VariableDeclarator') {
      const isLoop = /^For(?:In|Of)/.test(this.file.names.parentOf(parent as Node)?.type ?? '');
      return isLoop ? UNKNOWN : this.#pick(node.id, name, this.valueOf(node.init));
    }
    if (parent?.type === 'ImportDeclaration') {
      const whole = node.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      return this.file.imported(
        parent.source.value,
        node.type === 'ImportSpecifier' ? nameOf(node.imported) : whole,
      );
    }
    if (node !== scope && node.type === 'FunctionDeclaration') return this.valueOf(node);
    const index = isFunction(scope) ? (scope.params as Node[]).indexOf(node) : -1;
    return index === -1
      ? UNKNOWN
      : this.#pick(node, name, args ? (args[index] ?? UNDEFINED) : UNKNOWN);
  }

  /** The part of `value` that `pattern` gives to `name`. */
  #pick(pattern: Node | null | undefined, name: string, value: Value): Value {
    const holdsName = (part: Node | null) => namesIn(part).includes(name);
    switch (pattern?.type) {
      case 'Identifier':
        return value;
      case 'AssignmentPattern':
        return this.#pick(
          pattern.left,
          name,
          value === UNDEFINED
            ? this.valueOf(pattern.right)
            : either(value, this.valueOf(pattern.right)),
        );
      case 'ArrayPattern': {
        const index = pattern.elements.findIndex(holdsName);
        return this.#pick(pattern.elements[index], name, memberOf(value, String(index)));
      }
      case 'ObjectPattern': {
        const part = pattern.properties.find(holdsName);
        if (part?.type === 'ObjectProperty')
          return this.#pick(part.value, name, memberOf(value, keyOf(part)));
        const taken = pattern.properties.slice(0, -1).map(keyOf);
        return taken.includes(undefined) ? UNKNOWN : without(value, taken);
      }
      default:
        return UNKNOWN;
    }
  }

  #read(node: Node): Value {
    const literal = literalOf(node);
    if (literal) return only({ kind: 'scalar', ...literal });
    if (isFunction(node))
      return only({ kind: 'function', call: (args) => this.#returned(node, args) });
    const binding = this.file.names.bindingOf(node);
    if (binding) return this.valueOfBinding(binding, dottedName(node) as string, node);
    switch (node.type) {
      case 'Identifier':
        return node.name === 'undefined' ? UNDEFINED : UNKNOWN;
      case 'ObjectExpression':
        return this.#object(node);
      case 'ArrayExpression':
        return only({ kind: 'list', items: node.elements.map((item) => this.itemOf(item)) });
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return memberOf(
          this.valueOf(node.object),
          node.computed ? this.#keyIn(node.property) : propertyOf(node),
        );
      case 'ConditionalExpression':
        return either(this.valueOf(node.consequent), this.valueOf(node.alternate));
      case 'LogicalExpression':
        return either(
          node.operator === '&&' ? FALSY : this.valueOf(node.left),
          this.valueOf(node.right),
        );
      case 'AwaitExpression':
        return this.valueOf(node.argument);
      case 'AssignmentExpression':
        return node.operator === '=' ? this.valueOf(node.right) : UNKNOWN;
      case 'SequenceExpression':
        return this.valueOf(node.expressions.at(-1));
      case 'CallExpression':
        return this.#called(node);
      default:
        return UNKNOWN;
    }
  }

  /** The key that a computed one comes to, if it can be only one. */
  #keyIn(node: Node): string | undefined {
    const [shape, other] = this.valueOf(node)();
    return shape?.kind === 'scalar' && !other ? String(shape.value) : undefined;
  }

  #object({ properties }: ObjectExpression): Value {
    const parts: Value[] = [];
    let members: Map<string, Member> | undefined;
    for (const member of properties) {
      if (member.type === 'SpreadElement') {
        parts.push(this.valueOf(member.argument));
        members = undefined;
        continue;
      }
      const isAccessor = member.type === 'ObjectMethod' && member.kind !== 'method';
      const value = isAccessor ? UNKNOWN : this.valueOf('value' in member ? member.value : member);
      const key = keyOf(member) ?? this.#keyIn(member.key);
      if (key === undefined) {
        parts.push(anyKey(value));
        members = undefined;
      } else {
        if (!members) parts.push(objectOf((members = new Map())));
        members.set(key, { place: this.file.placeOf(member), value });
      }
    }
    return spread(parts);
  }

  #called({ callee, arguments: given }: CallExpression): Value {
    const name = dottedName(callee) ?? '';
    const args = given.map((it) => this.valueOf(it));
    const [first = UNDEFINED] = args;
    if (name === 'require' || callee.type === 'Import') {
      const specifier = given[0] && this.#keyIn(given[0]);
      return specifier ? this.file.imported(specifier, name ? undefined : '*') : UNKNOWN;
    }
    if (name === 'Object.assign') return spread(args);
    if (/^(?:Object\.(?:freeze|seal)|Promise\.resolve|structuredClone)$/.test(name)) return first;
    // What TypeScript and Babel compile a default import to.
    if (/^(?:__importDefault|_interopRequireDefault)$/.test(name))
      return objectOf(new Map([['default', { value: defaultOf(first) }]]));

    const items = given.map((it) => this.itemOf(it));
    const loose = (list: Item[]) => only({ kind: 'list', items: list, isLoose: true });
    if (
      callee.type === 'MemberExpression' &&
      /^(?:filter|flat|concat)$/.test(propertyOf(callee) ?? '')
    )
      return loose([
        { value: this.valueOf(callee.object), isSpread: true },
        ...(propertyOf(callee) === 'concat' ? items : []),
      ]);

    const target = this.valueOf(callee);
    if (isWrapper(name) && !target().every(({ kind }) => kind === 'function')) {
      // It gives back the object that it is given, or a list of all that it is given.
      const same = mapShapes(first, (shape) => (shape.kind === 'list' ? () => [] : only(shape)));
      return either(args.length === 1 ? same : () => [], loose(items));
    }
    const known = items.some(({ isSpread }) => isSpread) ? undefined : args;
    return mapShapes(target, (shape) => (shape.kind === 'function' ? shape.call(known) : UNKNOWN));
  }

  #returned(of: FunctionNode, args?: readonly Value[]): Value {
    if (of.generator || this.file.isSpent()) return UNKNOWN;
    const frame = new Frame(this.file, { of, outer: this, args });
    if (of.body.type !== 'BlockStatement') return frame.valueOf(of.body);
    const results = of.body.body.at(-1)?.type === 'ReturnStatement' ? [] : [UNDEFINED];
    walk(of.body, (node) => {
      if (node.type === 'ReturnStatement' && this.file.names.around(node, isFunction) === of)
        results.push(frame.valueOf(node.argument));
    });
    return either(...results);
  }
}

export function nameOf(node: Node): string {
  return node.type === 'StringLiteral' ? node.value : (dottedName(node) as string);
}

/** The default export of a module that was compiled to CommonJS; any other value is its own. */
export function defaultOf(exported: Value): Value {
  return mapShapes(exported, (shape) => {
    const isCompiled =
      shape.kind === 'object' &&
      ['__esModule', 'default'].every((key) => shape.keys().includes(key));
    return isCompiled ? memberOf(only(shape), 'default') : only(shape);
  });
}
