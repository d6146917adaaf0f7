// What to tell someone for whom no config was found: where it was looked for, and what they may have meant.
import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import { closeTo } from '../../core/near-miss';
import { searchFolderOf, targetPath } from '../../core/target';
import { foldersUp, isFile } from '../../disk/files';
import { shortPath } from '../../explain/for-terminal';
import { readerOf } from '../../formats/table';
import { fileNameOf } from '../../load/plan';
import defer * as known from '../../tools';
import type { Options, Result } from '../../tools/tool';
import { configFiles } from './config-files';
import { readJson } from './read-json';

/** `.examplerc.json`, `.examplerc.yaml` and so on as `.examplerc.*`. */
function withoutRepeats(names: string[]): string[] {
  const stemOf = (name: string) => name.slice(0, name.length - extname(name).length);
  const isOneOfMany = (name: string) =>
    extname(name) && names.filter((it) => stemOf(it) === stemOf(name)).length > 2;
  return [...new Set(names.map((name) => (isOneOfMany(name) ? `${stemOf(name)}.*` : name)))];
}

function describePlaces(tried: string[], start: string): { text: string; folders: string[] } {
  const isIn = (folder: string, path: string) => !relative(folder, path).startsWith('..');
  const above = [...foldersUp(start)];
  const folderOf = (path: string) => above.find((it) => isIn(it, path)) ?? '';
  const nameOf = (path: string) => relative(folderOf(path), path).replaceAll(sep, '/');
  const first = above.find((folder) => tried.some((it) => folderOf(it) === folder)) ?? start;
  const names = tried.filter((it) => folderOf(it) === first).map(nameOf);
  const folders = [...new Set(tried.filter((it) => names.includes(nameOf(it))).map(folderOf))];
  const others = withoutRepeats(tried.filter((it) => !names.includes(nameOf(it))));
  const range = folders.length > 1 ? ` and each folder above it, up to ${folders.at(-1)}` : '';
  const rest = others.length > 0 ? `; and for ${others.join(', ')}` : '';
  return {
    text: `Looked for ${withoutRepeats(names).join(', ')} in ${first}${range}${rest}.`,
    folders,
  };
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .map((name) => join(folder, name))
      .filter(isFile);
  } catch {
    return [];
  }
}

/** The tool that a file seems to be for: `example` for `.examplerc.yaml`, `example.conf` and `.example.json`. */
const toolOf = (path: string) =>
  basename(path)
    .replace(/^\./, '')
    .replace(/(?:[._-]?rc|[._-](?:config|conf|cfg|settings))?(?:\..*)?$/i, '')
    .toLowerCase();

const isConfigName = (path: string) => /rc(?:\.|$)|[._-]conf/i.test(basename(path));

function keysOfPackage(folder: string): string[] {
  try {
    return Object.keys(readJson(join(folder, 'package.json')) as object);
  } catch {
    return [];
  }
}

function suggestion(name: string, tried: string[], folders: string[]): string | undefined {
  const own = fileNameOf(name).toLowerCase();
  const nearby = folders
    .flatMap((it) => [it, join(it, '.config'), join(it, 'config')].flatMap(filesIn))
    .filter((it) => !tried.includes(it));
  // `example.js` is more likely the tool itself.
  const mayBeConfig = (path: string) =>
    isConfigName(path) || basename(path)[0] === '.' || typeof readerOf(path, {}) === 'object';
  const misnamed = nearby.find((it) => toolOf(it) === own && mayBeConfig(it));
  const rightName = (path: string) => {
    const wanted = extname(path) && !extname(path).endsWith('rc') ? extname(path) : '';
    const right = tried.find(
      (it) => toolOf(it) === own && (extname(it) === wanted || !readerOf(path, {})),
    );
    return right && join(dirname(path).replace(/[/\\]\.?config$/, ''), basename(right));
  };
  const advice = (path: string) => {
    const right = rightName(path);
    return right ? `rename it to ${shortPath(right)}` : 'give it one of those names';
  };
  const nameOf = (path: string) => /(?:[/\\]\.?config)?[/\\][^/\\]*$/.exec(path)?.[0];
  if (misnamed && tried.some((it) => nameOf(it) === nameOf(misnamed)))
    return `There is ${shortPath(misnamed)}, but ${name} does not look in that folder when it is run here. Give --cwd or --config.`;
  if (misnamed) return `If ${shortPath(misnamed)} is the config, ${advice(misnamed)}.`;

  const others = known.TOOLS.has(name) ? [] : [...known.TOOLS];
  const [tool] =
    others.find(
      ([other, { aliases = [] }]) => aliases.includes(name) || closeTo(name, [other])[0],
    ) ?? [];
  if (tool) return `Did you mean the tool "${tool}"?`;
  const near = nearby.find((it) => isConfigName(it) && closeTo(own, [toolOf(it)]).length > 0);
  if (near)
    return `There is ${shortPath(near)}. Did you mean the tool "${toolOf(near)}"? If not, ${advice(near)}.`;
  const [key] = closeTo(own, folders.flatMap(keysOfPackage)).filter((it) => it !== name);
  return (
    key && `package.json has the key "${key}". Did you mean that tool, or is the key misspelt?`
  );
}

/** Nothing if there is a config, or the tool looks for none. */
export async function whyNothing(
  { layers, errors }: Result,
  options: Options,
  isStranger: boolean,
): Promise<string | undefined> {
  const isConfig = ({ source, filepath }: (typeof layers)[number]) =>
    source === 'url' || (filepath !== undefined && source !== 'dotenv');
  if (errors.length > 0 || layers.some(isConfig)) return undefined;
  const { tried } = await configFiles(options);
  if (tried.length === 0) return undefined;
  const cwd = resolve(options.cwd ?? '.');
  const file = targetPath(cwd, options.file);
  const { text, folders } = describePlaces(tried, file ? searchFolderOf(file) : cwd);
  if (isStranger) return `presetry finds no config file for ${options.name}. ${text}`;
  return [
    `There is no config file for ${options.name}.`,
    text,
    suggestion(options.name, tried, folders),
  ]
    .filter(Boolean)
    .join(' ');
}
