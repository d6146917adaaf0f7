// The Prettier options that .editorconfig files give one file, each with its line.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Source } from '../index';
import { foldersFrom, isMatch, pathFrom, readLines } from './project';

interface Setting {
  text: string;
  filepath: string;
  line: number;
}

function covers(heading: string, path: string): boolean {
  const pattern = heading.includes('/') ? heading.replace(/^\//, '') : `**/${heading}`;
  // Here `**` crosses folders even inside a name, as in `lib/**.js`.
  return isMatch(pattern.replace(/(?<=[^/])\*\*|\*\*(?=[^/])/g, '{*,*/**/*}'), path);
}

function settingsFor(file: string): Partial<Record<string, Setting>> {
  let all: Record<string, Setting> = {};
  for (const folder of foldersFrom(dirname(file))) {
    const filepath = join(folder, '.editorconfig');
    const own: Record<string, Setting> = {};
    let heading: string | undefined;
    let isLast = ['.git', '.hg'].some((name) => existsSync(join(folder, name)));
    for (const [index, line] of (readLines(filepath) ?? []).entries()) {
      heading = /^\s*\[(.*)\]\s*$/.exec(line)?.[1] ?? heading;
      const [, key, text = ''] = /^\s*([\w.-]+)\s*[=:]\s*(.*?)\s*$/.exec(line.toLowerCase()) ?? [];
      if (heading === undefined) isLast ||= key === 'root' && text === 'true';
      else if (key && covers(heading, pathFrom(folder, file)))
        own[key] = { text, filepath, line: index + 1 };
    }
    all = { ...own, ...all };
    if (isLast) break;
  }
  return Object.fromEntries(Object.entries(all).filter(([, { text }]) => text !== 'unset'));
}

function optionsFor(file: string): [key: string, by: Setting | undefined, value: unknown][] {
  const {
    indent_style: style,
    indent_size: size,
    tab_width: tab,
    max_line_length: length,
    end_of_line: end,
  } = settingsFor(file);
  const tabs = size?.text === 'tab' && !tab ? size : style;
  const width = size && size.text !== 'tab' && (style?.text === 'space' || !tab) ? size : tab;
  return [
    ['useTabs', tabs, { tab: true, space: false }[tabs?.text ?? '']],
    ['tabWidth', width, Number(width?.text)],
    ['printWidth', length, length?.text === 'off' ? Infinity : Number(length?.text)],
    ['endOfLine', end, /^(?:lf|cr|crlf)$/.exec(end?.text ?? '')?.[0]],
  ];
}

export function editorconfig(file: string): Source {
  return {
    name: 'editorconfig',
    read: () =>
      optionsFor(file).flatMap(([key, by, value]) =>
        by && value !== undefined && !Number.isNaN(value)
          ? {
              value: { [key]: value },
              filepath: by.filepath,
              locate: () => ({ line: by.line, column: 1 }),
            }
          : [],
      ),
  };
}
