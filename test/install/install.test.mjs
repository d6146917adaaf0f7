import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { ROOT, write } from '../setup.mjs';
import { expectToWork, project, run, store, tarball } from './shipping.mjs';

beforeAll(() => {
  const all = ['pnpm@latest', 'pnpm10@npm:pnpm@10', 'yarn@1', '@yarnpkg/cli-dist@4'];
  run(store, 'npm', 'install', ...all);
});

const SERVER = `require('node:http')
  .createServer(({ url }, response) =>
    require('node:fs').readFile('.' + url.split('?')[0], (error, bytes) => response.writeHead(error ? 404 : 200).end(bytes)))
  .listen(0, '127.0.0.1', function () { console.log(String(this.address().port)) })`;

let server, repository, commit;

// Yarn 4 takes no git URL of a file, so the checkout is served on this machine.
beforeAll(async () => {
  run(store, 'git', 'clone', '--bare', '--quiet', ROOT, 'presetry.git');
  run(join(store, 'presetry.git'), 'git', 'update-server-info');
  commit = run(ROOT, 'git', 'rev-parse', 'HEAD').stdout.trim();
  server = spawn(process.execPath, ['-e', SERVER], { cwd: store });
  const [port] = await once(server.stdout, 'data');
  repository = `http://127.0.0.1:${Number(port)}/presetry.git`;
});

afterAll(() => void server?.kill());

const script = (path) => ['node', join(store, 'node_modules', path)];
const registry = () => run(store, 'npm', 'config', 'get', 'registry').stdout.trim();

/** How to start each package manager, and its settings. None of them may hoist or cache beyond the test. */
const MANAGERS = {
  npm: () => ({ start: ['npm'] }),
  'pnpm 10': () => ({
    start: script('pnpm10/bin/pnpm.cjs'),
    files: { 'pnpm-workspace.yaml': `hoist: false\nstoreDir: ${join(store, 'pnpm10')}\n` },
  }),
  pnpm: () => ({
    start: [join(store, 'node_modules/pnpm/pnpm')],
    files: { 'pnpm-workspace.yaml': `hoist: false\nstoreDir: ${join(store, 'pnpm')}\n` },
  }),
  'yarn 1': () => ({
    start: script('yarn/bin/yarn.js'),
    env: { YARN_REGISTRY: registry(), YARN_CACHE_FOLDER: join(store, 'yarn1') },
  }),
  "yarn 4, with Plug'n'Play": () => ({
    start: script('@yarnpkg/cli-dist/bin/yarn.js'),
    files: {
      'yarn.lock': '',
      '.yarnrc.yml': {
        npmRegistryServer: registry(),
        globalFolder: join(store, 'yarn'),
        approvedGitRepositories: [repository],
        enableTelemetry: false,
        enableImmutableInstalls: false,
      },
    },
  }),
};

/** The README's commands for a package manager, each with what it installs from. */
function commandsFor(manager) {
  const rows = readFileSync(join(ROOT, 'README.md'), 'utf8').matchAll(
    /`((?:npm|pnpm|yarn) [^`]*<(?:url|tarball)>[^`]*)`/g,
  );
  return [...rows].map(([, it]) => it).filter((it) => it.split(' ')[0] === manager.split(' ')[0]);
}

const CASES = Object.keys(MANAGERS).flatMap((name) => commandsFor(name).map((it) => [name, it]));

test('the README has two commands for each package manager', () => {
  expect(CASES).toHaveLength(Object.keys(MANAGERS).length * 2);
});

test.each(CASES)('%s: %s', (manager, command) => {
  const { start, files, env = {} } = MANAGERS[manager]();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const cwd = write(project({}), files ?? {});
  const [, ...args] = command
    .replaceAll('<url>', `git+${repository}#${commit}`)
    .replaceAll('<tarball>', tarball.slice('file:'.length))
    .split(' ');
  run(cwd, ...start, ...args);
  const isPnp = existsSync(join(cwd, '.pnp.cjs'));
  for (const main of ['main.mjs', 'lite.mjs'])
    expectToWork(run(cwd, ...(isPnp ? start : []), 'node', main));
  const own = isPnp ? [...start, 'presetry'] : ['node_modules/.bin/presetry'];
  expect(run(cwd, ...own, 'print', 'example', 'db.host')).toEqual({ stdout: 'h\n', stderr: '' });
});

test.each(['--strict-allow-scripts', '--ignore-scripts'])(
  'the tarball needs no script: %s',
  (flag) => {
    const cwd = project();
    expect(run(cwd, 'npm', 'install', flag).stderr).not.toMatch(/script/i);
    expectToWork(run(cwd, 'node', 'main.mjs'));
    const { scripts } = JSON.parse(readFileSync(join(cwd, 'node_modules/presetry/package.json')));
    expect(
      Object.keys(scripts).filter((it) => /^(?:(?:pre|post)?install|prepare)$/.test(it)),
    ).toEqual([]);
  },
);

test('packing leaves package.json as it was', () => {
  const [packed, own] = [join(store, 'presetry'), ROOT].map((it) =>
    readFileSync(join(it, 'package.json'), 'utf8'),
  );
  expect(packed).toBe(own);
});

test('publint and @arethetypeswrong/cli pass', () => {
  const path = tarball.slice('file:'.length);
  expect(run(ROOT, 'node_modules/.bin/publint', 'run', path, '--strict').stdout).toContain(
    'All good',
  );
  expect(run(ROOT, 'node_modules/.bin/attw', path).stdout).toContain('No problems found');
});
