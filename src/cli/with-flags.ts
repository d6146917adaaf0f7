import { from, type LoadOptions } from '../index';
import { withParts } from '../sources/read-source';
import type { Flags } from './arguments';
import type { Options } from './commands/command';

const FINDERS = ['search', 'rc', 'cosmiconfig', 'file'];

/** `--config` takes the place of the sources that find a config file; the others stay. */
function withConfigFile(sources: LoadOptions['sources'] = [], path: string) {
  const isFinder = (source: (typeof sources)[number]) =>
    source && withParts(source).some(({ name }) => FINDERS.includes(name));
  const place = Math.max(sources.findIndex(isFinder), 0);
  return sources.filter((source) => !isFinder(source)).toSpliced(place, 0, from.file(path));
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
