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

test('each part that loads on demand works after `require.cache` is cleared, with the same classes', () => {
  const script = `const presetry = require(${JSON.stringify(LIBRARY)});
    const { runCommand } = require(${JSON.stringify(join(ROOT, 'dist/command.js'))});
    const afresh = (step) => (Object.keys(require.cache).forEach((it) => delete require.cache[it]), step());
    for (const name of ['./p.js', './p.yaml', './p.ts'])
      console.log(afresh(() => presetry.exConfigSync({ presets: [name] }).a));
    console.log(afresh(() => presetry.loadConfigSync({ name: 'x' }).explain('a').origins[0].line));
    try { afresh(() => presetry.updateConfigSync('broken.toml', { a: 1 })) }
    catch (error) { console.log(error instanceof presetry.ConfigError) }
    afresh(() => runCommand({ name: 'x' }, ['print', 'a']));`;
  const cwd = folder({
    'p.js': 'exports.a = 1',
    'p.yaml': 'a: 2',
    'p.ts': 'enum A { B = 3 }; export default { a: A.B }',
    'x.config.cjs': '\n\n\nexports.a = 5',
    'broken.toml': '= =',
  });
  expect(node(['-e', script], { cwd })).toMatchObject({
    stdout: '1\n2\n3\n4\ntrue\n5\n',
    stderr: '',
  });
});
