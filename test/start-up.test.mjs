import { statSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { folder, LIBRARY, node, ROOT } from './setup.mjs';

/** The files of ours, and the packages, that a call loads. */
function loadedBy(call, files) {
  const script = `require(${JSON.stringify(LIBRARY)}).${call}; console.log(JSON.stringify(Object.keys(require.cache)))`;
  const paths = JSON.parse(node(['-e', script], { cwd: folder(files) }).stdout).filter((path) =>
    path.startsWith(ROOT),
  );
  return [
    ...new Set(
      paths.map((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? relative(ROOT, path)),
    ),
  ];
}

const LOAD = `loadConfigSync({ name: 'example', defaults: { a: { c: 1 } } })`;

test.each([
  ['a JSON config', LOAD, { '.examplerc': { a: { b: 1 } } }, []],
  [
    'a preset',
    `exConfigSync({ presets: ['p'], b: 1 })`,
    { 'node_modules/p/index.js': 'exports.a = 1' },
    [],
  ],
  [
    'a merge',
    `exConfigSync({ presets: ['./p'], a: {} })`,
    { 'p.json': { a: {} } },
    ['lodash.mergewith'],
  ],
  ['a YAML config', LOAD, { '.examplerc': 'a: 1' }, ['dist/parts/formats-yaml.js', 'js-yaml']],
  ['explain', `${LOAD}.explain('a')`, { '.examplerc': {} }, ['dist/parts/explain-origins.js']],
])('%s loads only what it needs', (_, call, files, expected) => {
  expect(loadedBy(call, files)).toEqual(['dist/index.js', ...expected]);
});

test('the file that every tool loads stays small', () => {
  expect(statSync(LIBRARY).size).toBeLessThan(58_000);
});
