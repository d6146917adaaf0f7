// What Babel hands to a config or a preset that is a function, and how it matches a section.
import { dirname as folderOf, resolve, sep } from 'node:path';
import { installed, requireFrom } from './project';
import { listOf, type Match, type Settings } from './tool';

/** Loads a package that the project's Babel has, or Babel itself. */
export function fromBabel<T>(id: string, cwd: string): T {
  const core = installed('@babel/core/package.json', cwd);
  if (!core) throw new Error('This config needs @babel/core, which is not installed.');
  return requireFrom(folderOf(core))(id) as T;
}

export function apiFor(cwd: string, envName: string, targets: Settings | undefined) {
  const version = () => fromBabel<{ version: string }>('@babel/core/package.json', cwd).version;
  // One load serves one environment, so whatever a config asks may be cached.
  const ask = (how: unknown) =>
    typeof how === 'function' ? (how as (it: object) => unknown)({ envName }) : undefined;
  return {
    get version() {
      return version();
    },
    cache: Object.assign((how: unknown) => ask(how), {
      forever() {},
      never() {},
      using: ask,
      invalidate: ask,
    }),
    caller: (read: (caller: undefined) => unknown) => read(undefined),
    env: (it?: string | string[] | ((name: string) => unknown)) =>
      typeof it === 'function'
        ? it(envName)
        : it === undefined
          ? envName
          : listOf(it).includes(envName),
    targets: () => ({ ...targets }),
    addExternalDependency() {},
    assertVersion(range: string | number) {
      const semver = fromBabel<{ satisfies(version: string, range: string): boolean }>(
        'semver',
        cwd,
      );
      if (semver.satisfies(version(), typeof range === 'number' ? `^${range}.0.0-0` : range))
        return;
      throw new Error(`This needs Babel ${range}, and ${version()} is installed.`);
    },
  };
}

export type Pattern = string | RegExp | ((file: string, context: object) => boolean);

/** Babel's patterns are paths, in which `*` and `**` are whole names. A folder covers all in it. */
export function isCovered(
  pattern: Pattern,
  file: string,
  dirname: string,
  envName: string,
): boolean {
  if (typeof pattern === 'function') return pattern(file, { dirname, envName });
  if (pattern instanceof RegExp) return pattern.test(file);
  const escape = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const names = resolve(dirname, pattern)
    .split(sep)
    .map((name) => {
      if (name === '**') return '([^/]+/)*';
      return `${/^\*($|\.)/.test(name) ? `[^/]+${escape(name.slice(1))}` : escape(name)}/`;
    });
  return new RegExp(`^${names.join('')}`).test(`${file.replaceAll(sep, '/')}/`);
}

export function matcherFor(envName: string): Match {
  return ({ section, file, dirname }) => {
    const { test, include, exclude } = section as Partial<Record<string, Pattern | Pattern[]>>;
    const matches = (all?: Pattern | Pattern[]) =>
      listOf(all).some((it) => isCovered(it, file, dirname, envName));
    return (!test || matches(test)) && (!include || matches(include)) && !matches(exclude);
  };
}
