import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { getOwn } from '../../core/values';
import { foldersUp } from '../../disk/files';
import { ConfigError, exConfig } from '../../index';
import { OPTION_NAMES } from '../../load/option-names';
import type { Options } from '../../tools/tool';
import type { Flags } from '../arguments';
import { readJson } from './read-json';

/** The export of a file or a package path, in any language. The engine finds and runs it, as if it were a plugin. */
async function exportOf(id: string, baseDirectory: string): Promise<unknown> {
  let found: unknown;
  const invoke = (exported: unknown) => void (found = exported);
  const plugins = { invoke, resolve: { prefix: false, fallback: process.cwd() } } as const;
  await exConfig({ plugins: [id] }, { baseDirectory, overrides: { plugins } });
  return typeof found === 'function' ? (found as () => unknown)() : found;
}

/** `what` names the module in an error. */
async function importOptions(id: string, folder: string, what: string): Promise<Partial<Options>> {
  let options: unknown;
  try {
    options = await exportOf(id, folder);
  } catch (cause) {
    const isMissing = cause instanceof ConfigError && cause.code === 'MODULE_NOT_FOUND';
    const message = cause instanceof Error ? cause.message : String(cause);
    const why = isMissing
      ? 'the file does not exist.'
      : message.replace(/\s+(?:Reached through|found in path):[^]*/, '');
    throw new Error(`Cannot load ${what}: ${why}`, { cause });
  }
  if (typeof options !== 'object' || options === null)
    throw new Error(`${what} must export an object of loadConfig options.`);
  const keys = Object.keys(options);
  // Without the tool's `sensitive`, the command would print its secrets.
  if (keys.length === 0 || keys.some((key) => OPTION_NAMES.top.includes(key))) return options;
  throw new Error(
    `${what} exports no loadConfig option, only: ${keys.join(', ')}. Make the options its default export.`,
  );
}

/** Where the tool's package.json may be: installed near `cwd`, or around it while the tool is worked on. */
function* manifestsFor(name: string, cwd: string): Generator<[path: string, isPackage: boolean]> {
  for (let folder = cwd, last = ''; folder !== last; [folder, last] = [dirname(folder), folder]) {
    yield [join(folder, 'node_modules', name, 'package.json'), true];
    yield [join(folder, 'package.json'), false];
  }
  try {
    // Plug'n'Play has no node_modules.
    yield [createRequire(join(cwd, 'any')).resolve(`${name}/package.json`), true];
  } catch {
    // It is not installed.
  }
}

/** The options module that the tool's package.json names, and that package.json. */
function optionsModuleOf(
  name: string,
  cwd: string,
): [module: string, manifest: string] | undefined {
  for (const [path, isPackage] of manifestsFor(name, cwd)) {
    if (!existsSync(path)) continue;
    // The package.json of a project is read again, and reported, if it holds the config.
    let manifest: { name?: unknown; presetry?: unknown } = {};
    try {
      manifest = readJson(path) as typeof manifest;
    } catch (error) {
      if (isPackage) throw error;
    }
    if (!isPackage && manifest.name !== name) continue;
    if (typeof manifest.presetry !== 'string') return undefined;
    return [resolve(dirname(path), manifest.presetry), path];
  }
  return undefined;
}

/** The options that the flags name, or that the tool with this name has published. */
export async function findOptions(name: string, flags: Flags): Promise<Options | undefined> {
  const cwd = resolve(flags.cwd ?? '.');
  const { options: given } = flags;
  if (given !== undefined) {
    const isPath = existsSync(given) || given.startsWith('.') || isAbsolute(given);
    return {
      ...(await importOptions(isPath ? resolve(given) : given, cwd, `--options ${given}`)),
      name,
    };
  }
  // The module is code, from a project that is not trusted.
  const [module, manifest] = (!flags['data-only'] && optionsModuleOf(name, cwd)) || [];
  return module
    ? { name, ...(await importOptions(module, cwd, `"presetry" of ${manifest}`)) }
    : undefined;
}

/** Whether the tool has published options, which `--data-only` keeps from running. */
export function hasSkippedOptions(name: string, flags: Flags): boolean {
  try {
    return Boolean(flags['data-only'] && optionsModuleOf(name, resolve(flags.cwd ?? '.')));
  } catch {
    return false;
  }
}

/** Whether a package of this name is installed. */
export function isInstalled(name: string, flags: Flags): boolean {
  return [...manifestsFor(name, resolve(flags.cwd ?? '.'))].some(
    ([path, isPackage]) => isPackage && existsSync(path),
  );
}

/** Whether a tool is installed that shows no sign of reading its config as presetry does. */
export function isStranger(name: string, flags: Flags): boolean {
  if (name === 'biome') return true;
  const cwd = resolve(flags.cwd ?? '.');
  const [manifest] =
    [...manifestsFor(name, cwd)].find(([path, isPackage]) => isPackage && existsSync(path)) ?? [];
  // The command of a scoped package has a name of its own.
  if (!manifest)
    return [...foldersUp(cwd)].some((it) => existsSync(join(it, 'node_modules/.bin', name)));
  const fields = readJson(manifest) as Record<string, unknown>;
  const packages = ['dependencies', 'peerDependencies', 'devDependencies'].map(
    (key) => fields[key],
  );
  return ![fields, ...packages].some((it) => getOwn(it, 'presetry'));
}
