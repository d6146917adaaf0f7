// Which project holds a file, as TypeScript's language server decides.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { foldersFrom } from '../project';

export interface Project {
  /** The config files of the projects that it refers to. */
  references: string[];
  holds(file: string): boolean | Promise<boolean>;
}

/** A reference names a config file, or its folder. */
export const configAt = (path: string) =>
  resolve(path, path.endsWith('.json') ? '' : 'tsconfig.json');

/** The configs that may hold the files of a folder, nearest first. */
export function configsAbove(folder: string): string[] {
  return foldersFrom(folder).flatMap(
    (it) => ['tsconfig.json', 'jsconfig.json'].map((name) => join(it, name)).find(existsSync) ?? [],
  );
}

/** The first of `configs` that holds the file. A project leaves a file to one that it refers to. */
export async function projectOf(
  file: string,
  configs: string[],
  read: (config: string) => Promise<Project>,
  seen = new Set<string>(),
): Promise<string | undefined> {
  for (const config of configs) {
    if (seen.has(config) || !existsSync(config)) continue;
    seen.add(config);
    const project = await read(config);
    const inner = await projectOf(file, project.references, read, seen);
    if (inner ?? (await project.holds(file))) return inner ?? config;
  }
  return undefined;
}
