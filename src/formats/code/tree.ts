// The one way to the JavaScript parser. It reads JavaScript and TypeScript without running them.
import { extname } from 'node:path';
import type { ParserOptions, ParserPlugin } from '@babel/parser';
import type { Node, Program } from '@babel/types';
import { fail, messageOf } from '../../core/errors';
import { isArray } from '../../core/values';
import { babelParser } from '../../packages';
import { refuseLeftovers } from '../leftovers';

export const isTypeScript = (extension: string) => /^\.[cm]?tsx?$/i.test(extension);

/** The ways to read a file, likeliest first: as a module or as CommonJS, with either kind of decorator. */
function readingsOf(text: string, extension: string): ParserOptions[] {
  const isTyped = isTypeScript(extension);
  const common: ParserPlugin[] = [
    'decoratorAutoAccessors',
    'deprecatedImportAssert',
    'explicitResourceManagement',
  ];
  if (isTyped) common.push('typescript');
  if (/x$/i.test(extension)) common.push('jsx');
  const decorators: ParserPlugin[] = text.includes('@')
    ? ['decorators', 'decorators-legacy']
    : ['decorators'];
  const sourceTypes = /^\.m/i.test(extension)
    ? (['module'] as const)
    : (['module', 'script'] as const);
  return sourceTypes.flatMap((sourceType) =>
    decorators.map((kind) => ({
      sourceType,
      plugins: [kind, ...common],
      allowReturnOutsideFunction: sourceType === 'script',
      allowUndeclaredExports: isTyped,
      // A comment in a file with JSX may name the function that makes elements.
      attachComment: common.includes('jsx'),
    })),
  );
}

export function parseFile(filepath: string, text: string, extension = extname(filepath)) {
  const { parse } = babelParser();
  const errors: { loc?: { line: number; column: number; index: number } }[] = [];
  for (const options of readingsOf(text, extension)) {
    try {
      return parse(text, options);
    } catch (error) {
      errors.push(error as (typeof errors)[number]);
    }
  }
  refuseLeftovers(text, { filepath });
  // The reading that got further is the one that the author meant.
  const [cause] = errors.toSorted((a, b) => (b.loc?.index ?? 0) - (a.loc?.index ?? 0));
  const why = messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '');
  const place = cause?.loc && { line: cause.loc.line, column: cause.loc.column + 1 };
  fail('SYNTAX_ERROR', `Syntax error: ${why}.`, { filepath, ...place, text, cause });
}

export function parseCode(filepath: string, text: string, extension?: string): Program {
  return parseFile(filepath, text, extension).program;
}

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && typeof (value as Node | null)?.type === 'string';

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const field of Object.values(node) as unknown[]) {
    if (isNode(field)) children.push(field);
    else if (isArray(field)) for (const child of field) if (isNode(child)) children.push(child);
  }
  return children;
}

/** Calls `visit` with each node of a tree, parents first. Where it returns `false`, the children are left out. */
export function walk(root: Node, visit: (node: Node, parent?: Node) => unknown): void {
  const waiting: [Node, Node?][] = [[root]];
  for (let next; (next = waiting.pop());) {
    const [node, parent] = next;
    if (visit(node, parent) !== false)
      for (const child of childrenOf(node)) waiting.push([child, node]);
  }
}

export const startOf = (node: Node) => node.start as number;
export const endOf = (node: Node) => node.end as number;
