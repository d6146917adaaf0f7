// The files that a package offers to others. Their lines serve projects that are not here.
import { basename, dirname, join, resolve } from 'node:path';
import { isContainer } from '../../core/values';
import { foldersUp, isFile } from '../../disk/files';
import { readerOf } from '../../formats/table';
import { escapeRegExp } from '../../secrets/mask';
import type { Settings } from '../../tools/tool';
import { listOf } from '../../tools/values';
import { readJson, textOf } from '../loading/read-json';
import { filesInside, ignoringBy } from '../project/files';
import type { Project } from '../project/runs';

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return isContainer(value) ? Object.values(value).flatMap(textsIn) : [];
}

const ENDS = [
  '',
  ...'js cjs mjs ts cts mts json yaml yml'.split(' ').flatMap((it) => [`.${it}`, `/index.${it}`]),
];

/** The files that a path may stand for, with or without its extension. TypeScript's `./a.js` may be `./a.ts`. */
const filesAt = (path: string) =>
  [...ENDS.map((end) => resolve(path + end)), path.replace(/js$/, 'ts')].filter(isFile);

function namedBy(manifest: string, files: string[]): string[] {
  const folder = dirname(manifest);
  let fields: Settings;
  try {
    fields = readJson(manifest) as Settings;
  } catch {
    return [];
  }
  const main =
    fields.main ?? (fields.name && !fields.private && !fields.exports ? 'index' : undefined);
  const entries = textsIn([main, fields.exports]).map((it) => join(folder, it));
  // In `exports`, a `*` stands for any text. `files` is read as a .gitignore is.
  const wildcards = entries
    .filter((it) => it.includes('*'))
    .map((it) => new RegExp(`^${it.split('*').map(escapeRegExp).join('.*')}$`));
  const listed = textsIn(fields.files).map((it) =>
    it.replace(/^\.$/, '*').replace(/^(!?)\.\//, '$1/'),
  );
  const isListed = listed.length > 0 ? ignoringBy(folder, { defaults: listed }) : () => false;
  const inside = filesInside(files, folder).filter(
    (it) => isListed(it) || wildcards.some((pattern) => pattern.test(it)),
  );
  return [...entries.flatMap(filesAt), ...inside];
}

/** What `main`, `exports` and `files` name, and all that those lead to by a relative path. */
export function publishedFiles({ files, reader: { cwd } }: Project): Set<string> {
  const above = [...foldersUp(cwd)].map((it) => join(it, 'package.json')).find(isFile);
  const manifests = new Set([
    ...listOf(above),
    ...files.filter((it) => basename(it) === 'package.json'),
  ]);
  const reached = new Set([...manifests].flatMap((it) => namedBy(it, files)));
  for (const file of reached) {
    const mayLead = readerOf(file, {}) !== undefined && basename(file) !== 'package.json';
    for (const [, path = ''] of (mayLead ? textOf(file) : '').matchAll(
      /(?<=["'`\s[])(\.\.?\/[^"'`\s,\]]*)/g,
    ))
      for (const other of filesAt(join(dirname(file), path))) reached.add(other);
  }
  return reached;
}
