// What is saved of a project is the same on every machine: it has no absolute path, and no token.
import { existsSync } from 'node:fs';
import { isAbsolute, normalize, parse, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { realPath } from '../../disk/files';
import { withSlashes } from '../../disk/inside';
import { escapeRegExp } from '../../secrets/mask';
import { secretVariableMask } from '../showing/secret-variables';

/** The ways in which a folder stands in a text: as a path, as a URL, and in a RegExp, escaped or not. */
function spellingsOf(folder: string): string[] {
  const paths = [pathToFileURL(folder).href, folder, withSlashes(folder)];
  const sources = paths.flatMap((it) => [it, escapeRegExp(it)]);
  return [...sources, ...sources.map((it) => it.replaceAll('/', '\\/'))];
}

/** The folder of a package in the store of pnpm, Bun or Yarn. It has the version, and more, in its name. */
const STORE = /(?:node_modules\/\.\w+|\.yarn\/\w+)\/(?:[^/]+\/)+?(?=node_modules\/)/;

/** Gives a function that takes the absolute paths out of a text. */
function withoutPathsFor(cwd: string, version: number): (text: string) => string {
  const folders = [...new Set([cwd, realPath(cwd) ?? cwd])].filter((it) => it !== parse(it).root);
  const spellings = [...new Set(folders.flatMap(spellingsOf))].map(escapeRegExp);
  // Only the slash that opens a RegExp may stand before the folder.
  const inText = new RegExp(
    `(?<![\\w.\\\\-]|./)(?:${spellings.join('|') || '\0'})(?![\\w.-])`,
    'g',
  );
  const topOf = (path: string) => normalize(path).split(sep, 2).join(sep);

  return function withoutPaths(text): string {
    const [, start, path] = /^(!+|file:\/\/(?:\/(?=\w:))?)(.+)/s.exec(text) ?? [];
    const inProject = text.replace(inText, '.');
    if (start && path && inProject === text) {
      const portable = withoutPaths(path);
      return portable === path ? text : start.replace(/^file.*/, '') + portable;
    }
    if (!isAbsolute(text) || /^\/[\^\\(]/.test(text)) return inProject;
    // Version 1 did not tell one node_modules from another. Nor can we, where that is outside the project.
    const inPackage = /^.*[/\\](node_modules[/\\].*)/s.exec(text)?.[1];
    if (inPackage && (version === 1 || inProject === text)) return withSlashes(inPackage);
    if (inPackage) return withSlashes(inProject).replace(STORE, '').replace(/^\.\//, '');
    if (inProject !== text) return withSlashes(inProject);
    // `/api` is more likely an address than a folder.
    const isOnDisk =
      folders.some((it) => topOf(it) === topOf(text)) ||
      (topOf(text) !== normalize(text) && existsSync(text));
    return isOnDisk ? withSlashes(relative(cwd, text)) : text;
  };
}

/** Gives a function that puts a text into the form in which it is saved. */
export function savedTextFor(cwd: string, version: number): (text: string) => string {
  const [withoutPaths, withoutSecrets] = [withoutPathsFor(cwd, version), secretVariableMask()];
  return (text) => withoutSecrets(withoutPaths(text));
}
