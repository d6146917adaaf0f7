import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { from, type LoadOptions } from '../index';
import type { Flags } from './arguments';
import type { Options } from './commands/command';

const FINDERS = ['search', 'rc', 'cosmiconfig', 'file'];

const OPTIONS: Record<keyof LoadOptions, 0> = {
  name: 0,
  cwd: 0,
  sources: 0,
  invoke: 0,
  defaults: 0,
  schema: 0,
  sensitive: 0,
  required: 0,
  prompts: 0,
  prompt: 0,
  lenient: 0,
  envName: 0,
  api: 0,
  presets: 0,
  plugins: 0,
  preprocessor: 0,
  validator: 0,
  processor: 0,
  postProcessor: 0,
  overrides: 0,
  loaders: 0,
  sections: 0,
  file: 0,
  dedupe: 0,
  dataOnly: 0,
};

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
  if (typeof options === 'object' && options !== null) {
    const keys = Object.keys(options);
    // Without the tool's `sensitive`, the command would print its secrets.
    if (keys.length === 0 || keys.some((key) => key in OPTIONS)) return options;
    throw new Error(
      `--options ${path} exports no loadConfig option, only: ${keys.join(', ')}. Make the options its default export.`,
    );
  }
  throw new Error(`--options ${path} must export an object of loadConfig options.`);
}

/** `--config` takes the place of the sources that find a config file; the others stay. */
function withConfigFile(sources: LoadOptions['sources'] = [], path: string) {
  const isFinder = (source: (typeof sources)[number]) => source && FINDERS.includes(source.name);
  const place = Math.max(sources.findIndex(isFinder), 0);
  return sources.filter((source) => !isFinder(source)).toSpliced(place, 0, from.file(path));
}

/** The options of the tool with this name. */
export async function findOptions(name: string, flags: Flags): Promise<Options> {
  return { ...(flags.options !== undefined && (await importOptions(flags.options))), name };
}

export function withFlags(own: Options, flags: Flags): Options {
  return {
    ...own,
    cwd: flags.cwd ?? own.cwd,
    file: flags.file?.at(-1) ?? own.file,
    envName: flags.env?.at(-1) ?? own.envName,
    dataOnly: flags['data-only'] ?? own.dataOnly,
    sources: flags.config === undefined ? own.sources : withConfigFile(own.sources, flags.config),
    // The command reports on a config; it never asks for one.
    prompts: undefined,
    prompt: undefined,
  };
}
