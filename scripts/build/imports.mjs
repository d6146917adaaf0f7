// Rewrites two kinds of import in our source, before the bundler sees it.
import ts from 'typescript';

/** The places where a file reads the variable `name`. */
function usesOf(name, file) {
  const uses = [];
  const visit = (node) => {
    if (
      ts.isImportDeclaration(node) ||
      (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))
    )
      return;
    if (ts.isIdentifier(node) && node.text === name) {
      const { parent } = node;
      const isKey =
        ts.isPropertyAccessExpression(parent) ||
        ts.isPropertyAssignment(parent) ||
        ts.isClassElement(parent) ||
        ts.isTypeElement(parent);
      if (parent.name !== node && parent.propertyName !== node) uses.push(node);
      else if (!isKey && parent.propertyName !== node)
        throw new Error(`${file.fileName}: "${name}" is a deferred import, and is declared again.`);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return uses;
}

function editsFor(node, file, loaderOf) {
  const clause = node.importClause;
  if (!clause || clause.isTypeOnly) return [];
  const specifier = node.moduleSpecifier.text;
  const replace = (text) => [node.getStart(), node.end, text];

  // `import defer * as yaml` loads the file when `yaml` is first read. Node cannot do that yet.
  if (clause.phaseModifier === ts.SyntaxKind.DeferKeyword) {
    const name = clause.namedBindings.name.text;
    return [
      replace(`var ${name}_; const ${name} = () => (${name}_ ??= ${loaderOf(specifier)});`),
      ...usesOf(name, file).map((use) => [use.getStart(), use.end, `(${name}())`]),
    ];
  }
  // When a tool bundles us into an ES module, there is no `require` for Node's own modules.
  if (!specifier.startsWith('node:')) return [];
  if (clause.name)
    return [replace(`const ${clause.name.text} = process.getBuiltinModule('${specifier}');`)];
  const names = clause.namedBindings.elements
    .filter(({ isTypeOnly }) => !isTypeOnly)
    .map(({ name, propertyName = name }) => `${propertyName.text}: ${name.text}`);
  return [replace(`const { ${names} } = process.getBuiltinModule('${specifier}');`)];
}

/** `loaderOf` gives the expression that loads a deferred import. */
export function rewriteImports(code, id, loaderOf) {
  const file = ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true);
  return file.statements
    .filter(ts.isImportDeclaration)
    .flatMap((node) => editsFor(node, file, loaderOf))
    .sort(([a], [b]) => b - a)
    .reduce((text, [start, end, put]) => text.slice(0, start) + put + text.slice(end), code);
}
