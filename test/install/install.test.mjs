import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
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
const EXPECTED = {
  config,
  again: config,
  lines: [4, 1],
  command: 'function',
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

function project(presetry = tarball) {
  return folder({
    'package.json': { private: true, dependencies: { presetry, ...presets } },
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
  for (const main of ['main.mjs', 'lite.mjs']) expectToWork(run(cwd, 'node', main));
  expect(run(cwd, 'node_modules/.bin/presetry', 'print', 'example', 'db.host')).toEqual({
    stdout: 'h\n',
    stderr: '',
  });
});

test('installed with pnpm', () => {
  const cwd = project();
  run(cwd, bin('pnpm'), 'install', '--config.hoist=false', '--store-dir', join(store, 'pnpm'));
  for (const main of ['main.mjs', 'lite.mjs']) expectToWork(run(cwd, 'node', main));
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
  for (const main of ['main.mjs', 'lite.mjs']) expectToWork(run(cwd, bin('yarn'), 'node', main));
});

function bundle(entry, format, into, minify = false) {
  const outfile = join(into, format === 'cjs' ? 'bundle.cjs' : 'bundle.mjs');
  const { warnings } = buildSync({
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    format,
    outfile,
    minify,
    logLevel: 'silent',
  });
  expect(warnings.map(({ text }) => text)).toEqual([]);
  return outfile;
}

test.each(['cjs', 'esm'])(
  'bundled by esbuild as %s, with none of its dependencies beside it',
  (format) => {
    const cwd = installed();
    expectToWork(run(cwd, 'node', bundle(join(cwd, 'main.mjs'), format, folder())));
  },
);

test.each(['cjs', 'esm'])(
  'presetry/lite, bundled as %s, takes a heavy package from an installed presetry',
  (format) => {
    const cwd = write(installed(), {
      'alone.mjs': `import { from, loadConfigSync } from 'presetry/lite';
      const load = (path) => loadConfigSync({ name: 'x', sources: [from.file(path)], sections: true, file: 'a.js' });
      const { config, explain } = load('c.cjs');
      try { load('a.toml') } catch ({ code }) { console.log(JSON.stringify([config, explain('a').origins[0].line, code])) }`,
      'c.cjs': `module.exports = { a: 1, presets: './d.jsonc' }`,
      'd.jsonc': '// a comment\n{ "overrides": [{ "files": "*.js", "b": 2 }] }',
    });
    expectToWork(run(cwd, 'node', bundle(join(cwd, 'lite.mjs'), format, join(cwd, 'out'))));
    const { stdout } = run(cwd, 'node', bundle(join(cwd, 'alone.mjs'), format, folder()));
    expect(JSON.parse(stdout)).toEqual([{ a: 1, b: 2 }, null, 'MISSING_DEPENDENCY']);
  },
);

test('its weight is within what the README says', () => {
  const cwd = folder({ 'package.json': { dependencies: { presetry: tarball } } });
  run(cwd, 'npm', 'install');
  const { packages } = JSON.parse(readFileSync(join(cwd, 'package-lock.json')));
  const bytes = readdirSync(join(cwd, 'node_modules'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((sum, { parentPath, name }) => sum + statSync(join(parentPath, name)).size, 0);
  const [whole, lite] = ['presetry', 'presetry/lite'].map((entry) => {
    write(cwd, { 'tool.mjs': `import { loadConfig } from '${entry}'; loadConfig({ name: 'x' })` });
    return statSync(bundle(join(cwd, 'tool.mjs'), 'cjs', cwd, true)).size / 1000;
  });
  const measured = [Object.keys(packages).length - 1, bytes / 1e6, whole, lite];
  console.log(`Packages, MB installed, and kB in a bundle, whole and lite: ${measured.join(', ')}`);

  const row = /^\| presetry +\|(.*kB.*)/m.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))[1];
  const stated = row
    .replaceAll(',', '')
    .match(/[\d.]+/g)
    .map(Number);
  [28, 5.5, 2300, 380].forEach((target, index) => {
    expect(measured[index]).toBeLessThanOrEqual(Math.min(target, stated[index] * 1.05));
  });

  const licences = join(cwd, 'node_modules/presetry/dist/vendor/LICENSES.md');
  expect(readFileSync(licences, 'utf8')).toMatch(
    /## @babel\/parser [^]*## js-yaml [^]*## minimatch /,
  );
});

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

test('publint and @arethetypeswrong/cli pass', () => {
  const path = tarball.slice('file:'.length);
  expect(run(ROOT, 'node_modules/.bin/publint', 'run', path, '--strict').stdout).toContain(
    'All good',
  );
  expect(run(ROOT, 'node_modules/.bin/attw', path).stdout).toContain('No problems found');
});
