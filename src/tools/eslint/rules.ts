import { isDeepStrictEqual } from 'node:util';
import type { Path } from '../../index';
import type { Overrides, Settings } from '../tool';
import { isObject, isRulePath, listOf, Named } from '../values';

/** In both kinds of ESLint config, a rule that gives only a severity keeps the options that it inherits. */
export const rules: Overrides[string] = {
  processor: 'overlay',
  overrides: {
    '*': {
      processor({ value, current }) {
        const [severity, ...options] = listOf<unknown>(value);
        return [severity, ...(options.length > 0 ? options : listOf<unknown>(current).slice(1))];
      },
    },
  },
};

const severityOf = (level: unknown) =>
  typeof level === 'number' ? ['off', 'warn', 'error'][level] : level;

export const isOff = (rule: unknown) => severityOf(listOf(rule)[0]) === 'off';

const GLOBALS: Settings = {
  true: 'writable',
  writeable: 'writable',
  false: 'readonly',
  readable: 'readonly',
  null: 'readonly',
};

export function usualSpelling(path: Path, value: unknown): unknown {
  const [above, key] = [path.at(-2), path.at(-1)];
  if (isRulePath(path)) return [severityOf(listOf(value)[0]), ...listOf(value).slice(1)];
  if (above === 'globals') return GLOBALS[String(value)] ?? value;
  // The year 2015 brought the 6th edition.
  if (key === 'ecmaVersion' && typeof value === 'number' && value > 5 && value < 2015)
    return value + 2009;
  if (above === 'linterOptions' && String(key).startsWith('reportUnused'))
    return typeof value === 'boolean' ? severityOf(Number(value)) : severityOf(value);
  if (path.length > 1) return value;
  if (key === 'plugins' && Array.isArray(value)) return value.toSorted();
  // A helper numbers the names of these entries as it is called.
  if (key === 'globalIgnores')
    return listOf(value).map((it) => ({ ...(it as Settings), name: '' }));
  return key === 'root' ? undefined : value;
}

/** Whether `theirs` is `ours` with defaults filled in. */
export function isFilledIn(ours: unknown, theirs: unknown): boolean {
  if (Array.isArray(ours) && Array.isArray(theirs))
    return ours.every((it, at) => isFilledIn(it, theirs[at]));
  if (isObject(ours) && isObject(theirs))
    return Object.keys(ours).every((key) => isFilledIn(ours[key], theirs[key]));
  // The config has run once for each of us, so each has functions of its own.
  if (typeof ours === 'function') return typeof theirs === 'function';
  return ours === undefined || isDeepStrictEqual(ours, theirs);
}

export function isSame(path: Path, ours: unknown, theirs: unknown): boolean {
  if (ours === undefined || theirs === undefined) return false;
  if (isRulePath(path)) return isFilledIn(usualSpelling(path, ours), usualSpelling(path, theirs));
  return ours instanceof Named || (path.at(-1) === 'ecmaVersion' && ours === 'latest');
}
