// A file in a package is shown by a path that a person can read, and if need be, click.
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInPackage } from '../../core/layer';
import { foldersUp, realPath } from '../../disk/files';
import { shortPath } from '../../explain/for-terminal';

/** pnpm, Bun and Yarn keep packages in folders whose names fill a row. */
const STORE = /[/\\](?:node_modules[/\\]\.\w+|\.yarn|pnpm[/\\]store)[/\\]/;

const known = new Map<string, { text: string; opens: boolean }>();

/** `near` is a file of the project's from which the package can be reached. */
function find(filepath: string, near: string | undefined) {
  const fromName = filepath.replace(/.*[/\\]node_modules[/\\]/, '');
  const folders = [...foldersUp(process.cwd()), ...(near ? foldersUp(dirname(near)) : [])];
  const linked = folders
    .map((it) => join(it, 'node_modules', fromName))
    .find((it) => realPath(it) === filepath);
  if (linked ?? !STORE.test(filepath)) return { text: shortPath(linked ?? filepath), opens: true };
  return { text: fromName, opens: false };
}

function wayTo(filepath: string, near?: string) {
  if (!isInPackage(filepath)) return { text: shortPath(filepath), opens: true };
  const key = `${filepath}\0${near}`;
  const way = known.get(key) ?? find(filepath, near);
  known.set(key, way);
  return way;
}

export const shownPath = (filepath: string, near?: string) => wayTo(filepath, near).text;

/** On a terminal, makes `text` a link to the file if the path that is shown for it does not open. */
export function linkedTo(
  filepath: string | undefined,
  near: string | undefined,
  text: string,
): string {
  if (
    !filepath ||
    !process.stdout.isTTY ||
    process.env.TERM === 'dumb' ||
    wayTo(filepath, near).opens
  )
    return text;
  const label = text.trimEnd();
  return `\x1b]8;;${pathToFileURL(filepath).href}\x1b\\${label}\x1b]8;;\x1b\\${text.slice(label.length)}`;
}
