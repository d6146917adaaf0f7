// Takes the imports and exports out of a module. Every line stays where it is.
import { isBuiltin } from 'node:module';
import type {
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
  Node,
  Program,
  Statement,
  StringLiteral,
} from '@babel/types';
import type { Edits } from '../../formats/code/edits';
import { endOf, isTypeScript, startOf, walk } from '../../formats/code/tree';
import { TYPES_PREFIX, type Compiled, type CompileOptions, type Import } from './compiled';
import { bindingsOf, referencesTo, varsIn, type Reference } from './references';
import { rewriteUse } from './use-imports';

const DEFAULT = '__default';
const COMMONJS = ['require', '__dirname', '__filename'];

const nameOf = (node: Identifier | StringLiteral) =>
  node.type === 'Identifier' ? node.name : node.value;

const isValue = (specifier: Node) =>
  !('importKind' in specifier && specifier.importKind === 'type') &&
  !('exportKind' in specifier && specifier.exportKind === 'type');

/** Reads the `import` and `export` statements, and cuts them out. */
class Statements {
  readonly imports: Import[] = [];
  /** Those of `imports` that TypeScript drops when none of their names is used as a value. */
  readonly droppable = new Set<Import>();
  exports: Compiled['exports'] = [];
  /** What has to run before the module does. */
  prelude = '';

  constructor(
    readonly edits: Edits,
    readonly gone: Set<Node>,
    readonly isType: (name: string) => boolean,
  ) {}

  take(node: Statement): void {
    if (node.type === 'ImportDeclaration') this.#takeImport(node);
    else if (node.type === 'ExportAllDeclaration')
      this.#takeSource(node, node.source).exportsAll = true;
    else if (node.type === 'ExportNamedDeclaration') this.#takeNamed(node);
    else if (node.type === 'ExportDefaultDeclaration') this.#takeDefault(node);
  }

  #cut(node: Node): void {
    this.gone.add(node);
    this.edits.replace(startOf(node), endOf(node), ';');
  }

  #takeSource(node: Node & { attributes?: unknown[] | null }, source: StringLiteral): Import {
    this.#cut(node);
    const added = {
      specifier: source.value,
      line: node.loc?.start.line ?? 1,
      hasAttributes: Boolean(node.attributes?.length),
      locals: [],
      passesOn: [],
    };
    this.imports.push(added);
    return added;
  }

  #takeImport(node: ImportDeclaration): void {
    const added = this.#takeSource(node, node.source);
    added.locals = node.specifiers.filter(isValue).map((it) => {
      if (it.type === 'ImportSpecifier') return [it.local.name, nameOf(it.imported)];
      return [it.local.name, it.type === 'ImportDefaultSpecifier' ? 'default' : null];
    });
    if (/[{*]|from/.test(this.edits.text.slice(startOf(node), startOf(node.source))))
      this.droppable.add(added);
  }

  #takeNamed(node: ExportNamedDeclaration): void {
    const { declaration, source } = node;
    const pairs = node.specifiers
      .filter(isValue)
      .map((it): Import['passesOn'][number] => [
        nameOf(it.exported),
        it.type === 'ExportSpecifier' ? nameOf(it.local) : null,
      ]);
    if (declaration) {
      for (const name of bindingsOf(declaration)) this.exports.push([name, name]);
      this.edits.replace(startOf(node), startOf(node) + 'export'.length, ';');
    } else if (source) {
      const added = Object.assign(this.#takeSource(node, source), { passesOn: pairs });
      if (pairs.length === 0) this.droppable.add(added);
    } else {
      this.#cut(node);
      for (const [name, local] of pairs)
        if (local && !this.isType(local)) this.exports.push([name, local]);
    }
  }

  #takeDefault(node: ExportDefaultDeclaration): void {
    const { edits } = this;
    const { declaration } = node;
    if (declaration.type === 'Identifier' && this.isType(declaration.name)) return this.#cut(node);
    const keywordEnd = edits.text.indexOf('default', startOf(node)) + 'default'.length;
    const [name] = declaration.type.endsWith('Declaration') ? bindingsOf(declaration) : [];
    this.exports.push(['default', name ?? DEFAULT]);

    if (name === undefined && declaration.type !== 'FunctionDeclaration') {
      // As a member, a function or class that has no name is named "default".
      edits.replace(startOf(node), keywordEnd, `;const ${DEFAULT} = { default:`);
      return edits.insert(
        endOf(node) - (edits.text[endOf(node) - 1] === ';' ? 1 : 0),
        '}.default;',
      );
    }
    // A function stays a declaration, so that it exists before the module runs.
    edits.replace(startOf(node), keywordEnd, ';');
    if (name !== undefined) return;
    const opening = startOf(declaration) + edits.text.slice(startOf(declaration)).search(/[(<]/);
    edits.insert(opening, ` ${DEFAULT}`);
    this.prelude += `Object.defineProperty(${DEFAULT}, 'name', { value: 'default' });`;
  }

  /** An import that is exported again is passed on, so that it is still the same binding. */
  passOnImports(): void {
    this.exports = this.exports.filter(([name, local]) => {
      const from = this.imports.find(({ locals }) => locals.some(([it]) => it === local));
      const imported = from?.locals.find(([it]) => it === local);
      if (imported) from?.passesOn.push([name, imported[1]]);
      return !imported;
    });
  }
}

/** A file that tests for one of CommonJS's names is written to run without them. */
function countsOnCommonJs(references: Reference[]): boolean {
  const isTest = ({ parent, held }: Reference) =>
    (parent.type === 'UnaryExpression' && parent.operator === 'typeof') ||
    (parent.type === 'LogicalExpression' && parent.right === held && parent.operator !== '&&');
  return references.length > 0 && !references.some(isTest);
}

/** Rewrites `import.meta` and `import()`, and gives the offsets at which statements of a list start. */
function rewriteExpressions(program: Program, edits: Edits, gone: Set<Node>): Set<number> {
  const starts = new Set<number>();
  walk(program, (node, parent) => {
    if (gone.has(node)) return false;
    if (node.type === 'MetaProperty' && node.meta.name === 'import')
      edits.replace(startOf(node), endOf(node), '__meta');
    if (node.type === 'Import') edits.replace(startOf(node), endOf(node), '__import');
    if (
      node.type === 'ExpressionStatement' &&
      /^(?:Program|SwitchCase|\w*Block\w*)$/.test(parent?.type ?? '')
    )
      starts.add(startOf(node));
    return true;
  });
  return starts;
}

/** `edits` and `gone` hold what has been erased already. */
export function rewrite(
  program: Program,
  edits: Edits,
  gone: Set<Node>,
  extension: string,
  { isLoose = false, verbatimModuleSyntax }: CompileOptions,
): Compiled {
  const isTyped = isTypeScript(extension);
  const body = program.body.filter((node) => !gone.has(node));
  const valuesOf = (node: Node) =>
    bindingsOf(
      node.type === 'ImportDeclaration'
        ? { ...node, specifiers: node.specifiers.filter(isValue) }
        : node,
    );
  const declared = new Set([...body.flatMap(valuesOf), ...varsIn(program)]);
  const types = new Set(program.body.flatMap(typesDeclaredBy));
  const statements = new Statements(edits, gone, (name) => types.has(name) && !declared.has(name));
  for (const node of body) statements.take(node);
  statements.passOnImports();

  const starts = rewriteExpressions(program, edits, gone);
  const imported = new Map(
    statements.imports.flatMap(({ locals, specifier }) =>
      // Node's own modules never change, and are there before anything runs.
      locals.map(([local, name]) => [local, { name, isConstant: isBuiltin(specifier) }]),
    ),
  );
  const names = new Set([...imported.keys(), ...COMMONJS.filter((name) => !declared.has(name))]);
  const references = referencesTo(names, program, gone);
  for (const reference of references) {
    const { name, isConstant } = imported.get(reference.node.name) ?? { isConstant: true };
    const startsStatement = starts.has(startOf(reference.node));
    rewriteUse(edits, reference, {
      isConstant,
      startsStatement,
      mayBeTranspiled: isLoose && name === 'default',
    });
  }

  const used = new Set(references.map(({ node }) => node.name));
  const imports = statements.imports.filter((it) => {
    if (!isTyped) return true;
    it.locals = it.locals.filter(([local]) => used.has(local));
    const isForTypes = it.locals.every(([local]) => local.startsWith(TYPES_PREFIX));
    it.isOptional = statements.droppable.has(it) && isForTypes && it.passesOn.length === 0;
    return !it.isOptional || it.locals.length > 0 || verbatimModuleSyntax;
  });

  const { exports, prelude } = statements;
  const code = edits.apply().replace(/^#!/, '//');
  const waits = Boolean(program.extra?.topLevelAwait);
  const usesCommonJs = countsOnCommonJs(references.filter(({ node }) => !imported.has(node.name)));
  const isModule =
    waits ||
    body.some(({ type }) => /^(?:Import|Export)/.test(type)) ||
    (program.sourceType === 'module' && /^\.(?:m[jt]s|tsx?)$/.test(extension));
  if (!isModule) return { code, kind: 'script', imports, exports, waits, usesCommonJs };

  // A generator stops once its functions are declared, which a cycle needs before anything runs.
  const constants = [...imported].flatMap(([local, { isConstant }]) =>
    isConstant && used.has(local) ? `const ${local} = __imports.${local}();` : [],
  );
  const getters = exports.map(([, local]) => `() => ${local}`);
  const head = `return ${waits ? 'async ' : ''}function* () { 'use strict'; ${constants.join('')} ${prelude} __export([${getters.join()}]); yield;`;
  return { code: `${head}${code}\n}`, kind: 'module', imports, exports, waits, usesCommonJs };
}

/** The names of the types, and of the things that are only `declare`d, that a statement brings in. */
function typesDeclaredBy(node: Node): string[] {
  if (node.type === 'ExportNamedDeclaration')
    return node.declaration ? typesDeclaredBy(node.declaration) : [];
  return 'id' in node && node.id?.type === 'Identifier' ? [node.id.name] : bindingsOf(node);
}
