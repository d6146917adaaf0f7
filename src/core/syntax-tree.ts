// Reading JavaScript and TypeScript without running it. Whoever uses this brings the parser.
import { extname } from 'node:path';
import { fail, messageOf } from './errors';
import { isArray, isObject } from './values';

interface SyntaxNode {
  type: string;
}

type Parse<Tree> = (text: string, options: object) => Tree;

export const isTypeScript = (extension: string) => /^\.[cm]?tsx?$/i.test(extension);

/** Parses a file as a module or, failing that, as CommonJS. `parse` is that of @babel/parser. */
export function parseWith<Tree>(
  parse: Parse<Tree>,
  filepath: string,
  text: string,
  extension = extname(filepath),
): Tree {
  const isTyped = isTypeScript(extension);
  const plugins = [
    'decorators-legacy',
    'deprecatedImportAssert',
    'explicitResourceManagement',
    ...(isTyped ? ['typescript'] : []),
    ...(/x$/i.test(extension) ? ['jsx'] : []),
  ];
  const errors: { loc?: { line: number; column: number; index: number } }[] = [];
  for (const sourceType of /^\.m/i.test(extension) ? ['module'] : ['module', 'script']) {
    try {
      const allowReturnOutsideFunction = sourceType === 'script';
      return parse(text, {
        sourceType,
        plugins,
        allowReturnOutsideFunction,
        allowUndeclaredExports: isTyped,
        attachComment: false,
      });
    } catch (error) {
      errors.push(error as (typeof errors)[number]);
    }
  }
  // The reading that got further is the one that the author meant.
  const [cause] = errors.toSorted((a, b) => (b.loc?.index ?? 0) - (a.loc?.index ?? 0));
  const why = messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '');
  const place = cause?.loc && { line: cause.loc.line, column: cause.loc.column + 1 };
  fail('SYNTAX_ERROR', `Syntax error: ${why}.`, { filepath, ...place, text, cause });
}

/** Calls `visit` with each node of a tree, parents first. */
export function walk<Node extends SyntaxNode>(
  root: Node,
  visit: (node: Node, parent?: Node) => void,
): void {
  const waiting: [Node, Node?][] = [[root]];
  for (let next; (next = waiting.pop());) {
    const [node, parent] = next;
    visit(node, parent);
    for (const field of Object.values(node)) {
      for (const child of isArray(field) ? field : [field]) {
        if (isObject(child) && typeof child.type === 'string')
          waiting.push([child as unknown as Node, node]);
      }
    }
  }
}
