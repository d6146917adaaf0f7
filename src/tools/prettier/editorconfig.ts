// The Prettier options that .editorconfig files give one file, each with its line.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withDetails } from '../../core/errors';
import type { Source } from '../../index';
import { foldersFrom, isMatch, pathFrom, readLines } from '../project';
import { remembering } from '../values';

interface Setting {
  text: string;
  filepath: string;
  line: number;
}

interface InSection extends Setting {
  key: string;
  heading: string;
  headingLine: number;
}

function covers({ heading, filepath, headingLine }: InSection, path: string): boolean {
  const pattern = heading.includes('/') ? heading.replace(/^\//, '') : `**/${heading}`;
  // Here `**` crosses folders even inside a name, as in `lib/**.js`.
  const glob = pattern.replace(/(?<=[^/])\*\*|\*\*(?=[^/])/g, '{*,*/**/*}');
  try {
    return isMatch(glob, path);
  } catch (error) {
    throw withDetails(error, { filepath, line: headingLine });
  }
}

/** One .editorconfig, and whether the search ends with it. */
function readFolder(folder: string) {
  const filepath = join(folder, '.editorconfig');
  const settings: InSection[] = [];
  let headingLine = 0;
  let heading: string | undefined;
  let isLast = ['.git', '.hg'].some((name) => existsSync(join(folder, name)));
  for (const [index, line] of (readLines(filepath) ?? []).entries()) {
    const [, opened] = /^\s*\[(.*?)\]\s*(?:[#;].*)?$/.exec(line) ?? [];
    if (opened !== undefined) [heading, headingLine] = [opened, index + 1];
    const [, key, text = ''] = /^\s*([\w.-]+)\s*[=:]\s*(.*?)\s*$/.exec(line.toLowerCase()) ?? [];
    if (heading === undefined) isLast ||= key === 'root' && text === 'true';
    else if (key) settings.push({ heading, headingLine, key, text, filepath, line: index + 1 });
  }
  return { settings, isLast };
}

function settingsFor(file: string, read: typeof readFolder): Partial<Record<string, Setting>> {
  let all: Record<string, Setting> = {};
  for (const folder of foldersFrom(dirname(file))) {
    const { settings, isLast } = read(folder);
    const own = settings.filter((it) => covers(it, pathFrom(folder, file)));
    all = { ...Object.fromEntries(own.map((it) => [it.key, it])), ...all };
    if (isLast) break;
  }
  return Object.fromEntries(Object.entries(all).filter(([, { text }]) => text !== 'unset'));
}

function optionsOf(
  settings: ReturnType<typeof settingsFor>,
): [key: string, by: Setting | undefined, value: unknown][] {
  const {
    indent_style: style,
    indent_size: size,
    tab_width: tab,
    max_line_length: length,
    end_of_line: end,
    quote_type: quote,
  } = settings;
  const tabs = size?.text === 'tab' && !tab ? size : style;
  const width = size && size.text !== 'tab' && (style?.text === 'space' || !tab) ? size : tab;
  return [
    ['useTabs', tabs, { tab: true, space: false }[tabs?.text ?? '']],
    ['tabWidth', width, Number(width?.text)],
    ['printWidth', length, length?.text === 'off' ? Infinity : Number(length?.text)],
    ['singleQuote', quote, { single: true, double: false }[quote?.text ?? '']],
    ['endOfLine', end, /^(?:lf|cr|crlf)$/.exec(end?.text ?? '')?.[0]],
  ];
}

/** Gives the source for a file. Files that get the same lines share one. */
export function editorconfigFor(): (file: string) => Source {
  const read = remembering(readFolder);
  const sources = new Map<string, Source>();
  return (file) => {
    const options = optionsOf(settingsFor(file, read));
    const layers = options.flatMap(([key, by, value]) =>
      by && value !== undefined && !Number.isNaN(value)
        ? {
            value: { [key]: value },
            filepath: by.filepath,
            locate: () => ({ line: by.line, column: 1 }),
          }
        : [],
    );
    const id = JSON.stringify(options);
    const source = sources.get(id) ?? { name: 'editorconfig', read: () => layers };
    sources.set(id, source);
    return source;
  };
}
