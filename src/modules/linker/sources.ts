// Compiles files for the linker, and tells which JavaScript cannot run without it.
import { extname } from 'node:path';
import { version } from '../../../package.json';
import { isInPackage } from '../../core/layer';
import defer * as compiler from '../compile';
import { cached } from '../compile/cache';
import type { Compiled } from '../compile/compiled';
import { isEsm, sourceRewriter } from '../host';
import { locate, needsCompiler, requestsIn, type Found } from '../locate';
import { readCode } from '../source';
import { compilerOptionsFor } from '../tsconfig';

/** Raise this when the form of compiled code changes. */
const FORMAT = `${version}-3`;

export const isEsmFile = (id: string) => /\.m?js$/.test(id) && isEsm(id, readCode(id).text);

export function compileFile(
  filepath: string,
  isLoose: boolean,
  written = extname(filepath),
): Compiled {
  const { text } = readCode(filepath);
  const extension =
    /^\.js$/i.test(written) && isEsm(filepath, text) ? '.mjs' : written.toLowerCase();
  const isCompiled = needsCompiler(extension);
  const options = {
    isLoose,
    ...(isCompiled && compilerOptionsFor(filepath, extension.endsWith('x'))),
  };
  const rewrite = sourceRewriter.current;
  const compile = () =>
    compiler.compile(filepath, rewrite?.(filepath, text) ?? text, extension, options);
  // The project's JavaScript is only rewritten, and is not worth a copy in another folder.
  if (rewrite ?? (!isCompiled && !isInPackage(filepath))) return compile();
  return cached(filepath, JSON.stringify([FORMAT, filepath, extension, options, text]), compile);
}

const isBeyondNode = (found: Found | undefined, hasAttributes: boolean) =>
  found !== undefined &&
  (found.isInexact === true ||
    needsCompiler(found.filepath) ||
    (found.filepath.endsWith('.json') && !hasAttributes));

/** The files that an ES module imports, or nothing if it uses one of TypeScript's extras. */
function plainImportsOf(importer: string): (Found | undefined)[] | undefined {
  const { text } = readCode(importer);
  const likely = requestsIn(importer, text, true).map(locate);
  // Most files show at a glance that they need no parser.
  if (
    !/\b(?:require|__dirname|__filename)\b/.test(text) &&
    !likely.some((it) => isBeyondNode(it, false))
  )
    return likely;
  const { imports, usesCommonJs } = compileFile(importer, true);
  const found = imports.map(({ specifier }) =>
    locate({ specifier, importer, kind: 'import', isLoose: true }),
  );
  const leans =
    usesCommonJs ||
    imports.some(({ hasAttributes }, index) => isBeyondNode(found[index], hasAttributes));
  return leans ? undefined : found;
}

/**
 * Whether an ES module of the project's, or one that it imports, uses TypeScript's extras or a file
 * that the linker has run. `plain` holds the files that are known not to.
 */
export function leansOnLinker(
  filepath: string,
  plain: Set<string>,
  hasRun: (id: string) => boolean,
): boolean {
  const reached = new Set([filepath]);
  for (const id of reached) {
    if (plain.has(id) || isInPackage(id) || !isEsmFile(id)) continue;
    const imports = hasRun(id) ? undefined : plainImportsOf(id);
    if (!imports) return true;
    for (const found of imports) if (found) reached.add(found.filepath);
  }
  for (const id of reached) plain.add(id);
  return false;
}
