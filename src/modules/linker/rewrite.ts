// Takes the imports and exports out of a module. Every line stays where it is.
import type { Identifier, Node, Program, Statement, StringLiteral } from '@babel/types';
import { walk } from '../../core/syntax-tree';
import type { Compiled, Import } from './unit';

const DEFAULT = '__default';

const nameOf = (node: Identifier | StringLiteral) =>
  node.type === 'Identifier' ? node.name : node.value;

/** The names that a declaration, or a pattern in one, binds. */
function bindingsOf(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => bindingsOf(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return bindingsOf(node.id);
    case 'ExportNamedDeclaration':
      return bindingsOf(node.declaration);
    case 'ImportDeclaration':
      return node.specifiers.map(({ local }) => local.name);
    case 'ObjectPattern':
      return node.properties.flatMap((it) => bindingsOf(it.type === 'RestElement' ? it : it.value));
    case 'ArrayPattern':
      return node.elements.flatMap(bindingsOf);
    case 'AssignmentPattern':
      return bindingsOf(node.left);
    case 'RestElement':
      return bindingsOf(node.argument);
    default:
      return [];
  }
}

class Rewriter {
  readonly imports: Import[] = [];
  /** Each exported name, and the variable behind it. */
  readonly exports: [name: string, local: string][] = [];
  usesCommonJs = false;
  readonly #edits: [start: number, end: number, text: string][] = [];

  constructor(readonly text: string) {}

  get code(): string {
    let [code, at] = ['', 0];
    for (const [start, end, text] of this.#edits.toSorted((a, b) => a[0] - b[0])) {
      code += this.text.slice(at, start) + text + this.text.slice(start, end).replace(/[^\n]/g, '');
      at = end;
    }
    return (code + this.text.slice(at)).replace(/^#!/, '//');
  }

  /** Returns whether the statement is an import or an export. */
  statement(node: Statement): boolean {
    const [start, end] = [node.start as number, node.end as number];
    switch (node.type) {
      case 'ImportDeclaration':
        this.#import(node).locals = node.specifiers.map((it) => {
          if (it.type === 'ImportSpecifier') return [it.local.name, nameOf(it.imported)];
          return [it.local.name, it.type === 'ImportDefaultSpecifier' ? 'default' : null];
        });
        break;
      case 'ExportAllDeclaration':
        this.#import(node).exportsAll = true;
        break;
      case 'ExportNamedDeclaration':
        if (node.declaration) {
          for (const name of bindingsOf(node.declaration)) this.exports.push([name, name]);
          this.#edits.push([start, start + 'export'.length, ';']);
          return true;
        }
        if (node.source) {
          this.#import({ ...node, source: node.source }).passesOn = node.specifiers.map((it) => [
            nameOf(it.exported),
            it.type === 'ExportSpecifier' ? nameOf(it.local) : null,
          ]);
        } else {
          for (const it of node.specifiers) {
            if (it.type === 'ExportSpecifier')
              this.exports.push([nameOf(it.exported), it.local.name]);
          }
        }
        break;
      case 'ExportDefaultDeclaration':
        this.#exportDefault(node.declaration, start, end);
        return true;
      default:
        return false;
    }
    this.#edits.push([start, end, ';']);
    return true;
  }

  #import(
    node: Pick<Node, 'loc'> & { source: StringLiteral; attributes?: unknown[] | null },
  ): Import {
    const line = node.loc?.start.line ?? 1;
    const added = {
      specifier: node.source.value,
      line,
      hasAttributes: Boolean(node.attributes?.length),
      locals: [],
      passesOn: [],
    };
    this.imports.push(added);
    return added;
  }

  #exportDefault(declaration: Node, start: number, end: number): void {
    const keywordEnd = this.text.indexOf('default', start) + 'default'.length;
    const [name] = declaration.type.endsWith('Declaration') ? bindingsOf(declaration) : [];
    this.exports.push(['default', name ?? DEFAULT]);
    if (name === undefined && declaration.type !== 'FunctionDeclaration') {
      this.#edits.push([start, keywordEnd, `const ${DEFAULT} =`], [end, end, ';']);
      return;
    }
    // A function stays a declaration, so that it exists before the module runs.
    this.#edits.push([start, keywordEnd, ';']);
    const opening = this.text.indexOf('(', declaration.start as number);
    if (name === undefined) this.#edits.push([opening, opening, ` ${DEFAULT}`]);
  }

  /** `__use` is harmless on any value, so it does not matter if a local variable hides the import. */
  expression(
    node: Node,
    parent: Node | undefined,
    imported: Set<string>,
    declared: Set<string>,
  ): void {
    const [start, end] = [node.start as number, node.end as number];
    if (node.type === 'MetaProperty' && node.meta.name === 'import')
      this.#edits.push([start, end, '__meta']);
    if (node.type === 'Import') this.#edits.push([start, end, '__import']);
    if (node.type !== 'Identifier' || !parent) return;

    const { name } = node;
    const isKey =
      ('property' in parent && parent.property === node) ||
      ('key' in parent && parent.key === node);
    if (!isKey && /^(?:__dirname|__filename|require)$/.test(name) && !declared.has(name))
      this.usesCommonJs = true;
    if (!imported.has(name)) return;
    const isCalled =
      ('callee' in parent && parent.callee === node) || ('tag' in parent && parent.tag === node);
    if (isCalled || parent.type === 'SpreadElement') {
      this.#edits.push([
        start,
        end,
        parent.type === 'NewExpression' ? `(__use(${name}))` : `__use(${name})`,
      ]);
    } else if (
      parent.type === 'MemberExpression' &&
      parent.object === node &&
      parent.property.type === 'Identifier' &&
      !parent.computed
    ) {
      // A tag, because in `new a.B()` a call in place of `a` would be what is constructed.
      this.#edits.push([start, end, `__member\`${parent.property.name}\${${name}}\``]);
    }
  }
}

export function rewrite(text: string, program: Program, extension: string): Compiled {
  const rewriter = new Rewriter(text);
  const waits = Boolean(program.extra?.topLevelAwait);
  const hasModuleSyntax = program.body.filter((node) => rewriter.statement(node)).length > 0;
  const imported = new Set(rewriter.imports.flatMap(({ locals }) => locals.map(([name]) => name)));
  const declared = new Set(program.body.flatMap(bindingsOf));
  walk<Node>(program, (node, parent) => rewriter.expression(node, parent, imported, declared));

  const { imports, exports, usesCommonJs, code } = rewriter;
  const isModule =
    hasModuleSyntax ||
    waits ||
    (program.sourceType === 'module' && /^\.(?:m[jt]s|tsx?)$/.test(extension));
  if (!isModule) return { code, kind: 'script', imports, exports: [], waits, usesCommonJs };

  // A generator stops once its functions are declared, which a cycle needs before anything runs.
  // The names that it imports are getters of `__scope`, so they are live.
  const getters = exports.map(([, local]) => `() => ${local}`).join();
  const head = `with (__scope) return ${waits ? 'async ' : ''}function* () { 'use strict'; __export([${getters}]); yield;`;
  return { code: `${head}${code}\n}`, kind: 'module', imports, exports, waits, usesCommonJs };
}
