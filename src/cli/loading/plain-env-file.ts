// `--config .env` reads variables. If none of them is the tool's, each name is a key as it stands.
import { isFile } from '../../disk/files';
import { readText } from '../../disk/read-text';
import { dotenvValues } from '../../formats/dotenv';
import { dataFormatOf } from '../../formats/table';
import { from, type Source } from '../../index';
import { fileNameOf } from '../../load/plan';
import { startsOfNames, type VariableOptions } from '../../sources/variables';

function isRcFile(filepath: string, text: string): boolean {
  try {
    return !/^\s*export\s/m.test(text) && dataFormatOf(filepath, text)?.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** The source for a .env file that holds plain keys. It gives nothing for any other. */
export function plainKeysIn(
  filepath: string,
  tool: string,
  { prefix, map = {} }: VariableOptions = {},
): Source | undefined {
  const text = isFile(filepath) ? readText(filepath, dotenvValues).text : '';
  const assignments = text.matchAll(/^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*[=:]/gm);
  const names = [...assignments].map(([, name = '']) => name);
  const starts = startsOfNames(prefix, fileNameOf(tool));
  const isTheTools = (name: string) =>
    Object.hasOwn(map, name) || starts.some((start) => name.toLowerCase().startsWith(start));
  if (names.length === 0 || names.some(isTheTools)) return undefined;
  if (isRcFile(filepath, text)) return from.file(filepath);
  const asTheyStand = Object.fromEntries(names.map((name) => [name, [name]]));
  return from.dotenv({ files: [filepath], prefix, map: asTheyStand });
}
