import { fail } from '../core/errors';
import { getAt, startsWith, type Path } from '../core/paths';
import { isArray, isContainer, isPlainObject } from '../core/values';
import { readIniLines, type IniLine } from '../formats/ini/lines';
import { appendLines, insert, lineEnd, remove, type Editor, type Splice } from './splice';

/** A value as INI reads it back: text, or a list of texts, in sections. Anything else is JSON text. */
export function asIni(value: unknown): unknown {
  if (value === null)
    fail('UPDATE_REFUSED', 'INI cannot hold null. Use undefined to delete a key.');
  if (value === undefined || typeof value === 'string') return value;
  if (isPlainObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asIni(item)]));
  }
  const isFlat =
    isArray(value) && value.length > 0 && !value.some((item) => item === null || isContainer(item));
  return isFlat ? value.map(asIni) : JSON.stringify(value);
}

function quoteValue(text: string): string {
  return /^\s|\s$|^["']|[;#\p{Cc}\p{Cs}\u2028\u2029]/u.test(text) ? JSON.stringify(text) : text;
}

function quoteKey(key: string | number, bare = /^[\w@$][\w@$./-]*$/): string {
  return bare.test(String(key)) ? String(key) : JSON.stringify(String(key));
}

function valueLines(key: string | number, value: unknown, equals: string): string[] {
  const line = (name: string, text: unknown) =>
    (name + equals + quoteValue(String(text))).trimEnd();
  return isArray(value)
    ? value.map((item) => line(`${quoteKey(key)}[]`, item))
    : [line(quoteKey(key), value)];
}

function sectionLines(path: Path, section: object, equals: string): string[] {
  const entries = Object.entries(section) as [string, unknown][];
  const values = entries.flatMap(([key, item]) =>
    isPlainObject(item) ? [] : valueLines(key, item, equals),
  );
  const inner = entries.flatMap(([key, item]) =>
    isPlainObject(item) ? sectionLines([...path, key], item, equals) : [],
  );
  const header = `[${path.map((key) => quoteKey(key, /^[\w@$/-]+$/)).join('.')}]`;
  return values.length === 0 && inner.length > 0 ? inner : ['', header, ...values, ...inner];
}

export const editIni: Editor = (text, { path: given, after }) => {
  // A list is rewritten whole.
  const listDepth = given.findIndex((_, depth) => isArray(getAt(after, given.slice(0, depth))));
  const path = listDepth === -1 ? given : given.slice(0, listDepth);
  const value = getAt(after, path);
  const lines = [...readIniLines(text)];
  const own = lines.filter((line) => startsWith(line.path, path));
  const last = own.at(-1);
  if (
    typeof value === 'string' &&
    last &&
    own.every((line) => line.kind === 'value') &&
    last.path.length === path.length
  ) {
    const space = last.start === last.end && /[;#]/.test(text.charAt(last.end)) ? ' ' : '';
    return [{ start: last.start, end: last.end, text: quoteValue(value) + space }];
  }

  const sample = lines.find((line) => line.kind !== 'section' && line.value !== '');
  const equals = sample && text[sample.start - 1] === '=' ? '=' : ' = ';
  const splices: Splice[] = own.map((line) => remove(text, line.at, line.end));
  const kept = lines.filter((line) => !own.includes(line));
  const append = (added: string[]) =>
    appendLines(text, added.slice(text.trim() === '' ? 1 : 0).join('\n'));
  const section = path.slice(0, -1);
  const key = path.at(-1) as string;

  if (isPlainObject(value)) splices.push(append(sectionLines(path, value, equals)));
  else if (value === undefined) {
    const isGone = section.length > 0 && !kept.some((line) => startsWith(line.path, section));
    if (isGone) splices.push(append(sectionLines(section, {}, equals)));
  } else {
    const added = valueLines(key, value, equals).join('\n');
    const sectionOf = (line: IniLine) =>
      line.kind === 'section' ? line.path : line.path.slice(0, -1);
    const isInSection = (line: IniLine) =>
      sectionOf(line).length === section.length && startsWith(line.path, section);
    const old = own.findIndex(isInSection);
    const previous = kept.findLast(isInSection);
    const replaced = own[old];
    if (replaced) splices[old] = { start: replaced.at, end: replaced.end, text: added };
    else if (previous) splices.push(insert(lineEnd(text, previous.end), `\n${added}`));
    else if (section.length > 0)
      splices.push(append(sectionLines(section, { [key]: value }, equals)));
    else splices.push(lines.length > 0 ? insert(0, `${added}\n`) : appendLines(text, added));
  }
  return splices.sort((a, b) => a.start - b.start || a.end - b.end);
};
