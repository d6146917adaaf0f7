// TypeScript's `emitDecoratorMetadata`: decorators that tell `Reflect.metadata` the types of a member.
import type {
  ClassBody,
  ClassMethod,
  Expression,
  ImportDeclaration,
  Node,
  Program,
  TSEntityName,
} from '@babel/types';
import { keyOf } from '../../formats/code/nodes';
import { walk } from '../../formats/code/tree';
import { babel } from '../../packages';
import { TYPES_PREFIX } from './compiled';

/** The class that stands for each kind of type, and for each kind of literal. `null` is for none. All others get `Object`. */
const CLASSES: Partial<Record<Node['type'], string>> = {
  TSArrayType: 'Array',
  TSTupleType: 'Array',
  TSFunctionType: 'Function',
  TSConstructorType: 'Function',
  TSBigIntKeyword: 'BigInt',
  BigIntLiteral: 'BigInt',
  TSBooleanKeyword: 'Boolean',
  BooleanLiteral: 'Boolean',
  TSNumberKeyword: 'Number',
  NumericLiteral: 'Number',
  TSStringKeyword: 'String',
  StringLiteral: 'String',
  TemplateLiteral: 'String',
  TSSymbolKeyword: 'Symbol',
  TSVoidKeyword: 'null',
  TSUndefinedKeyword: 'null',
  TSNullKeyword: 'null',
  TSNeverKeyword: 'null',
};

const namesIn = (name: TSEntityName): string[] =>
  name.type === 'Identifier' ? [name.name] : [...namesIn(name.left), name.right.name];

/** The type that is written for a field or a parameter. That of `...all: T[]` is `T`. */
function typeOf(node: Node | undefined): Node | undefined {
  if (node?.type === 'TSParameterProperty') return typeOf(node.parameter);
  if (node?.type === 'AssignmentPattern') return typeOf(node.left);
  const annotation = node && 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
  if (node?.type !== 'RestElement') return type;
  if (type?.type === 'TSArrayType') return type.elementType;
  return type?.type === 'TSTypeReference' ? type.typeParameters?.params[0] : undefined;
}

export class Metadata {
  /** What each of the file's type aliases and interfaces stands for. */
  readonly #declared = new Map<string, Node>();
  readonly #namespaces = new Map<ImportDeclaration, string>();

  constructor(
    readonly program: Program,
    readonly strictNullChecks: boolean,
  ) {
    const classes: string[] = [];
    walk(program, (node) => {
      if (node.type === 'ClassDeclaration' && node.id) classes.push(node.id.name);
      if (node.type === 'TSInterfaceDeclaration') this.#declared.set(node.id.name, node);
      if (node.type === 'TSTypeAliasDeclaration')
        this.#declared.set(node.id.name, node.typeAnnotation);
    });
    // An interface may only add to a class.
    for (const name of classes) this.#declared.delete(name);
  }

  ofConstructor(constructor: ClassMethod): Expression[] {
    return [this.#decorator('paramtypes', this.#parameters(constructor))];
  }

  ofMember(member: ClassBody['body'][number], { body }: ClassBody): Expression[] {
    if (member.type !== 'ClassMethod')
      return [this.#decorator('type', this.#class(typeOf(member)))];
    const returned = ({ returnType }: ClassMethod) =>
      returnType?.type === 'TSTypeAnnotation' ? returnType.typeAnnotation : undefined;
    if (member.kind === 'method') {
      const unwritten = member.async ? 'Promise' : 'undefined';
      return [
        this.#decorator('type', 'Function'),
        this.#decorator('paramtypes', this.#parameters(member)),
        this.#decorator('returntype', returned(member) ? this.#class(returned(member)) : unwritten),
      ];
    }
    const [getter, setter] = ['get', 'set'].map((kind) =>
      body
        .filter((it) => it.type === 'ClassMethod')
        .find(
          (it) => it.kind === kind && it.static === member.static && keyOf(it) === keyOf(member),
        ),
    );
    const type = typeOf(setter?.params[0]) ?? (getter && returned(getter));
    return [
      this.#decorator('type', this.#class(type)),
      this.#decorator('paramtypes', this.#parameters(setter ?? member)),
    ];
  }

  /** Adds the imports that the decorators read, each after the import that named the type. */
  addImports(): void {
    const { types } = babel();
    const { body } = this.program;
    for (const [declaration, name] of this.#namespaces) {
      const all = types.importNamespaceSpecifier(types.identifier(name));
      const source = types.stringLiteral(declaration.source.value);
      body.splice(body.indexOf(declaration) + 1, 0, types.importDeclaration([all], source));
    }
  }

  #decorator(name: string, code: string): Expression {
    return babel().template.expression.ast(
      `(Reflect.metadata?.('design:${name}', ${code}) ?? (() => {}))`,
    );
  }

  #parameters({ params }: ClassMethod): string {
    const real = params.filter((it) => it.type !== 'Identifier' || it.name !== 'this');
    return `[${real.map((it) => this.#class(typeOf(it))).join()}]`;
  }

  /** The code for the class of a type. Only at run time is it known what a name stands for. */
  #class(type: Node | undefined): string {
    const choices = this.#choices(type, []).map((it) => `() => ${it}`);
    return `__classOf(${choices.join()})`;
  }

  /** The code for each thing that a type may be. `aliases` are those that led here. */
  #choices(type: Node | undefined, aliases: string[]): string[] {
    const inner = (it: Node | undefined) => this.#choices(it, aliases);
    const isLeftOut = ({ type: kind }: Node) =>
      kind === 'TSNeverKeyword' ||
      (!this.strictNullChecks && (kind === 'TSNullKeyword' || kind === 'TSUndefinedKeyword'));
    if (!type) return ['Object'];
    switch (type.type) {
      case 'TSParenthesizedType':
        return inner(type.typeAnnotation);
      case 'TSTypeOperator':
        return inner(type.operator === 'readonly' ? type.typeAnnotation : undefined);
      case 'TSLiteralType':
        return inner(
          type.literal.type === 'UnaryExpression' ? type.literal.argument : type.literal,
        );
      case 'TSTypePredicate':
        return [type.asserts ? 'null' : 'Boolean'];
      case 'TSUnionType':
      case 'TSIntersectionType':
        return type.types.filter((it) => !isLeftOut(it)).flatMap(inner);
      case 'TSConditionalType':
        return [type.trueType, type.falseType].filter((it) => !isLeftOut(it)).flatMap(inner);
      case 'TSTypeReference': {
        const [name = '', ...members] = namesIn(type.typeName);
        if (aliases.includes(name)) return ['Object'];
        if (this.#declared.has(name))
          return this.#choices(this.#declared.get(name), [...aliases, name]);
        return [[this.#imported(name) ?? name, ...members].join('.')];
      }
      default:
        return [CLASSES[type.type] ?? 'Object'];
    }
  }

  /** An import may be only a type, which no module exports. So it is read from the module's namespace. */
  #imported(name: string): string | undefined {
    for (const declaration of this.program.body) {
      if (declaration.type !== 'ImportDeclaration') continue;
      const specifier = declaration.specifiers.find(({ local }) => local.name === name);
      if (!specifier) continue;
      const isNamed = specifier.type === 'ImportSpecifier';
      if (declaration.importKind === 'type' || (isNamed && specifier.importKind === 'type'))
        return 'Object';
      const all = this.#namespaces.get(declaration) ?? TYPES_PREFIX + this.#namespaces.size;
      this.#namespaces.set(declaration, all);
      if (!isNamed) return specifier.type === 'ImportDefaultSpecifier' ? `${all}.default` : all;
      const { imported } = specifier;
      return `${all}[${JSON.stringify(imported.type === 'Identifier' ? imported.name : imported.value)}]`;
    }
    return undefined;
  }
}
