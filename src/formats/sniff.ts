import { skipAll, skipTrivia } from '../core/scan';
import { syntaxError } from './format';

const COMMENT_OR_SPACE = /\s+|#[^\n]*/y;
const INI_SECTION = /^\[(?![\d\s,]*\])\s*[^\s"'[\]{,][^\],]*\]\s*(?:[;#].*)?$/;
const INI_VALUE = /^(?:"[^"]*"\s*=|(?!["'{[]|- )(?:[^:=]|:(?!\s))+=)/;
/** `//host/:token=x` is how npm writes INI; `// a = b` is a comment. */
const NPM_KEY = /^\/\/\S+\/:\S+\s*=/;
const JAVASCRIPT =
  /^(?:exports\.\w+\s*=.*;$|module\.exports\s*=|export\s+(?:default|const)\s|(?:const|let|var)\s+(?:[\w$]+\s*=|[{[])|import\s+(?:[^=:]*\sfrom\s*)?["']|import\s*\{|["']use strict["'];?$)/;

/** The format of a file with no extension, from its first line that says something. */
export function formatNameOf(text: string): 'braces' | 'yaml' | 'ini' {
  const lineAt = (offset: number) => text.slice(offset, offset + 1000).split('\n', 1)[0] as string;
  const start = skipAll(COMMENT_OR_SPACE, text, 0);
  const line = lineAt(start);
  if (line === '') return text.includes('#') ? 'yaml' : 'braces';
  if (NPM_KEY.test(line)) return 'ini';

  const code = skipTrivia(text, start);
  if (JAVASCRIPT.test(lineAt(code)))
    syntaxError(text, code, 'This is JavaScript. Add .js to the name of the file.');
  if (/^(?:\{|\/[/*])/.test(line)) return 'braces';
  // `[8080]` alone is a list, which nothing may follow in YAML.
  const next = lineAt(skipAll(COMMENT_OR_SPACE, text, start + line.length));
  if (/^\[[^[\]]+\]\s*(?:[;#].*)?$/.test(line) && /^(?!---|\.\.\.)\S/.test(next)) return 'ini';
  return line[0] === ';' || INI_SECTION.test(line) || INI_VALUE.test(line) ? 'ini' : 'yaml';
}
