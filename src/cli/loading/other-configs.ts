import { basename, dirname } from 'node:path';
import { pathFrom } from '../../disk/inside';
import { projectFiles } from '../project/files';
import type { OpenTool } from './open-tool';

const MOST_NAMES = 5;

/** In a question about no file: the configs further down, which give their files other answers. */
export function noteOnOtherConfigs(
  { tool: { configNames } }: OpenTool,
  cwd: string,
  read: string[],
): string[] {
  const others = (configNames ? projectFiles(cwd) : [])
    .filter((it) => configNames?.test(basename(it)) && dirname(it) !== cwd && !read.includes(it))
    .map((it) => pathFrom(cwd, it));
  const more = others.length > MOST_NAMES ? ` and ${others.length - MOST_NAMES} more` : '';
  return others.length > 0
    ? [
        `Some folders have a config of their own: ${others.slice(0, MOST_NAMES).join(', ')}${more}. Give --file to ask about a file there.`,
      ]
    : [];
}
