import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { from, type LoadOptions } from '../index';
import type { Flags } from './arguments';

const FINDERS = ['search', 'rc', 'cosmiconfig', 'file'];

async function importOptions(path: string): Promise<Partial<LoadOptions>> {
  let options: unknown;
  try {
    const module = (await import(pathToFileURL(resolve(path)).href)) as { default?: unknown };
    options = module.default ?? { ...module };
    if (typeof options === 'function') options = await (options as () => unknown)();
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    const why = existsSync(path) ? message : 'the file does not exist.';
    throw new Error(`Cannot load --options ${path}: ${why}`, { cause });
  }
  if (typeof options === 'object' && options !== null) return options;
  throw new Error(`--options ${path} must export an object of loadConfig options.`);
}

/** `--config` takes the place of the sources that find a config file; the others stay. */
function withConfigFile(sources: LoadOptions['sources'] = [], path: string) {
  const isFinder = (source: (typeof sources)[number]) => source && FINDERS.includes(source.name);
  const place = Math.max(sources.findIndex(isFinder), 0);
  return sources.filter((source) => !isFinder(source)).toSpliced(place, 0, from.file(path));
}

/** The tool's own options, with the command's flags over them. */
export async function loadOptions(name: string, flags: Flags): Promise<LoadOptions> {
  const own = flags.options === undefined ? {} : await importOptions(flags.options);
  return {
    ...own,
    name,
    cwd: flags.cwd ?? own.cwd,
    file: flags.file ?? own.file,
    envName: flags.env ?? own.envName,
    dataOnly: flags['data-only'] ?? own.dataOnly,
    sources: flags.config === undefined ? own.sources : withConfigFile(own.sources, flags.config),
    // The command reports on a config; it never asks for one.
    prompts: undefined,
    prompt: undefined,
  };
}
