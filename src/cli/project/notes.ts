// What the user should know beside the config of one file, or of none.
import { basename, dirname } from 'node:path';
import { pathFrom } from '../../disk/inside';
import type { FileStatus } from '../../tools/tool';
import type { Reading } from '../loading/answer';
import { statusOf } from '../loading/file-status';
import { Reader } from '../loading/reader';
import { placeOf } from '../showing/show-origin';
import { listProject } from './files';

const MOST_NAMES = 5;

/** The configs further down, which give their files other answers. */
function onOtherConfigs({ tool: { configNames }, cwd }: Reader, read: string[]): string[] {
  const others = (configNames ? listProject(cwd).files : [])
    .filter((it) => configNames?.test(basename(it)) && dirname(it) !== cwd && !read.includes(it))
    // Any other of tsc's is not found from a file.
    .filter((it) => !/^[tj]sconfig.+\.json$/.test(basename(it)))
    .map((it) => pathFrom(cwd, it));
  if (others.length === 0) return [];
  const more = others.length > MOST_NAMES ? ` and ${others.length - MOST_NAMES} more` : '';
  return [
    `Some folders have a config of their own: ${others.slice(0, MOST_NAMES).join(', ')}${more}. Give --file to ask about a file there.`,
  ];
}

function onIgnored({ name, givenFile }: Reader, { status, by }: FileStatus): string[] {
  if (status !== 'ignored') return [];
  if (!by) return [`${givenFile} is ignored by ${name}.`];
  const place = by.filepath ? `at ${placeOf(by)}` : `which ${name} has by default`;
  const wayBack = by.usedAt ? `, used at ${placeOf(by.usedAt)}` : '';
  return [`${givenFile} is ignored by "${by.pattern}", ${place}${wayBack}.`];
}

/** `namesOthers` is off for a command that speaks of the other configs itself. */
export async function notesOnReading(
  reader: Reader,
  { result, answer }: Reading,
  namesOthers = true,
): Promise<string[]> {
  const { file, flags } = reader;
  const open = await reader.toolFor(file);
  const notes = (await open.reader.notes?.(file, result)) ?? [];
  if (file && !answer?.hasNoConfig)
    return [...onIgnored(reader, await statusOf(open, file, result)), ...notes];
  const isByFile = reader.tool.rolesOf ?? (await reader.optionsFor(file)).sections;
  const hasOthers = !file && !flags.config && namesOthers && isByFile;
  return hasOthers ? [...notes, ...onOtherConfigs(reader, result.files)] : notes;
}
