import { extname } from 'node:path';
import { fail } from '../core/errors';
import { dataFormatOf, isDotenv, readerNamed, readerOf } from '../formats/table';
import { codeEditor } from './code';
import { dotenvEditor } from './dotenv';
import type { Editor } from './editor';
import { iniEditor } from './ini';
import { jsonEditor } from './json';
import { tomlEditor } from './toml';
import { yamlEditor } from './yaml';

/** The editor for a file: by the format that is `named`, or else by its name and by the text that it has before any change. */
export function editorFor(filepath: string, text: string, named?: string): Editor {
  if (named !== undefined) {
    const extension = named.replace(/^\./, '');
    if (extension !== 'env') readerNamed(extension, {});
    return editorFor(`${filepath}.${extension}`, text);
  }
  if (readerOf(filepath, {}) === 'module') return codeEditor(filepath);
  if (isDotenv(filepath)) return dotenvEditor;
  const format = dataFormatOf(filepath, text);
  switch (format?.name) {
    case 'json':
    case 'json5':
      return jsonEditor(format);
    case 'yaml':
      return yamlEditor;
    case 'toml':
      return tomlEditor;
    case 'ini':
      return iniEditor(text);
    default:
      fail(
        'UNSUPPORTED_FORMAT',
        `Cannot edit ${extname(filepath)} files, only JSON, YAML, TOML, INI, .env, JavaScript and TypeScript.`,
      );
  }
}
