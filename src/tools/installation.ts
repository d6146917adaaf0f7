// Finding a tool's package, and loading its code.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { importFrom } from '../modules/host';
import { foldersFrom } from './project';
import type { Installation } from './tool';

export const requireFrom = (folder: string) => createRequire(join(folder, 'config'));

/** The file of a package, if it is installed where `folder` can see it. */
export function installed(id: string, folder: string): string | undefined {
  try {
    return requireFrom(folder).resolve(id);
  } catch {
    return undefined;
  }
}

/** The nearest of the packages, from `start` upwards. */
export function findInstallation(names: string[], start: string): Installation | undefined {
  const places = [
    ...foldersFrom(start).flatMap((seenFrom) =>
      names.map((name) => ({
        seenFrom,
        path: join(seenFrom, 'node_modules', name, 'package.json'),
      })),
    ),
    // Plug'n'Play has no node_modules.
    ...('pnp' in process.versions ? names : []).map((name) => ({
      seenFrom: start,
      path: installed(`${name}/package.json`, start) ?? '',
    })),
  ];
  const found = places.find(({ path }) => existsSync(path));
  if (!found) return undefined;
  const { version = '', engines } = JSON.parse(readFileSync(found.path, 'utf8')) as {
    version?: string;
    engines?: { node?: string };
  };
  const folder = realpathSync(dirname(found.path));
  return { folder, seenFrom: found.seenFrom, version, engines: engines?.node };
}

/** Imports a package as the code in `folder` would. Some tools warn when they are required. */
export async function importInstalled<T>(id: string, folder: string): Promise<T> {
  const exported = (await importFrom(join(folder, 'config'))(id)) as { default?: T };
  return exported.default ?? (exported as T);
}

export const majorOf = ({ version }: Installation) => Number.parseInt(version, 10);
