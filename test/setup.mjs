import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exConfig, exConfigSync, loadConfig, loadConfigSync } from 'presetry';
import { describe, onTestFinished, TestRunner } from 'vitest';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
export const FIXTURES = join(ROOT, 'fixtures');
export const LIBRARY = join(ROOT, 'dist/index.js');
export const isWindows = process.platform === 'win32';
export const HOME = isWindows ? 'USERPROFILE' : 'HOME';
export const SEEDED = {
  seed: Number(process.env.SEED ?? 20260101),
  numRuns: Number(process.env.RUNS ?? 200),
};

/** The options that find the packages in fixtures/node_modules. */
export const PREFIXES = {
  baseDirectory: FIXTURES,
  overrides: {
    presets: { resolve: { prefix: 'example-preset', org: '@example', orgPrefix: 'preset' } },
    plugins: { resolve: { prefix: 'example-plugin', org: 'example', orgPrefix: 'plugin' } },
  },
};

export const PROCESSORS = [
  'automatic',
  'mergeDeep',
  'mergeShallow',
  'overlay',
  'replace',
  'arrayPush',
  'arrayConcat',
  'arrayUnique',
];

export function skipTest(why) {
  TestRunner.getCurrentTest().context.skip(why);
}

export const link = (target) => (path) => {
  try {
    fs.symlinkSync(target, path);
    // Wine says that it made one, and makes none.
    fs.lstatSync(path);
  } catch (error) {
    if (!isWindows) throw error;
    skipTest('Symbolic links cannot be made here.');
  }
};

/** A file is text, bytes, an object to save as JSON, or a function that makes it. */
export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    fs.mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'function') content(path);
    else if (typeof content === 'string' || Buffer.isBuffer(content))
      fs.writeFileSync(path, content);
    else fs.writeFileSync(path, JSON.stringify(content, null, 2));
  }
  return root;
}

export function temporaryFolder() {
  return fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'presetry-test-')));
}

/** A real folder that holds `files` until the test ends. */
export function folder(files = {}) {
  const root = temporaryFolder();
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  return write(root, files);
}

/** Runs one body of tests against each API. */
export function inBothModes(title, body) {
  describe.each([
    ['sync', exConfigSync, loadConfigSync],
    ['async', exConfig, loadConfig],
  ])(`${title} (%s)`, (mode, engine, loader) => {
    const expand = async (config, options) => engine(config, options);
    const load = async (options) => loader({ name: 'example', ...options });
    const loadFrom = (files, options) => load({ cwd: folder(files), ...options });
    body({ expand, load, loadFrom, isSync: mode === 'sync' });
  });
}

export async function failure(promise) {
  const [outcome] = await Promise.allSettled([promise]);
  if (outcome.status === 'fulfilled') throw new Error('Expected an error, but it worked.');
  return outcome.reason;
}

/** Origins in short: `file:line:column`, or the name, or the source. */
export function places({ origins }, root) {
  return origins.map(({ source, name, filepath, line, column }) =>
    filepath
      ? [relative(root, filepath).replaceAll(sep, '/'), line, column].filter(Boolean).join(':')
      : (name ?? source),
  );
}

/** Runs Node, for as long as the test may take: vitest cannot stop a test that waits like this. */
export function node(args, options) {
  const timeout = TestRunner.getCurrentTest()?.timeout;
  const env = { ...process.env, NODE_ENV: undefined, ...options?.env };
  return spawnSync(process.execPath, args, { encoding: 'utf8', timeout, ...options, env });
}
