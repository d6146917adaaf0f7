// However often a config is loaded, JavaScript gives what plain Node gives, and TypeScript what tsx does.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, LIBRARY, node, ROOT } from '../setup.mjs';
import { JAVASCRIPT } from './javascript-fixtures.mjs';
import { TYPESCRIPT } from './typescript-fixtures.mjs';

const OBSERVE = join(import.meta.dirname, 'observe.cjs');

/** The value of each fixture, in a new process. */
function valuesOf(fixtures, way, flags = [], env) {
  const files = Object.values(fixtures).flatMap((it, n) =>
    Object.entries(it).map(([name, text]) => [`${n}/${name}`, text]),
  );
  const cwd = folder(Object.fromEntries(files));
  const names = Object.keys(fixtures);
  const { stdout, stderr } = node(
    ['--no-warnings', ...flags, OBSERVE, way, names.length, LIBRARY],
    { cwd, env },
  );
  expect(stderr).toBe('');
  return Object.fromEntries(JSON.parse(stdout).map((value, n) => [names[n], value]));
}

const asModules = Object.entries(TYPESCRIPT).map(([name, files]) => [
  name,
  { 'package.json': { type: 'module' }, ...files },
]);

/** tsx reads one tsconfig.json in a process, so each fixture that has one gets its own. */
function underTsx() {
  const flags = ['--import', join(ROOT, 'node_modules/tsx/dist/loader.mjs')];
  const hasSettings = ([, files]) => 'tsconfig.json' in files;
  const env = { TSX_TSCONFIG_PATH: '0/tsconfig.json' };
  return Object.assign(
    valuesOf(Object.fromEntries(asModules.filter((it) => !hasSettings(it))), 'plain', flags),
    ...asModules
      .filter(hasSettings)
      .map((it) => valuesOf(Object.fromEntries([it]), 'plain', flags, env)),
  );
}

const JS_ERRORS = [
  'require finds no TypeScript',
  'no loose names in an ES module',
  'no JSON without an attribute',
  'no paths of tsconfig.json',
  'a misspelt re-export',
];

describe.each([
  ['JavaScript', JAVASCRIPT, () => valuesOf(JAVASCRIPT, 'plain'), JS_ERRORS, []],
  [
    'TypeScript',
    Object.fromEntries(asModules),
    underTsx,
    ['a misspelt re-export'],
    ['a namespace with import(), await and an alias'],
  ],
])('%s', (_, fixtures, oracle, errors, waiting) => {
  let theirs;
  test.each(['first', 'first, sync', 'cleared', 'cleared, sync', 'failed', 'watched'])(
    '%s',
    (way) => {
      theirs ??= oracle();
      expect(Object.keys(theirs).filter((name) => theirs[name] === 'an error')).toEqual(errors);
      const refused = way.endsWith('sync') ? waiting.map((name) => [name, 'ASYNC_REQUIRED']) : [];
      expect(valuesOf(fixtures, way)).toEqual({ ...theirs, ...Object.fromEntries(refused) });
    },
  );
});
