// The config files among a project's files, and how the tool comes to read each.
import { basename, dirname, join } from 'node:path';
import { getOwn } from '../../core/values';
import { foldersUp, isFile } from '../../disk/files';
import { createLoader } from '../../index';
import { fileNameOf } from '../../load/plan';
import { listOf } from '../../tools/values';
import { emptyLoad, placesTried } from '../loading/config-files';
import { inFolderOf } from '../loading/open-tool';
import { readJson } from '../loading/read-json';
import { Reader } from '../loading/reader';

/** `.config/examplerc` is the config of the folder above `.config`. */
export function homeOf(config: string): string {
  const folder = dirname(config);
  return basename(folder) === '.config' ? dirname(folder) : folder;
}

/** A made-up file beside a config, to ask about where there may be no real one. */
export const probeOf = ({ tool }: Reader, config: string) =>
  join(homeOf(config), `_${tool.usualExtension}`);

function hasKey(manifest: string, keys: readonly unknown[]): boolean {
  try {
    const fields = readJson(manifest);
    return keys.some((key) => getOwn(fields, String(key)) !== undefined);
  } catch {
    // The tool meets it again, and says what is wrong, if it looks there.
    return false;
  }
}

/** A tool on presetry has no list of names. It has those at which it looks, and that say whose they are. */
async function namesOf(
  reader: Reader,
): Promise<{ isConfig: (name: string) => boolean; keys: readonly unknown[] }> {
  const { configNames, companionNames, manifestKey } = reader.tool;
  if (configNames)
    return {
      isConfig: (name) => configNames.test(name) && !companionNames.includes(name),
      keys: listOf(manifestKey),
    };
  const options = await reader.optionsFor(undefined);
  const tried = (await placesTried({ ...options, file: undefined })).map((it) => basename(it));
  const own = new Set(tried.filter((it) => it.includes(fileNameOf(options.name))));
  const keys = tried.includes('package.json') ? emptyLoad(options).settings.packageKeys : [];
  return { isConfig: (name) => own.has(name), keys: keys ?? [] };
}

export async function configsAmong(reader: Reader, files: string[]): Promise<string[]> {
  const { isConfig, keys } = await namesOf(reader);
  return files.filter((file) => {
    const name = basename(file);
    return name === 'package.json' ? keys.length > 0 && hasKey(file, keys) : isConfig(name);
  });
}

/** Whether the tool, started as `reader` says, looks at a config for the files beside it. */
export async function reaches(reader: Reader, config: string): Promise<boolean> {
  const file = probeOf(reader, config);
  return (await placesTried({ ...(await reader.optionsFor(file)), file })).includes(config);
}

/** Whether the config that holds above the folder of `config` ignores all of that folder. `files` are those in it. */
export async function isIgnoredFromAbove(
  reader: Reader,
  config: string,
  files: string[],
): Promise<boolean> {
  const home = homeOf(config);
  const above = join(dirname(home), '_');
  const [open, options] = [await reader.toolFor(above), await reader.optionsFor(above)];
  const loader = createLoader(options);
  const load = (file: string) => inFolderOf(open, () => loader.load(file)).catch(() => undefined);
  for (const file of [join(home, '_'), ...files]) {
    // A search from the file itself finds the inner config. One from its folder does not.
    const own = await load(file);
    const result = own && own.filepath !== config ? own : await load(home);
    if (!result || (await open.reader.statusOf(file, result)).status !== 'ignored') return false;
  }
  return true;
}

/** The folder of the nearest package.json, unless that is `cwd` or above it. */
export function packageOf(config: string, cwd: string): string | undefined {
  const folders = [...foldersUp(homeOf(config), cwd)].filter((it) => it !== cwd);
  return folders.find((it) => isFile(join(it, 'package.json')));
}
