// eslint.config.js.
import { dirname, resolve } from 'node:path';
import { from, type Ignored } from '../index';
import { rules } from './eslint-rules';
import { isMatch, pathFrom } from './project';
import {
  isObject,
  Named,
  type Match,
  type Question,
  type Result,
  type Settings,
  type Tool,
} from './tool';

export const PLACES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((end) => `eslint.config.${end}`);

type Pattern = string | ((file: string) => boolean) | Pattern[];

interface Entry extends Settings {
  files?: Pattern[];
  ignores?: Pattern[];
  basePath?: string;
  plugins?: Settings;
  languageOptions?: Settings;
}

function matches(pattern: Pattern, path: string, file: string): boolean {
  if (typeof pattern === 'function') return pattern(file);
  if (Array.isArray(pattern)) return pattern.every((part) => matches(part, path, file));
  return isMatch(pattern.replace(/^(!?)\.\//, '$1'), path);
}

/** Whether a path is ignored once `pattern` has had its turn. A `!` takes back. */
function afterPattern(pattern: Pattern, isIgnored: boolean, path: string, file: string): boolean {
  if (typeof pattern === 'string' && pattern[0] === '!')
    return isIgnored && !matches(pattern.slice(1), path, file);
  return isIgnored || matches(pattern, path, file);
}

const match: Match = ({ section, file, root }) => {
  const { files, ignores = [], basePath = '.' } = section as Entry;
  const path = pathFrom(resolve(root, basePath), file);
  const isListed = files?.some((pattern) => matches(pattern, path, file)) ?? true;
  return (
    isListed &&
    !path.startsWith('../') &&
    !ignores.reduce((so: boolean, it) => afterPattern(it, so, path, file), false)
  );
};

/** A file is ignored if it is, or if any folder on the way to it is. */
function ignoredBy(result: Result, root: string, file: string): Ignored | false {
  const own = (result.get('globalIgnores') ?? []) as Entry[];
  const entries: Entry[] = [{ ignores: ['**/node_modules/', '.git/'] }, ...own];
  const names = pathFrom(root, file).split('/');
  for (let depth = 1; depth <= names.length; depth++) {
    const place = resolve(root, ...names.slice(0, depth));
    let found: [entry: number, item: number] | undefined;
    for (const [entry, { ignores = [], basePath = '.' }] of entries.entries()) {
      const path = pathFrom(resolve(root, basePath), place);
      if (path === '' || path.startsWith('..')) continue;
      for (const [item, pattern] of ignores.entries()) {
        const isIgnored = afterPattern(
          pattern,
          Boolean(found),
          depth < names.length ? `${path}/` : path,
          place,
        );
        found = isIgnored ? (found ?? [entry, item]) : undefined;
      }
    }
    if (!found) continue;
    const [entry, item] = found;
    const origin =
      entry > 0
        ? result.explain(['globalIgnores', entry - 1, 'ignores', item]).origins.at(-1)
        : undefined;
    const filepath = origin && (origin.filepath ?? origin.loadedBy);
    return { pattern: String(entries[entry]?.ignores?.[item]), filepath, line: origin?.line };
  }
  return false;
}

/** A pattern such as `src/*` adds settings, but does not make ESLint take a file up. */
function isTakenUp({ layers }: Result, root: string, file: string): boolean {
  const isSpecific = (it: Pattern) => typeof it !== 'string' || !/^\*$|^!|\/\*\*?$/.test(it);
  return (
    /\.[cm]?js$/.test(file) ||
    layers.some(({ files, value }) =>
      match({
        section: {
          files: ((files ?? []) as Pattern[]).filter(isSpecific),
          basePath: value.basePath as string,
        },
        file,
        root,
        dirname: root,
      }),
    )
  );
}

const names = new WeakMap<object, Named>();

/** A plugin, a parser or a processor, which is shown by its name. */
function named(it: unknown, otherwise: string): unknown {
  if (!isObject(it)) return it;
  const { name = otherwise, version } = (it.meta ?? it) as Partial<Record<string, string>>;
  if (!names.has(it)) names.set(it, new Named(it, version ? `${name}@${version}` : name));
  return names.get(it);
}

function toSection(entry: Entry): Settings {
  if (!isObject(entry)) return entry;
  if (entry.ignores && Object.keys(entry).every((key) => /^(?:ignores|name|basePath)$/.test(key)))
    return { name: entry.name, globalIgnores: [entry] };
  const { plugins, processor, languageOptions: language } = entry;
  if (!plugins && !processor && !language?.parser) return entry;
  const { parserOptions: given } = language ?? {};
  // Vue's parser takes the parser for scripts as an option.
  const parserOptions =
    isObject(given) && given.parser ? { ...given, parser: named(given.parser, 'a parser') } : given;
  return {
    ...entry,
    plugins:
      plugins &&
      Object.fromEntries(Object.entries(plugins).map(([name, it]) => [name, named(it, name)])),
    processor: named(processor, 'a processor'),
    languageOptions: language && {
      ...language,
      parser: named(language.parser, 'a parser'),
      parserOptions,
    },
  };
}

function invoke(exported: unknown): unknown {
  if (typeof (exported as Settings | undefined)?.then === 'function')
    return Promise.resolve(exported).then(invoke);
  if (typeof exported === 'function') return invoke((exported as () => unknown)());
  return ([exported].flat(9) as Entry[]).map(toSection);
}

export function flatConfig({ cwd, file }: Question, searchesFromFile: boolean): Tool {
  const rootOf = ({ filepath }: Result) => (filepath ? dirname(filepath) : cwd);
  return {
    options: {
      name: 'eslint',
      sources: [from.search({ places: PLACES, start: searchesFromFile ? undefined : '.' })],
      presets: false,
      plugins: false,
      markers: false,
      sections: { match, label: 'name' },
      processor: 'overlay',
      preprocessor({ value }) {
        const settings = { ...(value as Settings) };
        delete settings.basePath;
        return settings;
      },
      overrides: { rules, globalIgnores: { processor: 'arrayPush' } },
      invoke,
    },
    ignored: (result) => file !== undefined && ignoredBy(result, rootOf(result), file),
    notes: (result) =>
      file && result.filepath && !isTakenUp(result, rootOf(result), file)
        ? [
            `ESLint passes over ${pathFrom(cwd, file)}, since no entry lists such a file under "files".`,
          ]
        : [],
  };
}
