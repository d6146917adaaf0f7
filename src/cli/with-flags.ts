import { from, type LoadOptions } from '../index';
import { isDotenv } from '../formats/table';
import { checkedSources } from '../sources/read-source';
import type { Flags } from './arguments';
import type { Options } from './commands/command';
import { isFinder } from './config-files';

/** `--config` takes the place of the sources that find a config file; the others stay. */
function withConfigFile(given: LoadOptions['sources'] = [], path: string) {
  const sources = checkedSources(given);
  if (isDotenv(path) && sources.some(({ name }) => name === 'dotenv'))
    return sources.map((it) =>
      it.name === 'dotenv' ? from.dotenv({ ...it.options?.given, files: [path] }) : it,
    );
  const place = Math.max(sources.findIndex(isFinder), 0);
  const source = isDotenv(path) ? from.dotenv({ files: [path] }) : from.file(path);
  return sources.filter((it) => !isFinder(it)).toSpliced(place, 0, source);
}

/** The tool's own options, with the command's flags over them. */
export function withFlags(own: Options, flags: Flags): Options {
  return {
    ...own,
    cwd: flags.cwd ?? own.cwd,
    file: flags.file?.at(-1) ?? own.file,
    envName: flags.env?.at(-1) ?? own.envName,
    dataOnly: flags['data-only'] ?? own.dataOnly,
    sources: flags.config === undefined ? own.sources : withConfigFile(own.sources, flags.config),
    trace: true,
    // The command reports on a config; it never asks for one.
    prompts: undefined,
    prompt: undefined,
  };
}
