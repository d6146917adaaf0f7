import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FIXTURES, folder, ROOT, temporaryFolder, write } from '../setup.mjs';

const store = temporaryFolder();
const bin = (name) => join(store, 'node_modules/.bin', name);
let tarball;

function run(cwd, command, ...args) {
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
  const { stdout } = run(store, 'npm', 'pack', source, '--ignore-scripts', '--silent');
  return `file:${join(store, stdout.trim().split('\n').at(-1))}`;
}

const presets = {};

beforeAll(() => {
  // A copy, because npm would run the checkout's `prepare` script and rebuild it under the tests.
  const manifest = { ...JSON.parse(readFileSync(join(ROOT, 'package.json'))), scripts: {} };
  write(store, { 'package.json': {}, 'presetry/package.json': manifest });
  for (const name of manifest.files)
    cpSync(join(ROOT, name), join(store, 'presetry', name), { recursive: true });
  tarball = pack('./presetry');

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
  run(store, 'npm', 'install', 'pnpm@10', '@yarnpkg/cli-dist@4', 'jest@30');
});

afterAll(() => rmSync(store, { recursive: true, force: true }));

const config = {
  applied: ['base', 'esm', 'yaml', 'typescript'],
  rules: { semi: 'error', quotes: 'single' },
  level: 1,
  db: { host: 'h', port: 1, user: 'me' },
  json5: true,
};
const EXPECTED = { config, again: config, lines: [4, 1], command: 'function' };

function project(presetry = tarball) {
  return folder({
    'package.json': { private: true, dependencies: { presetry, ...presets } },
    '.examplerc': `{\n// presets\n"presets": ["outer", "esm", "yaml", "typescript", "./a", "./b"],\n"db": { "host": "h" } }`,
    'a.toml': 'db.port = 1',
    'b.json5': '{ json5: true }',
    '.env': 'EXAMPLE_DB_USER=me',
    'tool.cjs': readFileSync(join(ROOT, 'test/install/tool.cjs')),
    'main.mjs': `import run from './tool.cjs'; import { exConfig } from 'presetry';
      exConfig({}).then(run).then((result) => console.log(JSON.stringify(result)));`,
  });
}

function expectToWork({ stdout, stderr }) {
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(EXPECTED);
}

function installed(presetry) {
  const cwd = project(presetry);
  run(cwd, 'npm', 'install');
  return cwd;
}

test.each([
  ['the tarball', undefined],
  ['a git URL', `git+${pathToFileURL(ROOT)}`],
])('installed with npm from %s', (_, source) => {
  const cwd = installed(source);
  expectToWork(run(cwd, 'node', 'main.mjs'));
  expect(run(cwd, 'node_modules/.bin/presetry', 'print', 'example', 'db.host')).toEqual({
    stdout: 'h\n',
    stderr: '',
  });
});

test('installed with pnpm', () => {
  const cwd = project();
  run(cwd, bin('pnpm'), 'install', '--config.hoist=false', '--store-dir', join(store, 'pnpm'));
  expectToWork(run(cwd, 'node', 'main.mjs'));
});

test("under Yarn Plug'n'Play", () => {
  const npmRegistryServer = run(store, 'npm', 'config', 'get', 'registry').stdout.trim();
  const settings = {
    npmRegistryServer,
    globalFolder: join(store, 'yarn'),
    enableTelemetry: false,
    enableImmutableInstalls: false,
  };
  const cwd = write(project(), { '.yarnrc.yml': settings, 'yarn.lock': '' });
  run(cwd, bin('yarn'), 'install');
  expectToWork(run(cwd, bin('yarn'), 'node', 'main.mjs'));
});

test.each([
  ['cjs', 'bundle.cjs'],
  ['esm', 'bundle.mjs'],
])('bundled by esbuild as %s, with none of its dependencies beside it', (format, name) => {
  const cwd = installed();
  const outfile = join(folder(), name);
  const { warnings } = buildSync({
    entryPoints: [join(cwd, 'main.mjs')],
    bundle: true,
    platform: 'node',
    format,
    outfile,
    logLevel: 'silent',
  });
  expect(warnings.map(({ text }) => text)).toEqual([]);
  expectToWork(run(cwd, 'node', outfile));
});

test.each([
  ['Jest', 'tool.test.cjs', `const run = require('./tool.cjs');`, [bin('jest')]],
  [
    'Vitest',
    'tool.test.mjs',
    `import run from './tool.cjs';`,
    [join(ROOT, 'node_modules/.bin/vitest'), 'run', '--globals'],
  ],
])('under %s', (_, name, header, command) => {
  const body = `test('loads', async () => expect(await run()).toEqual(${JSON.stringify(EXPECTED)}), 60000);`;
  const { stdout, stderr } = run(write(installed(), { [name]: header + body }), ...command);
  expect(stdout + stderr).toContain('1 passed');
});

test('publint and @arethetypeswrong/cli pass', () => {
  const path = tarball.slice('file:'.length);
  expect(run(ROOT, 'node_modules/.bin/publint', 'run', path, '--strict').stdout).toContain(
    'All good',
  );
  expect(run(ROOT, 'node_modules/.bin/attw', path).stdout).toContain('No problems found');
});
