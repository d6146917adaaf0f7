// A comment in a linted file can set a rule, or turn it off, over the config's head.
import { readLines } from '../project';

const COMMENT =
  /\/\*\s*(eslint(?:-disable(?:-line|-next-line)?)?)(\s[^]*?)?\*\/|\/\/\s*(eslint-disable-(?:next-)?line)\b(.*)/g;

/** Each comment in `file` that bears on a rule: its line, and whether it only turns the rule off. */
export function commentsOn(rule: string, file: string): { line: number; disables: boolean }[] {
  const text = readLines(file)?.join('\n') ?? '';
  return [...text.matchAll(COMMENT)].flatMap((found) => {
    const [word, body = ''] = found[1] ? found.slice(1, 3) : found.slice(3);
    // What follows two dashes is a description.
    const [list = ''] = body.split(/\s-{2,}\s/);
    const disables = word !== 'eslint';
    const names = disables ? list.match(/[^\s,"']+/g) : list.match(/[^\s,"'{]+(?=["']?\s*:)/g);
    const bears = names ? names.includes(rule) : word === 'eslint-disable';
    return bears ? { line: text.slice(0, found.index).split('\n').length, disables } : [];
  });
}
