import { basename, extname } from 'node:path';
import { fail } from '../core/errors';
import type { Loader } from '../core/types';
import defer * as bracesSyntax from './braces';
import type { Format, Syntax } from './format';
import defer * as iniSyntax from './ini';
import { json } from './json';
import defer * as json5Syntax from './json5';
import defer * as sniffing from './sniff';
import defer * as tomlSyntax from './toml';
import defer * as yamlSyntax from './yaml';

export type Loaders = Readonly<Record<string, Loader>>;

/** `sniff` decides by the content; `module` is code, which Node or jiti runs. */
export type Reader = Format | Loader | 'sniff' | 'module';

/** A format whose file is loaded when it is first met. */
function onDemandFormat(name: string, load: () => Syntax): Format {
  return {
    name,
    parse: (text) => load().parse(text),
    outline: (text) => load().outline(text),
    rereader: (text) => load().rereader?.(text),
  };
}

const json5 = onDemandFormat('json5', () => json5Syntax.json5);
const braces = onDemandFormat('json', () => bracesSyntax.braces);
const yaml = onDemandFormat('yaml', () => yamlSyntax.yaml);
const toml = onDemandFormat('toml', () => tomlSyntax.toml);
const ini = {
  ...onDemandFormat('ini', () => iniSyntax.ini),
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

/** Whether a file is one of variables, by its name. `.env.json` is not. */
export const isDotenv = (filepath: string) =>
  /^\.env(?:\.|$)|\.env$/i.test(basename(filepath)) && !READERS[extname(filepath).toLowerCase()];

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

/** What a text means to a built-in reader. Two texts that mean the same differ only in comments. */
export function meaningIn(
  reader: Exclude<Reader, Loader> | undefined,
): ((text: string) => unknown) | undefined {
  if (reader === undefined || reader === 'module') return undefined;
  return (text) => (reader === 'sniff' ? sniff(text) : reader).parse(text);
}

/** JSON, or else whatever may be meant by braces. Plain JSON loads nothing. */
const inBraces: Format = {
  ...braces,
  rereader: undefined,
  parse(text) {
    try {
      return json.parse(text);
    } catch {
      return braces.parse(text);
    }
  },
};

/** The format of a file with no extension, from its first line that says something. */
export function sniff(text: string): Format {
  if (text[0] === '{') return inBraces;
  const name = sniffing.formatNameOf(text);
  return { braces: inBraces, yaml, ini }[name];
}
