// TypeScript's `experimentalDecorators`. Babel's "legacy" ones differ for fields, and lack parameters.
import type { NodePath, PluginObj } from '@babel/core';
import type {
  ClassDeclaration,
  Decorator,
  Expression,
  Node,
  Program,
  Statement,
} from '@babel/types';
import { dottedName, isFunction } from '../../formats/code/nodes';
import { walk } from '../../formats/code/tree';
import { babel } from '../../packages';
import type { CompilerOptions } from '../tsconfig';
import { Metadata } from './metadata';
import { bindingsOf } from './references';

const decoratorsOf = (node: Node): Decorator[] => ('decorators' in node && node.decorators) || [];

/** With no setting to go by: only an experimental decorator stands on a parameter, or takes three. */
export function looksExperimental(program: Program): boolean {
  const names = new Set<string | undefined>();
  let found = false;
  walk(program, (node) => {
    found ||= isFunction(node) && node.params.some((it) => decoratorsOf(it).length > 0);
    for (const { expression } of decoratorsOf(node))
      names.add(dottedName(expression.type === 'CallExpression' ? expression.callee : expression));
  });
  for (const statement of program.body.filter((it) =>
    bindingsOf(it).some((name) => names.has(name)),
  ))
    walk(statement, (node) => void (found ||= isFunction(node) && node.params.length === 3));
  return found;
}

/** Takes the decorators off a class or a member, and off the parameters of `method`. */
function takeDecorators(node: Node, method: Node | undefined): Expression[] {
  const { template, types } = babel();
  const take = (from: Node) => {
    const taken = decoratorsOf(from).map(({ expression }) => expression);
    Object.assign(from, { decorators: null });
    return taken;
  };
  const parameters = isFunction(method) ? method.params : [];
  const ofParameters = parameters.flatMap((parameter, index) =>
    take(parameter).map(
      (it) =>
        template.expression
          .ast`((use) => (target, key) => void use(target, key, ${types.numericLiteral(index)}))(${it})`,
    ),
  );
  return [...take(node), ...ofParameters];
}

function decorateMembers(
  { body }: ClassDeclaration,
  name: string,
  metadata?: Metadata,
): Statement[] {
  const { template, types } = babel();
  const members = body.body
    .filter((it) => 'key' in it)
    .filter((it) => !('kind' in it && it.kind === 'constructor'));
  return members
    .toSorted((a, b) => Number(Boolean(a.static)) - Number(Boolean(b.static)))
    .flatMap((member) => {
      const decorators = takeDecorators(member, member);
      if (decorators.length === 0 || member.key.type === 'PrivateName') return [];
      decorators.push(...(metadata?.ofMember(member, body) ?? []));
      const isNamed =
        member.key.type === 'Identifier' && !('computed' in member && member.computed);
      const key = isNamed
        ? types.stringLiteral(dottedName(member.key) as string)
        : types.cloneNode(member.key);
      const target = member.static ? name : `${name}.prototype`;
      const isField = String(member.type === 'ClassProperty');
      return template.statement
        .ast`__decorate(${types.arrayExpression(decorators)}, ${template.expression.ast(target)}, ${key}, ${isField})`;
    });
}

function decorateClass(path: NodePath<ClassDeclaration>, metadata?: Metadata): void {
  const { template, types } = babel();
  const { node, parentPath } = path;
  const id = node.id ?? path.scope.generateUidIdentifier('default');
  const constructor = node.body.body
    .filter((it) => it.type === 'ClassMethod')
    .find((it) => it.kind === 'constructor');
  const after = decorateMembers(node, id.name, metadata);
  const own = takeDecorators(node, constructor);
  if (after.length + own.length === 0) return;
  if (metadata && constructor && own.length > 0) own.push(...metadata.ofConstructor(constructor));

  // A decorator may give another class, which the name then stands for, inside the class too.
  const early = types.staticBlock([template.statement.ast`${id.name} = this`]);
  const body = types.classBody([early, ...node.body.body]);
  const made: Expression = { ...node, type: 'ClassExpression', id: null, body };
  const statements = [
    template.statement.ast`let ${id.name}`,
    template.statement.ast`${id.name} = ${made}`,
    ...after,
    template.statement.ast`${id.name} = __decorate(${types.arrayExpression(own)}, ${id.name})`,
  ];
  const isExported = parentPath.isExportDeclaration();
  const exported = parentPath.isExportDefaultDeclaration() ? 'default' : id.name;
  if (isExported) statements.push(template.statement.ast(`export { ${id.name} as ${exported} }`));
  path.scope.removeBinding(id.name);
  path.parentPath.scope.removeBinding(id.name);
  (isExported ? parentPath : path).replaceWithMultiple(statements);
}

export const experimentalDecorators = (_: unknown, options: CompilerOptions): PluginObj => ({
  visitor: {
    // Before the other plugins, which drop the imports that they take to be unused.
    Program(program) {
      const metadata = options.emitDecoratorMetadata
        ? new Metadata(program.node, options.strictNullChecks ?? false)
        : undefined;
      program.traverse({ ClassDeclaration: { exit: (path) => decorateClass(path, metadata) } });
      metadata?.addImports();
      program.scope.crawl();
    },
  },
});
