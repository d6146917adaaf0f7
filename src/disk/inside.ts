import { isAbsolute, join, relative, sep } from 'node:path';
import { foldersUp, isFile, realPath } from './files';

export const withSlashes = (path: string) => (sep === '/' ? path : path.replaceAll(sep, '/'));

export const leadsOut = (path: string) => /^\.\.(?:[/\\]|$)/.test(path) || isAbsolute(path);

/** The way from `folder` to `file`, with slashes. A file that is outside only because of a symlink is inside. */
export function pathFrom(folder: string, file: string): string {
  if (file.startsWith(folder + sep)) return withSlashes(file.slice(folder.length + 1));
  const plain = relative(folder, file);
  const realFolder = leadsOut(plain) && realPath(folder);
  for (const above of realFolder ? [...foldersUp(file)].reverse() : []) {
    // A file that is itself a link is where its name says.
    const real = above === file && isFile(file) ? undefined : realPath(above);
    const inside = real && relative(realFolder as string, real);
    if (inside !== undefined && !leadsOut(inside))
      return withSlashes(join(inside, relative(above, file)));
  }
  return withSlashes(plain);
}
