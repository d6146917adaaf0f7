import { checkArgument } from '../core/check-option';
import type { KnownKey } from '../core/known-key';
import { MAX_DEPTH } from '../core/limits';
import type { Place } from '../core/origin';
import { INDEX, splitPath, withIndexes, type Path, type PathLike } from '../core/paths';
import { getOwn, isEqual, toArray } from '../core/values';
import { isUnset, knownAt, matchKey } from '../schema/known';
import type { SourceContext, SourceLayer } from './source';
import { textLayer, type Assignment } from './text-layer';

export interface VariableOptions {
  /** What the names start with, in any letter case. Default: the tool's name. `''` reads known keys only. */
  prefix?: string;
  /** Ties any variable to a path: `{ DATABASE_URL: 'db.url' }`. */
  map?: Readonly<Record<string, PathLike>>;
}

export interface Variable extends Place {
  name: string;
  value: string;
}

export function camelCase(words: readonly string[]): string {
  const capital = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
  return words.map((word, index) => (index === 0 ? word : capital(word))).join('');
}

function keyOrIndex(known: KnownKey, word: string): string | number | undefined {
  return INDEX.test(word) && known.types().includes('array') ? Number(word) : matchKey(known, word);
}

/** The longest run of known keys that `words` start with, and the words left over. */
function matchWords(known: KnownKey, words: string[], depth = 0): { path: Path; rest: string[] } {
  let best = { path: [] as Path, rest: words };
  for (let end = words.length; end > 0 && best.rest.length > 0 && depth < MAX_DEPTH; end--) {
    const key = keyOrIndex(known, words.slice(0, end).join('_'));
    if (key === undefined) continue;
    if (end === words.length) return { path: [key], rest: [] };
    const types = known.at(key).types();
    if (!types.includes('object') && !(types.includes('array') && INDEX.test(words[end] as string)))
      continue;
    const inner = matchWords(known.at(key), words.slice(end), depth + 1);
    if (inner.rest.length < best.rest.length) best = { ...inner, path: [key, ...inner.path] };
  }
  return best;
}

/** `DB_MAX_POOL` as `db.maxPool`. With `knownOnly`, an unknown name has no path. */
function pathOf(name: string, known: KnownKey, knownOnly: boolean): Path | undefined {
  const path: (string | number)[] = [];
  for (const level of name.split('__').filter(Boolean)) {
    if (path.length > MAX_DEPTH) break;
    const words = level.split('_');
    const matched = matchWords(knownAt(known, path), words.length > MAX_DEPTH ? [level] : words);
    path.push(...matched.path);
    if (matched.rest.length === 0) continue;
    if (knownOnly) return undefined;
    const typed = matched.rest.join('_');
    const lower = typed.toLowerCase().split('_').filter(Boolean);
    path.push(typed === typed.toUpperCase() && lower.length > 0 ? camelCase(lower) : typed);
  }
  return path.length > 0 ? path : undefined;
}

/** The keys for `files[0]`, where that is an item of a list. */
function itemOf(known: KnownKey, part: string): Path | undefined {
  const [name, indexes = []] = known.keys().includes(part) ? [] : (withIndexes(part) ?? []);
  const key = name && (matchKey(known, name) ?? name);
  return key && known.at(key).types().includes('array') ? [key, ...indexes] : undefined;
}

/** Splits a dotted path, keeping whole a known key that holds dots. */
export function knownPath(dotted: string, known: KnownKey): Path {
  const parts = splitPath(dotted);
  const path: (string | number)[] = [];
  for (let start = 0, here = known; start < parts.length && path.length <= MAX_DEPTH;) {
    const rest = parts.slice(start).join('.');
    const part = parts[start] as string;
    const whole =
      part.includes('.') && !withIndexes(part)
        ? part
        : here.keys().find((key) => key.includes('.') && `${rest}.`.startsWith(`${key}.`));
    // `db-port` is `db.port` where both are known keys, and `dbPort` is not.
    const words = part.length < 1000 ? matchWords(here, part.split('-')) : undefined;
    const keys =
      whole ??
      itemOf(here, part) ??
      keyOrIndex(here, part) ??
      (words?.rest.length === 0 ? words.path : part);
    path.push(...toArray(keys));
    // A quoted part has its dots inside.
    start += whole === undefined || whole === part ? 1 : whole.split('.').length;
    here = knownAt(here, toArray(keys));
  }
  return path;
}

/** What the names of a tool's variables start with, in lower case. */
export function startsOfNames(prefix: string | undefined, fileName: string): string[] {
  const toStart = (text: string) => (text === '' ? '' : `${text.replace(/_$/, '')}_`.toLowerCase());
  // A shell cannot set a name that holds `-`, but `rc` reads one, and a container can set it.
  return (prefix == null ? [fileName.replace(/\W/g, '_'), fileName] : [prefix]).map(toStart);
}

/** The layer that environment variables make. */
export function variablesLayer(
  variables: readonly Variable[],
  { prefix, map = {} }: VariableOptions,
  { fileName, known }: SourceContext,
): SourceLayer | undefined {
  const starts = startsOfNames(prefix, fileName);
  const [matched, mapped]: [Assignment[], Assignment[]] = [[], []];

  for (const variable of variables) {
    const { name } = variable;
    // On Windows, a variable's name has no letter case.
    const spelling =
      process.platform === 'win32' &&
      Object.keys(map).find((it) => it.toLowerCase() === name.toLowerCase());
    const target = (getOwn(map, name) ?? getOwn(map, spelling || name)) as PathLike | undefined;
    if (target !== undefined) {
      checkArgument(`map.${name}`, target, 'a path');
      mapped.push({
        ...variable,
        path: typeof target === 'string' ? knownPath(target, known) : target,
      });
      continue;
    }
    const start = starts.find((text) => name.slice(0, text.length).toLowerCase() === text);
    const path = start !== undefined && pathOf(name.slice(start.length), known, start === '');
    if (path) matched.push({ ...variable, path });
  }
  const layer = textLayer(
    [...matched, ...mapped].filter(({ path, value }) => !isUnset(value, knownAt(known, path))),
    known,
  );
  return layer && { ...layer, refusesEntries: true };
}

/** The variable that would set `path`: the first spelling that reads back as it. */
export function variableFor(
  path: Path,
  { prefix, map = {} }: VariableOptions,
  { fileName, known }: SourceContext,
): string | undefined {
  const start = (prefix ?? fileName.replace(/\W/g, '_')).replace(/(?<=[^_])$/, '_').toUpperCase();
  const levels = path.map((key) =>
    String(key)
      .replace(/(?<=[a-z\d])(?=[A-Z])|\W/g, '_')
      .toUpperCase(),
  );
  const isIt = (other: Path | undefined) => isEqual(other, path);
  const mapped = Object.entries(map).find(([, to]) =>
    isIt(typeof to === 'string' ? knownPath(to, known) : to),
  );
  const spelt = [levels.join('_'), levels.join('__'), path.join('__')].find(
    (name) => /^\w+$/.test(name) && isIt(pathOf(name, known, start === '')),
  );
  return mapped?.[0] ?? (spelt && start + spelt);
}
