import { isInPackage } from '../core/layer';
import { runtimeRequire } from '../core/lazy';
import { realPath } from '../disk/files';
import defer * as compiler from './compile';
import defer * as host from './host';
import defer * as linking from './linker';
import defer * as locating from './locate';
import type { Reloader } from './reload';
import { readCode } from './source';

/** The files that the process's copy of a file imports: as Node or the linker ran it, or as its source says. */
function importsOf(filepath: string): Iterable<string> {
  const linked = linking.reached.get(filepath);
  if (linked) return linked;
  try {
    const { text } = readCode(filepath);
    if (host.isEsm(filepath, text)) {
      const { imports } = compiler.compile(filepath, text, '.mjs', {});
      return imports.flatMap(
        ({ specifier }) =>
          locating.locate({ specifier, importer: filepath, kind: 'import' })?.filepath ?? [],
      );
    }
  } catch {
    // It has been deleted or broken since.
  }
  return runtimeRequire().cache[filepath]?.children?.map(({ filename }) => filename) ?? [];
}

/** `files`, and then the project's own files that they import, at any depth. */
export function withImports(files: Iterable<string>, reloaderOf?: () => Reloader): string[] {
  const all = new Set(files);
  for (const filepath of all) {
    if (!/\.[cm]?[jt]sx?$/i.test(filepath) || isInPackage(filepath)) continue;
    const real = realPath(filepath) ?? filepath;
    for (const id of reloaderOf?.().ownCopy(real)?.imports ?? importsOf(real))
      if (host.isOfProject(id)) all.add(id);
  }
  return [...all];
}
