// eslint.config.js.
import { dirname, resolve } from 'node:path';
import { noteCopy } from '../../core/copies';
import { from } from '../../index';
import { majorOf } from '../installation';
import { isMatch, nearest, pathFrom } from '../project';
import {
  fileStatus,
  type IgnoredBy,
  type Match,
  type Options,
  type Result,
  type Settings,
  type Setup,
} from '../tool';
import { isObject, NO_CONVENTIONS, remembering } from '../values';
import type { InstalledEslint } from './ask';
import { FLAT_PLACES } from './kind';
import { withNames } from './names';
import { rules } from './rules';

type Pattern = string | ((file: string) => boolean) | Pattern[];

interface Entry extends Settings {
  files?: Pattern[];
  ignores?: Pattern[];
  basePath?: string;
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
  const { files, ignores = [], basePath } = section as Entry;
  const path = pathFrom(basePath ? resolve(root, basePath) : root, file);
  const isListed = files?.some((pattern) => matches(pattern, path, file)) ?? true;
  return (
    isListed &&
    !path.startsWith('../') &&
    !ignores.reduce((so: boolean, it) => afterPattern(it, so, path, file), false)
  );
};

/** A file is ignored if it is, or if any folder on the way to it is. */
function ignoredBy(result: Result, root: string, file: string): IgnoredBy | false {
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
    const pattern = String(entries[entry]?.ignores?.[item]);
    return { pattern, filepath, line: origin?.line, usedAt: origin?.usedAt };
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

function toSection(entry: Entry): Settings {
  if (!isObject(entry)) return entry;
  const onlyIgnores =
    entry.ignores && Object.keys(entry).every((key) => /^(?:ignores|name|basePath)$/.test(key));
  return noteCopy(
    onlyIgnores ? { name: entry.name, globalIgnores: [entry] } : withNames(entry),
    entry,
  );
}

function invoke(exported: unknown): unknown {
  if (typeof (exported as Settings | undefined)?.then === 'function')
    return Promise.resolve(exported).then(invoke);
  if (typeof exported === 'function') return invoke((exported as () => unknown)());
  const sections = ([exported].flat(9) as Entry[]).map(toSection);
  return Array.isArray(exported) ? noteCopy(sections, exported) : sections;
}

export function flatConfig({ cwd, config, installation }: Setup, installed?: InstalledEslint) {
  const searchesFromFile =
    !installation ||
    majorOf(installation) >= 10 ||
    /config_lookup_from_file/.test(process.env.ESLINT_FLAGS ?? '');
  // The patterns of a config that the user named start at the working folder.
  const rootOf = ({ filepath }: Result) => (filepath && !config ? dirname(filepath) : cwd);

  const isMatched = (file: string, result: Result) => isTakenUp(result, rootOf(result), file);

  const optionsWith = remembering((filepath: string | undefined): Options => ({
    name: 'eslint',
    sources: [
      filepath && config
        ? from.file(filepath, { root: cwd })
        : // A search tells of the configs that lost it, and says where it looked in vain.
          from.search({
            places: FLAT_PLACES,
            start: filepath ? dirname(filepath) : searchesFromFile ? undefined : '.',
          }),
    ],
    ...NO_CONVENTIONS,
    presets: false,
    sections: { match, label: 'name' },
    processor: 'overlay',
    preprocessor({ value }) {
      const settings = { ...(value as Settings) };
      delete settings.basePath;
      return settings;
    },
    overrides: { rules, globalIgnores: { processor: 'arrayPush' } },
    invoke,
  }));
  const configIn = remembering(async (folder: string) =>
    installed?.configFor
      ? await installed.configFor(resolve(folder, '_.js'))
      : nearest(FLAT_PLACES, searchesFromFile ? folder : cwd),
  );

  return {
    optionsFor: async (file: string | undefined) =>
      optionsWith(config ?? (await configIn(file ? dirname(file) : cwd))),
    isMatched,
    statusOf: (file: string, result: Result) =>
      fileStatus(ignoredBy(result, rootOf(result), file), isMatched(file, result)),
  };
}
