// Every package that presetry uses is named in this folder, and loads when it is first needed.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference
/// <reference path="./untyped.d.ts" />
import { dirname, join } from 'node:path';
import defer * as metaResolve from 'import-meta-resolve';
import defer * as mergeWith from 'lodash.mergewith';
import defer * as patterns from 'minimatch';
import defer * as maps from 'resolve-pkg-maps';
import defer * as resolve from 'resolve/sync';
import { fail, messageOf } from '../core/errors';
import { runtimeRequire } from '../core/lazy';
import type { HEAVY } from './heavy';
import { heavySource, type Parts } from './heavy-source';
import defer * as jsonc from './jsonc';

/**
 * In an ES module bundle, esbuild sends a bundled package's `require('fs')` to a global `require`,
 * and throws when there is none. Lend it one while the package loads.
 */
function withGlobalRequire<T>(load: () => T): T {
  if (typeof __filename === 'string' || 'require' in globalThis) return load();
  Reflect.set(globalThis, 'require', runtimeRequire());
  try {
    return load();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}

function onFirstUse<T>(name: string, load: () => T, advice = ''): () => T {
  let loaded: T | undefined;
  return () => {
    try {
      return (loaded ??= withGlobalRequire(load));
    } catch (cause) {
      const [why] = messageOf(cause).split('\n');
      const reason = `presetry needs the package "${name}" here and could not load it: ${why}`;
      fail('MISSING_DEPENDENCY', reason + advice, { cause });
    }
  };
}

type Heavy = typeof HEAVY;

const ADVICE = '\nIt comes with presetry. Install presetry beside the tool.';

function fromInstalledPresetry<T>(file: string): T {
  const load = runtimeRequire();
  const folder = join(dirname(load.resolve('presetry/package.json')), 'dist');
  // Only the entry knows where the files are that load on demand.
  load(join(folder, 'index.js'));
  return load(join(folder, file)) as T;
}

function heavy<Name extends keyof Heavy>(name: Name) {
  const all = () =>
    heavySource.load?.() ?? fromInstalledPresetry<{ HEAVY: Heavy }>('packages-heavy.js').HEAVY;
  return onFirstUse(name, () => all()[name]() as ReturnType<Heavy[Name]>, ADVICE);
}

/** A part of presetry's own that needs the parser. It is the export `name` of `file` in dist/. */
function needingParser(name: keyof Parts, file: string) {
  const load = () =>
    heavySource.parts?.[name]() ?? fromInstalledPresetry<Record<string, unknown>>(file)[name];
  return onFirstUse('@babel/parser', load, ADVICE);
}

export const loadLineFinder = needingParser('LINE_FINDER', 'lines-find.js');
export const loadTransforms = needingParser('TRANSFORMS', 'modules-compile-transforms.js');

export const babel = heavy('@babel/core');
export const babelParser = heavy('@babel/parser');
export const clack = heavy('@clack/prompts');
export const getTsconfig = heavy('get-tsconfig');
export const jsYaml = heavy('js-yaml');
export const json5Parser = heavy('json5');
export const smolToml = heavy('smol-toml');

export const jsoncParser = onFirstUse('jsonc-parser', () => jsonc);
export const lodashMergeWith = onFirstUse('lodash.mergewith', () => mergeWith.default);
export const minimatch = onFirstUse('minimatch', () => patterns);
export const packageMaps = onFirstUse('resolve-pkg-maps', () => maps);
export const resolveSync = onFirstUse('resolve', () => resolve.default);

/** No bundler may find it, because it would pull the whole TypeScript compiler into the tool. */
export const cosmiconfigPackage = onFirstUse(
  'cosmiconfig',
  () => runtimeRequire()('cosmiconfig') as typeof import('cosmiconfig'),
);

/** It is an ES module. Where the host's `require` cannot load one, `run` has to. */
export function importMetaResolve(run: (name: string) => unknown) {
  const name = 'import-meta-resolve';
  return onFirstUse(name, () => {
    try {
      return metaResolve;
    } catch {
      return run(name) as typeof import('import-meta-resolve');
    }
  })();
}
