import { fail, type ErrorParts } from '../core/errors';
import type { KnownKey, ValueType } from '../core/known-key';
import { formatPath, type Path } from '../core/paths';
import { getOwn, isArray, isContainer, isPlainObject, setOwn } from '../core/values';

/** Where the text at a path was written: the variable or flag, if any, and the file. */
export type Blame = (path: Path) => { name?: string; parts?: Partial<ErrorParts> };

/** Reads JSON as a file's is read, or throws. */
type ParseJson = (text: string) => unknown;

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

function significantDigits(number: string): string {
  const digits = number.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  return digits.slice(0, [...digits].findLastIndex((digit) => digit !== '0') + 1);
}

function toNumber(text: string): number | undefined {
  const number = Number(text);
  const isExact =
    DECIMAL.test(text) &&
    Number.isFinite(number) &&
    significantDigits(text) === significantDigits(String(number)) &&
    (Number.isSafeInteger(number) || /[.e]/i.test(text));
  return isExact ? number : undefined;
}

export function toBoolean(text: string): boolean | undefined {
  if (/^(?:true|yes|on|1)$/i.test(text)) return true;
  return /^(?:false|no|off|0)$/i.test(text) ? false : undefined;
}

function fromJson(text: string, parse: ParseJson, fits: (value: unknown) => boolean): unknown {
  try {
    const value = parse(text);
    return fits(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function toList(text: string, parse: ParseJson): unknown {
  if (text.startsWith('[')) return fromJson(text, parse, isArray);
  return text === '' ? [] : splitAtCommas(text).map((item) => item.trim());
}

/** The commas of `*.{js,ts}` separate nothing. */
function splitAtCommas(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const char of text) {
    if (char === '{') depth++;
    if (char === '}' && depth > 0) depth--;
    if (char === ',' && depth === 0) items.push('');
    else items[items.length - 1] += char;
  }
  return depth === 0 ? items : text.split(',');
}

/** In the order tried. Each gives `undefined` for text that does not fit. */
const CONVERTERS: [
  type: ValueType,
  expected: string,
  convert: (text: string, parse: ParseJson) => unknown,
][] = [
  ['null', 'null', (text) => (text === 'null' ? null : undefined)],
  ['number', 'a number', toNumber],
  ['boolean', 'true or false', toBoolean],
  ['object', 'a JSON object', (text, parse) => fromJson(text, parse, isPlainObject)],
  ['array', 'a list, as a,b or as JSON', toList],
];

function convertString(
  parse: ParseJson,
  text: string,
  known: KnownKey,
  path: Path,
  blame: Blame,
): unknown {
  const types = known.types();
  const texts = known.texts?.();
  if (texts?.includes(text)) return text;
  const mayStayText = types.length === 0 || (types.includes('string') && !texts);
  const converters = CONVERTERS.filter(([type]) => types.includes(type));
  for (const [, , convert] of converters) {
    const value = convert(text.trim(), parse);
    if (value === undefined) continue;
    // Where text is allowed too, only an exact spelling converts: `8` does, `007` does not.
    const isExact = isContainer(value) ? /^\s*[[{]/.test(text) : JSON.stringify(value) === text;
    if (!mayStayText || (isExact && value !== null)) return value;
  }
  // A schema may convert text in its own way, or list what it allows. It is asked later.
  if (types.length === 0 || types.includes('string') || known.hasSchema) return text;

  const { name, parts } = blame(path);
  const isTooLong = types.includes('number') && DECIMAL.test(text.trim());
  const expected = isTooLong
    ? 'a number that loses no digits'
    : converters.map(([, words]) => words).join(', or ');
  const shown = JSON.stringify(text.length > 80 ? `${text.slice(0, 79)}…` : text);
  const subject = name
    ? `The value of ${name}, for "${formatPath(path)}",`
    : `"${formatPath(path)}"`;
  fail('INVALID_VALUE', `${subject} must be ${expected}, but it is ${shown}.`, {
    ...parts,
    path,
    shown,
  });
}

/**
 * Converts each string in `value` to the type known for its place. Containers change in place. With
 * `unfit`, a key whose text does not fit is moved there, and is no error yet.
 */
export function convertWith(
  parse: ParseJson,
  value: unknown,
  known: KnownKey,
  path: Path,
  blame: Blame,
  unfit?: { path: Path; error: unknown }[],
): unknown {
  const seen = new Set<unknown>();

  function visit(written: unknown, here: KnownKey, at: Path): unknown {
    const result =
      typeof written === 'string' ? convertString(parse, written, here, at, blame) : written;
    if (!isContainer(result) || seen.has(result)) return result;
    seen.add(result);
    if (isArray(result)) {
      result.forEach((item, index) => {
        const items = here.at(index);
        // Splitting `a` at commas gives `['a']` again, which would never end in a list of lists.
        const isEndless = item === written && items.types().includes('array');
        if (!isEndless) result[index] = visit(item, items, [...at, index]);
      });
    } else {
      const branch = here.narrow?.((key) => getOwn(result, key) ?? here.at(key).value?.()) ?? here;
      for (const key of Object.keys(result)) {
        try {
          setOwn(result, key, visit(result[key], branch.at(key), [...at, key]));
        } catch (error) {
          // Nothing inside a list is overridden by itself.
          if (!unfit || at.some((step) => typeof step === 'number')) throw error;
          unfit.push({ path: [...at, key], error });
          delete result[key];
        }
      }
    }
    return result;
  }

  return visit(value, known, path);
}
