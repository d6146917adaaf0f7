// What the two kinds of TypeScript have in common: the one in JavaScript, up to 6, and the native one.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Finding, Installation, Settings } from '../tool';

/** A tsconfig.json as TypeScript reads it. Options are spelt as in such a file, and paths are absolute. */
export interface Parsed {
  options: Settings;
  /** The folder that `paths` start at, unless there is a `baseUrl`. */
  pathsBase: unknown;
  fileNames: string[];
  references: string[];
  /** What is wrong with an option by itself. */
  errors: Finding[];
}

export interface Compiler {
  parse(config: string): Parsed;
  /** Every option that has a value under a config, or under none. */
  inForce(config?: string): Settings;
  /** What only a program finds, such as options that do not go together. With `readsLibraries`, also missing global types. */
  faultsOf(config: string, readsLibraries: boolean): Finding[];
}

/** TypeScript keeps these among the options for its own use. */
export const INNER_KEYS = ['configFilePath', 'configFile', 'pathsBasePath'];

/** One of TypeScript's diagnostics, as its API gives them. That counts lines and characters from 0. */
export interface Diagnostic {
  code: number;
  text: string;
  fileName?: string;
  startPosition?: { line: number; character: number };
}

/** Errors in source files are not about the config. */
export const isOfConfig = ({ fileName }: Diagnostic) => !fileName || fileName.endsWith('.json');

export function findingOf({ code, text, fileName, startPosition: at }: Diagnostic): Finding {
  const message = `TS${code}: ${text}`;
  if (!at || !fileName) return { message };
  return { message, filepath: fileName, line: at.line + 1, column: at.character + 1 };
}

/** Runs the command, and gives what it prints. */
export function runTsc(
  { folder }: Pick<Installation, 'folder'>,
  cwd: string,
  ...args: string[]
): string {
  const command = [join(folder, 'bin/tsc'), '--pretty', 'false', ...args];
  const { stdout, stderr, error } = spawnSync(process.execPath, command, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error || (stderr && !stdout)) throw error ?? new Error(stderr);
  return stdout;
}
