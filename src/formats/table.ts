import { extname } from 'node:path';
import { fail } from '../core/errors';
import type { Loader } from '../core/types';
import { syntaxError, type Format, type Syntax } from './format';
import { skipAll } from '../core/scan';
import { json } from './json';

export type Loaders = Readonly<Record<string, Loader>>;

/** `sniff` decides by the content; `module` is code, which Node or jiti runs. */
export type Reader = Format | Loader | 'sniff' | 'module';

/** A format whose file is loaded when it is first met. */
function onDemandFormat(name: string, load: () => Syntax): Format {
  return { name, parse: (text) => load().parse(text), outline: (text) => load().outline(text) };
}

const json5 = onDemandFormat('json5', () => (require('./json5') as typeof import('./json5')).json5);
const yaml = onDemandFormat('yaml', () => (require('./yaml') as typeof import('./yaml')).yaml);
const toml = onDemandFormat('toml', () => (require('./toml') as typeof import('./toml')).toml);
const ini = {
  ...onDemandFormat('ini', () => (require('./ini') as typeof import('./ini')).ini),
  isUntyped: true,
};

/** By extension, in the order that a search tries them. */
const READERS: Record<string, Reader> = {
  '.json': json,
  '.jsonc': json,
  '.json5': json5,
  '.yaml': yaml,
  '.yml': yaml,
  '.toml': toml,
  '.ini': ini,
  '.js': 'module',
  '.ts': 'module',
  '.cjs': 'module',
  '.mjs': 'module',
  '.cts': 'module',
  '.mts': 'module',
};

export function extensionsWith(loaders: Loaders): string[] {
  return Object.keys({ ...READERS, ...loaders }).filter((key) => key !== 'noExt');
}

/** The reader for a file's extension, if there is one. */
export function readerOf(filepath: string, loaders: Loaders): Reader | undefined {
  const extension = extname(filepath);
  // In `.my.toolrc`, what follows the last dot is no extension.
  if (extension === '' || (extension.endsWith('rc') && !loaders[extension]))
    return loaders.noExt ?? 'sniff';
  const lower = extension.toLowerCase();
  return loaders[extension] ?? loaders[lower] ?? READERS[lower];
}

/** The built-in data format of a file with this text, unless one of `loaders` reads it. */
export function dataFormatOf(
  filepath: string,
  text: string,
  loaders: Loaders = {},
): Format | undefined {
  const reader = readerOf(filepath, loaders);
  if (reader === 'sniff') return sniff(text);
  return typeof reader === 'object' ? reader : undefined;
}

/** The reader for a `format` option: an extension, with or without its dot. */
export function readerNamed(format: string, loaders: Loaders): Reader {
  const reader = readerOf(`file.${format.replace(/^\./, '')}`, loaders);
  const known = extensionsWith(loaders).map((extension) => extension.slice(1));
  return (
    reader ?? fail('INVALID_OPTION', `The format "${format}" is not one of ${known.join(', ')}.`)
  );
}

const COMMENT_OR_SPACE = /\s+|#.*/y;
const INI_SECTION = /^\[(?![\d\s,]*\])\s*[\w$@*~/-][^\],]*\]\s*(?:[;#].*)?$/;
const INI_VALUE = /^(?:"[^"]*"\s*=|(?!["'{[]|- )(?:[^:=]|:(?!\s))+=)/;

/** The format of a file with no extension, from its first line that says something. */
export function sniff(text: string): Format {
  const start = skipAll(COMMENT_OR_SPACE, text, 0);
  const [line = ''] = text.slice(start, start + 1000).split('\n', 1);
  if (line === '') return text.includes('#') ? yaml : json;
  // `//host/:token=x` is how npm writes INI; `// a = b` is a comment.
  if (/^(?:\{|\/\*|\/\/(?!\S+\/:\S+=))/.test(line)) return json;
  if (/^(?:module\.exports\s*=|export default )/.test(line)) {
    syntaxError(text, start, 'This is JavaScript. Add .js to the name of the file.');
  }
  return line[0] === ';' || INI_SECTION.test(line) || INI_VALUE.test(line) ? ini : yaml;
}
