import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, write } from '../setup.mjs';
import { bin, EXPECTED, expectToWork, installed, run, store } from './shipping.mjs';

beforeAll(() => void run(store, 'npm', 'install', 'jest@30', 'bun@1', 'deno@2'));

test.each([
  ['Jest', 'test.cjs', (tool) => `const run = require('./${tool}');`, [bin('jest')]],
  [
    'Vitest',
    'test.mjs',
    (tool) => `import run from './${tool}';`,
    [join(ROOT, 'node_modules/.bin/vitest'), 'run', '--globals'],
  ],
])('under %s', (_, end, headerFor, command) => {
  const body = `test('loads', async () => expect(await run()).toEqual(${JSON.stringify(EXPECTED)}), 60000);`;
  const tests = {
    [`tool.${end}`]: headerFor('tool.cjs') + body,
    [`lite.${end}`]: headerFor('lite.cjs') + body,
  };
  const { stdout, stderr } = run(write(installed(), tests), ...command);
  expect(stdout + stderr).toContain('2 passed');
});

const AFTER_A_RESET = {
  'p.js': 'module.exports = { a: 1, plugins: ["./plugin.js"] };',
  'plugin.js': 'module.exports = () => "called";',
  'team.yaml': 'b: 2',
  'typed.ts': 'enum N { C = 3 }; export default { c: N.C as number };',
  'uses.cjs': `module.exports = async ({ ConfigError, exConfig, exConfigSync }) => {
    const config = { presets: ['./p.js', './team.yaml', './typed.ts'] };
    const expected = { a: 1, b: 2, c: 3, plugins: ['called'] };
    expect([exConfigSync(config), await exConfig(config)]).toEqual([expected, expected]);
    expect(() => exConfigSync({ presets: ['absent'] })).toThrow(ConfigError);
  };`,
};

test.each(['presetry', 'presetry/lite'])('%s works after Jest has reset its modules', (name) => {
  const cwd = write(installed(), {
    ...AFTER_A_RESET,
    'reset.test.cjs': `const presetry = require('${name}');
      const uses = require('./uses.cjs');
      test.each([1, 2])('%i', () => uses(presetry), 60000);`,
    'isolated.test.cjs': `test('two instances', async () => {
      const all = [];
      for (const n of [1, 2]) jest.isolateModules(() => all.push(require('${name}')));
      for (const presetry of all) await require('./uses.cjs')(presetry);
    }, 60000);`,
  });
  const { stderr } = run(cwd, bin('jest'), '--resetModules', 'reset.test', 'isolated.test');
  expect(stderr).toContain('3 passed');
});

const WATCH = `import { writeFileSync } from 'node:fs';
  import { createLoader } from 'presetry';
  const loader = createLoader({ name: 'w', trace: true });
  const first = await loader.load();
  const watcher = await loader.watch(({ result }) => {
    const { line } = first.explain('b').origins[0];
    console.log(JSON.stringify([first.config.a, line, result.config.a]));
    watcher.close();
  });
  writeFileSync('own.ts', 'export default 2 as number');`;

test.each([
  ['Bun', [bin('bun'), '--no-install']],
  ['Deno', [bin('deno'), 'run', '--allow-all', '--quiet', '--cached-only']],
])('%s loads, reloads, watches and finds lines', (_, host) => {
  const cwd = write(installed(), {
    'watch.mjs': WATCH,
    'w.config.ts': `import a from './own.ts';\nexport default { a, b: 1 }`,
    'own.ts': 'export default 1 as number',
  });
  for (const main of ['main.mjs', 'lite.mjs']) expectToWork(run(cwd, ...host, main));
  expect(run(cwd, ...host, 'watch.mjs')).toEqual({ stdout: '[1,2,2]\n', stderr: '' });
});
