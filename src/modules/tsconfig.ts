// The settings of tsconfig.json that change what a file means when it runs.
import { dirname, join, resolve } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import { codeOf, fail, messageOf } from '../core/errors';
import { isInPackage } from '../core/layer';
import { foldersUp, isFile, noteContent } from '../disk/files';
import { readText } from '../disk/read-text';
import { getTsconfig } from '../packages';

export interface CompilerOptions {
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  strictNullChecks?: boolean;
  verbatimModuleSyntax?: boolean;
  jsx?: string;
  jsxImportSource?: string;
  jsxFactory?: string;
  jsxFragmentFactory?: string;
}

/** Without one of these words, a tsconfig.json is not worth loading its reader for. */
const MATTERS =
  /"(?:paths|baseUrl|extends|references|jsx|experimentalDecorators|emitDecoratorMetadata|verbatimModuleSyntax)/;

function read(path: string): TsConfigResult {
  const reads = new Map<string, string>();
  try {
    return { path, config: getTsconfig().parseTsconfig(path, reads) };
  } finally {
    // The library tells which files it extends only through the keys of its cache.
    for (const key of reads.keys()) {
      const extended = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
      if (extended) noteContent(resolve(extended));
    }
  }
}

/** The project that includes `filepath`: `project` itself, or one that it refers to. */
function including(
  filepath: string,
  project: TsConfigResult,
  seen: Set<string>,
): TsConfigResult | undefined {
  seen.add(project.path);
  if (getTsconfig().createFilesMatcher(project)(filepath)) return project;
  for (const reference of project.config.references ?? []) {
    const named = resolve(dirname(project.path), reference.path);
    const path = [named, join(named, 'tsconfig.json')].find(isFile);
    const found = path && !seen.has(path) && including(filepath, read(path), seen);
    if (found) return found;
  }
  return undefined;
}

interface Projects {
  /** The tsconfig.json that is nearest to a file. */
  nearest: TsConfigResult;
  /** The project that includes the file, if one does. It may be the same. */
  own?: TsConfigResult;
}

function projectsOf(filepath: string): Projects | undefined {
  const path = [...foldersUp(dirname(filepath))]
    .map((it) => join(it, 'tsconfig.json'))
    .find(isFile);
  if (!path || !MATTERS.test(readText(path).text)) return undefined;
  try {
    const nearest = read(path);
    return { nearest, own: including(filepath, nearest, new Set()) };
  } catch (cause) {
    if (codeOf(cause) === 'MISSING_DEPENDENCY') throw cause;
    fail('LOAD_FAILED', `Cannot read it: ${messageOf(cause)}`, { filepath: path, cause });
  }
}

/** A broken tsconfig.json matters only to a file that cannot do without it. */
function projectsIfSound(filepath: string) {
  try {
    return projectsOf(filepath);
  } catch {
    return undefined;
  }
}

/** The paths that `paths` and `baseUrl` make of a name: first by the file's own project, then by the nearest. */
export function tsconfigPathsFor(specifier: string, importer: string, isNeeded: boolean): string[] {
  const { own, nearest } = (isNeeded ? projectsOf(importer) : projectsIfSound(importer)) ?? {};
  return [...new Set([own, nearest])].flatMap(
    (project) => (project && getTsconfig().createPathsMatcher(project)?.(specifier)) ?? [],
  );
}

export function compilerOptionsFor(filepath: string, hasJsx: boolean): CompilerOptions {
  if (!hasJsx && isInPackage(filepath)) return {};
  const { own, nearest } = (hasJsx ? projectsOf(filepath) : projectsIfSound(filepath)) ?? {};
  const options = (own ?? nearest)?.config.compilerOptions ?? {};
  const { jsx, jsxImportSource, jsxFactory, jsxFragmentFactory } = options;
  const { experimentalDecorators, emitDecoratorMetadata } = options;
  return {
    experimentalDecorators,
    emitDecoratorMetadata,
    strictNullChecks: options.strictNullChecks ?? options.strict,
    // It runs more code, so it holds only where tsc would enforce it.
    verbatimModuleSyntax: own && options.verbatimModuleSyntax,
    jsx,
    jsxImportSource,
    jsxFactory,
    jsxFragmentFactory,
  };
}
