// What the tests of installing, bundling and hosts share: our tarball, and a tool that uses it.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { FIXTURES, folder, ROOT, temporaryFolder, write } from '../setup.mjs';

export const store = temporaryFolder();
export const bin = (name) => join(store, 'node_modules/.bin', name);
export let tarball;

export function run(cwd, command, ...args) {
  // `npm run` passes on its own settings, which would make a temporary project act as this one.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|NODE_ENV)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), NO_COLOR: '1' };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

function pack(source) {
  const { stdout } = run(
    resolve(store, source),
    'npm',
    'pack',
    '--pack-destination',
    store,
    '--silent',
  );
  return `file:${join(store, stdout.trim().split('\n').at(-1))}`;
}

const presets = {};

beforeAll(() => {
  // A copy, because packing would rebuild the checkout under the tests. Its build is done already.
  write(store, { 'package.json': {}, 'presetry/scripts/build.mjs': '' });
  for (const name of ['package.json', 'dist', 'docs'])
    cpSync(join(ROOT, name), join(store, 'presetry', name), { recursive: true });
  tarball = pack('presetry');

  const fixture = (name) => pack(join(FIXTURES, 'node_modules', name));
  // Only `outer` depends on `base`, so strict package managers hide `base` from the project.
  write(store, {
    'outer/package.json': {
      name: 'example-preset-outer',
      version: '1.0.0',
      dependencies: { 'example-preset-base': fixture('example-preset-base') },
    },
    'outer/index.js': `module.exports = { presets: ['base'] }`,
  });
  presets['example-preset-outer'] = pack('./outer');
  for (const name of ['esm', 'yaml', 'typescript'])
    presets[`example-preset-${name}`] = fixture(`example-preset-${name}`);
});

afterAll(() => rmSync(store, { recursive: true, force: true }));

const config = {
  applied: ['base', 'esm', 'yaml', 'typescript'],
  rules: { semi: 'error', quotes: 'single' },
  level: 1,
  db: { host: 'h', port: 1, user: 'me' },
  json5: true,
};
export const EXPECTED = {
  config,
  again: config,
  lines: [4, 1],
  command: 'function',
  formats: ['json', 'yaml', 'mjs', 'ts'],
  reloaded: [
    [1, 1],
    [2, 2],
  ],
};

const mainOf = (tool, entry) => `import run from './${tool}'; import { exConfig } from '${entry}';
  exConfig({}).then(run).then((result) => console.log(JSON.stringify(result)));`;

/** The same tool on `presetry/lite`. It has no command, which would bring the heavy packages. */
const LITE_TOOL = readFileSync(join(ROOT, 'test/install/tool.cjs'), 'utf8')
  .replace(`'presetry'`, `'presetry/lite'`)
  .replace(`require('presetry/cli')`, '{ runCommand() {} }');

export function project(presetry = { presetry: tarball }) {
  return folder({
    'package.json': { private: true, dependencies: { ...presetry, ...presets } },
    '.examplerc': `{\n// presets\n"presets": ["outer", "esm", "yaml", "typescript", "./a", "./b"],\n"db": { "host": "h" } }`,
    'a.toml': 'db.port = 1',
    'b.json5': '{ json5: true }',
    '.env': 'EXAMPLE_DB_USER=me',
    'tool.cjs': readFileSync(join(ROOT, 'test/install/tool.cjs')),
    'main.mjs': mainOf('tool.cjs', 'presetry'),
    'lite.cjs': LITE_TOOL,
    'lite.mjs': mainOf('lite.cjs', 'presetry/lite'),
  });
}

export function expectToWork({ stdout, stderr }) {
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(EXPECTED);
}

export function installed() {
  const cwd = project();
  run(cwd, 'npm', 'install');
  return cwd;
}
