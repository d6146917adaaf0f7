// What Babel hands to a config or a preset that is a function, and how it matches a section.
import { resolve, sep } from 'node:path';
import { requireFrom } from '../installation';
import type { Installation, Match, Settings } from '../tool';
import { listOf } from '../values';

/** `core` is all that the installed Babel exports. */
export function apiFor(
  envName: string,
  targets: Settings,
  installation?: Installation,
  core?: object,
) {
  function needed(): Installation {
    if (installation) return installation;
    throw new Error('This config needs @babel/core, which is not installed.');
  }
  const version = () => needed().version;
  // One load serves one environment, so whatever a config asks may be cached.
  const ask = (how: unknown) =>
    typeof how === 'function' ? (how as (it: object) => unknown)({ envName }) : undefined;
  return {
    ...core,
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
    async: () => true,
    assertVersion(range: string | number) {
      // The installed Babel checks this itself, when it is asked.
      if (core) return;
      const semver = requireFrom(needed().folder)('semver') as {
        satisfies(version: string, range: string): boolean;
      };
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
