// Says which files of src/ go into which file of dist/, and what each of those has to export.
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

const parse = (path) =>
  ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);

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

/** The names that `export *` takes from a file. */
function valuesExportedBy(path) {
  return parse(path).statements.flatMap((node) => {
    const isExported =
      ts.getCombinedModifierFlags(node.declarationList?.declarations[0] ?? node) &
      ts.ModifierFlags.Export;
    const declared = isExported ? (node.declarationList?.declarations ?? [node]) : [];
    const passed = (!node.isTypeOnly && node.exportClause?.elements) || [];
    return [...declared, ...passed]
      .filter(({ isTypeOnly }) => !isTypeOnly)
      .map(({ name }) => name.text);
  });
}

/** The imports of a file that are there at run time. `target` is absent for a package. */
function importsOf(path) {
  const file = parse(path);
  return file.statements.flatMap((node) => {
    const { moduleSpecifier, importClause: clause } = node;
    if (!moduleSpecifier || (clause ?? node).isTypeOnly) return [];
    const specifier = moduleSpecifier.text;
    const base = posix.join(posix.dirname(path), specifier);
    const target = specifier[0] === '.' && [`${base}.ts`, `${base}/index.ts`].find(existsSync);
    const bindings = clause?.namedBindings ?? node.exportClause;
    if (clause?.phaseModifier !== ts.SyntaxKind.DeferKeyword) {
      const elements = bindings?.elements?.filter(({ isTypeOnly }) => !isTypeOnly) ?? [];
      const pairs =
        (clause ?? bindings)
          ? elements.map(({ name, propertyName = name }) => [propertyName.text, name.text])
          : valuesExportedBy(target).map((name) => [name, name]);
      return { node, specifier, target, pairs, names: pairs.map(([name]) => name) };
    }
    const uses = usesOf(bindings.name.text, file);
    const names = uses.flatMap(({ parent }) =>
      ts.isPropertyAccessExpression(parent) ? parent.name.text : [],
    );
    if (target && names.length < uses.length && !path.includes('packages'))
      throw new Error(`${path}: read only members of the deferred import "${bindings.name.text}".`);
    return { node, specifier, target, namespace: bindings.name.text, uses, names };
  });
}

/**
 * A chunk starts at one of `first`, or at a file that is imported with `import defer`. It takes all
 * that its start imports and that no earlier chunk has. After `first`, the small ones choose first.
 */
export function planChunks(first, last, isBuiltApart) {
  const imports = new Map();
  const starts = new Set();
  const waiting = new Set([...Object.values(first).flat(), ...Object.values(last)]);
  for (const path of waiting) {
    imports.set(path, importsOf(path));
    for (const it of imports.get(path)) {
      if (!it.target || isBuiltApart(it.target)) it.target = undefined;
      else waiting.add(it.target);
      if (it.target && it.namespace) starts.add(it.target);
    }
  }

  const chunkOf = new Map();
  const untaken = (paths) => {
    const reached = new Set(paths.filter((path) => !chunkOf.has(path)));
    for (const path of reached)
      for (const { target, namespace } of imports.get(path))
        if (target && !namespace && !chunkOf.has(target)) reached.add(target);
    return [...reached];
  };
  const take = (name, paths) => untaken(paths).forEach((path) => chunkOf.set(path, name));
  for (const [name, paths] of Object.entries(first)) take(name, paths);
  const sizeOf = (start) =>
    untaken([start]).reduce((sum, path) => sum + readFileSync(path).length, 0);
  for (const start of [...starts].sort((a, b) => sizeOf(a) - sizeOf(b)))
    take(start.replace(/^src.|(.index)?\.ts$/g, '').replaceAll('/', '-'), [start]);
  for (const [name, path] of Object.entries(last)) take(name, [path]);

  const declarerOf = (name, path) => {
    const passed = imports
      .get(path)
      .find(({ node, names }) => ts.isExportDeclaration(node) && names.includes(name));
    return passed && chunkOf.get(passed.target) === chunkOf.get(path)
      ? declarerOf(name, passed.target)
      : path;
  };
  const exportsOf = new Map([...chunkOf.values()].map((name) => [name, new Map()]));
  for (const [path, all] of imports) {
    for (const { target, names, namespace } of all) {
      if (!target || (!namespace && chunkOf.get(target) === chunkOf.get(path))) continue;
      const exported = exportsOf.get(chunkOf.get(target));
      for (const name of names) {
        const declaring = declarerOf(name, target);
        if ((exported.get(name) ?? declaring) !== declaring)
          throw new Error(
            `${declaring} and ${exported.get(name)} share a chunk, and both export "${name}".`,
          );
        exported.set(name, declaring);
      }
    }
  }
  return { imports, chunkOf, exportsOf };
}
