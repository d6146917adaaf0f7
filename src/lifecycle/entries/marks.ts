// Two entries are the same plugin if they have the same label, and share a mark. A mark is a package
// with its subpath, a file, or the very export. So a name, a path and an import can all be one plugin.
import { dirname, extname } from 'node:path';
import type { Task } from '../../core/task';
import type { Run } from '../run';
import type { Entry, Located } from '../stages';
import { type Identity, readFile, resolverOf } from './load';

export type Mark = unknown;

const named = (fullName: string) => `name ${fullName}`;

/** The id by which a file in node_modules could have been named: its package, with a subpath unless it is the main file. */
export function packageIdOf(run: Run, filepath: string): string | undefined {
  const [, name, subpath = ''] =
    /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)(\/.*)/.exec(filepath.replaceAll('\\', '/')) ?? [];
  if (name === undefined) return undefined;
  const main = resolverOf(run).find({ id: name, dirname: dirname(filepath), naming: {} });
  return main?.filepath === filepath
    ? name
    : name + subpath.slice(0, subpath.length - extname(subpath).length);
}

export const isByPath = ({ fullName = '' }: Located) => /^(?:[/\\]|\w:)/.test(fullName);

/** A file that does not load has no export. Its error comes if the plugin is used. */
function* exportOf(run: Run, entry: Entry, located: Located): Task<Mark[]> {
  try {
    const { value } = located.document ?? (yield* readFile(run, entry, located));
    return Object(value) === value ? [value] : [];
  } catch {
    return [];
  }
}

/**
 * `inlineFolders` are those of the layers that have listed a plugin itself. A name that does not resolve
 * from its own layer may do so from there. With `isUsed`, the file is going to be read in any case.
 */
export function* marksOf(
  identity: Identity,
  inlineFolders: Iterable<string>,
  isUsed: boolean,
): Task<Mark[]> {
  const { run, entry, found, request } = identity;
  const folders = [...inlineFolders];
  if (found) {
    const { key, fullName, filepath, document } = found;
    const packageId = filepath && isByPath(found) ? packageIdOf(run, filepath) : undefined;
    const exported =
      isUsed || document || folders.length > 0 ? yield* exportOf(run, entry, found) : [];
    return [key, ...[fullName, packageId].flatMap((it) => (it ? named(it) : [])), ...exported];
  }
  if (!request) return [];
  const marks: Mark[] = resolverOf(run).fullNames(request).map(named);
  for (const folder of folders) {
    const file = resolverOf(run).find({ ...request, dirname: folder });
    if (file) marks.push(...(yield* exportOf(run, entry, { key: file.filepath, ...file })));
  }
  return marks;
}

/** What the journal keeps of an entry, whatever becomes of it. */
export function useOf(run: Run, { name, path, label }: Entry, located: Located | undefined) {
  const { filepath, fullName } = located ?? {};
  const isPath = run.observer && filepath && isByPath(located as Located);
  return {
    name,
    path,
    label,
    filepath,
    fullName: (isPath && packageIdOf(run, filepath)) || fullName,
  };
}
