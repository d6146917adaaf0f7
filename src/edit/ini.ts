import { fail } from '../core/errors';
import { getAt, startsWith, type Path } from '../core/paths';
import { isWindowsPath } from '../core/scan';
import { isArray, isContainer, isPlainObject } from '../core/values';
import { ini } from '../formats/ini';
import { readIniLines, type IniLine } from '../formats/ini/lines';
import type { Change, Editor } from './editor';
import {
  aboveComments,
  appendLines,
  indentAt,
  insert,
  lineEnd,
  remove,
  type Splice,
} from './splice';

const COMMENT = /[;#]/;

/** A value as INI reads it back: text, or a list of texts, in sections. Anything else is JSON text. */
function asIni(value: unknown): unknown {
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

function inQuotes(text: string): string {
  const quoted = JSON.stringify(text);
  if (!isWindowsPath(quoted.slice(1))) return quoted;
  // An escape after `C:` would be read as part of a path, unless the text starts with an escape too.
  return `"\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}${quoted.slice(2)}`;
}

function quoteValue(text: string): string {
  return /^\s|\s$|^["'=]|[,\\]$|[;#\p{Cc}\p{Cs}\u2028\u2029]/u.test(text) ? inQuotes(text) : text;
}

function quoteKey(key: string | number, bare = /^[\w@$][\w@$./-]*$/): string {
  return bare.test(String(key)) ? String(key) : inQuotes(String(key));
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
  const header = `[${path.map((key) => quoteKey(key, /^[\w@$/-]+(?: "[^"\\\p{Cc}\p{Cs}]*")?$/u)).join('.')}]`;
  return values.length === 0 && inner.length > 0 ? inner : ['', header, ...values, ...inner];
}

/** A change to one of the `key[] =` lines of a list. */
function editItem(text: string, items: IniLine[], { path, value, inserts }: Change): Splice[] {
  const item = items[Number(path.at(-1))];
  const model = item ?? items.at(-1);
  if (!model || (value !== undefined && typeof value !== 'string')) return [];
  if (item && value === undefined) return [remove(text, item.at, item.end)];
  const written = quoteValue(value as string);
  if (item && !inserts)
    return [{ start: item.start, end: item.end, text: written + spaceAfter(text, item) }];
  const line = indentAt(text, model.at) + text.slice(model.at, model.start) + written;
  return [
    item
      ? insert(aboveComments(text, item.at, COMMENT), `${line}\n`)
      : insert(lineEnd(text, model.end), `\n${line}`),
  ];
}

/** An empty value may have a comment right behind it. */
function spaceAfter(text: string, { start, end }: IniLine): string {
  return start === end && COMMENT.test(text.charAt(end)) ? ' ' : '';
}

function editIni(text: string, change: Change, equals: string): Splice[] {
  const { path, value, after } = change;
  const lines = [...readIniLines(text)];
  const listPath = path.slice(0, -1);
  if (isArray(getAt(after, listPath)))
    return editItem(
      text,
      lines.filter((line) => startsWith(line.path, listPath)),
      change,
    );
  const own = lines.filter((line) => startsWith(line.path, path));
  const last = own.at(-1);
  if (
    typeof value === 'string' &&
    last &&
    own.every((line) => line.kind === 'value') &&
    last.path.length === path.length
  ) {
    return [{ start: last.start, end: last.end, text: quoteValue(value) + spaceAfter(text, last) }];
  }

  const splices: Splice[] = own.map((line) => remove(text, line.at, line.end));
  const kept = lines.filter((line) => !own.includes(line));
  const append = (added: string[]) =>
    appendLines(text, added.slice(text.trim() === '' ? 1 : 0).join('\n'));
  const section = path.slice(0, -1);
  const key = path.at(-1) as string;

  if (isPlainObject(value)) {
    const added = sectionLines(path, value, equals);
    if (last && own.length === 1) {
      // A key that becomes a section takes its comments along.
      const [start, end] = [aboveComments(text, last.at, COMMENT), lineEnd(text, last.end)];
      added[1] = text.slice(start, last.at) + added[1] + text.slice(last.end, end);
      splices[0] = { start, end: Math.min(end + 1, text.length), text: '' };
    }
    splices.push(append(added));
  } else if (value === undefined) {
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
  return splices;
}

/** New lines have spaces around `=`, unless those of `original` have none. */
export function iniEditor(original: string): Editor {
  const equals = /^[^;#=\n]+=([ \t]*)\S/m.exec(original)?.[1] === '' ? '=' : ' = ';
  return {
    comment: COMMENT,
    store: asIni,
    read: (text) => ini.parse(text),
    outline: (text) => ini.outline(text),
    edit: (text, change) => editIni(text, change, equals),
  };
}
