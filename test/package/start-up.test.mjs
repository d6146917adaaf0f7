import { statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { folder, LIBRARY, node, ROOT } from '../setup.mjs';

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
  ['a JSON config', LOAD, { '.examplerc': { a: { b: 1 } } }, ['load']],
  [
    'a preset, and a merge',
    `exConfigSync({ presets: ['p'], a: {} })`,
    { 'node_modules/p/index.js': 'exports.a = {}' },
    ['lifecycle-entries', 'code'],
  ],
  [
    'a YAML config',
    `loadConfigSync({ name: 'example' })`,
    { '.examplerc.yaml': 'a: 1' },
    ['load', 'formats-yaml', 'code', 'formats-sniff', 'packages-heavy', 'vendor/js-yaml'],
  ],
  ['a JavaScript config', LOAD, { '.examplerc.js': 'exports.a = {}' }, ['load', 'code']],
  [
    'a section with no patterns',
    `exConfigSync([{ a: 1 }], { sections: true, file: 'a' })`,
    {},
    ['code', 'lifecycle-sections'],
  ],
  ['explain', `${LOAD}.explain('a')`, { '.examplerc': {} }, ['load', 'explain-shown']],
])('%s loads only what it needs', (_, call, files, expected) => {
  expect(loadedBy(call, files)).toEqual(
    ['index', 'main', ...expected].map((it) => `dist/${it}.js`),
  );
});

test.each([
  ['main', 45_000],
  ['load', 22_000],
])('%s.js, which most calls load, stays small', (name, most) => {
  expect(statSync(join(ROOT, `dist/${name}.js`)).size).toBeLessThan(most);
});

test('an error that nobody catches shows one short line of source, and real names', () => {
  const script = `require(${JSON.stringify(LIBRARY)}).loadConfigSync({ name: 'example' })`;
  const { stderr } = node(['-e', script], { cwd: folder({ '.examplerc': 'presets: nope' }) });
  const [, source, , , message] = stderr.split('\n');
  expect(source.length).toBeLessThan(120);
  expect(message).toMatch(/^ConfigError: .*Cannot find the preset "nope"/);
  expect(stderr).toMatch(/at (?:Object\.)?loadPreset [^]*at applyLayer /);
});
