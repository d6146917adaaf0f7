// Runs the tests in Node for Windows, under Wine. It fetches that Node once, from conda-forge, into .cache/windows.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const TESTS = [
  ['lifecycle/engine', 'lifecycle/control', 'lifecycle/sections', 'lifecycle/conventions'],
  ['processors/', 'resolve/', 'modules/typescript', 'lines/code-lines', 'explain/warnings', 'cli/'],
  ['load/load-config', 'loader/create-loader', 'sources/finding', 'sources/sources'],
  ['formats/formats', 'edit/update.', 'load/renamed', 'explain/mistakes'],
].flatMap((names) => names.map((name) => `test/${name}`));

if (spawnSync('wine', ['--version']).error) {
  console.error('This needs Wine. On Debian: apt-get install wine wine64');
  process.exit(1);
}

if (spawnSync('micromamba', ['--version']).error) {
  console.error('This needs micromamba, to fetch Node for Windows.');
  process.exit(1);
}

// Vitest compiles with rolldown, whose build for Windows needs a library that Wine 8 lacks.
const fromVite = createRequire(createRequire(import.meta.url).resolve('vite/package.json'));
const { version } = fromVite('rolldown/package.json');
const folder = resolve('.cache/windows');
const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;
const env = {
  ...process.env,
  WINEPREFIX: join(folder, 'prefix'),
  WINEDEBUG: '-all',
  NODE_PATH: windowsPath(join(folder, 'node_modules')),
  NO_COLOR: '1',
};

const done = join(folder, `ready-${version}`);
if (!existsSync(done)) {
  console.error('Setting up Node for Windows…');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{}');
  const forWindows = ['--platform', 'win-64', '-c', 'conda-forge', '--no-deps', 'nodejs=20.20'];
  execFileSync('micromamba', ['create', '-y', '-q', '-p', join(folder, 'node'), ...forWindows]);
  execFileSync('npm', [
    'install',
    '--prefix',
    folder,
    '--force',
    '--ignore-scripts',
    '--silent',
    `@rolldown/binding-wasm32-wasi@${version}`,
  ]);
  execFileSync('wine', ['wineboot', '-i'], { env, stdio: 'ignore' });
  execFileSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  writeFileSync(done, '');
}

// Under Wine, Node's standard streams have to be files.
const log = join(folder, 'output.txt');
const output = openSync(log, 'w');
const node = join(folder, 'node/node.exe');
const chosen = process.argv.length > 2 ? process.argv.slice(2) : TESTS;
// That build does not know Windows paths, so Node itself loads the config and the tests.
const native = [
  '--configLoader=native',
  '--experimental.viteModuleRunner=false',
  '--experimental.nodeLoader=false',
];
const args = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--project=product',
  '--pool=threads',
  ...native,
  ...chosen,
];
const { status } = spawnSync('wine', [node, ...args], {
  env,
  stdio: [openSync(done, 'r'), output, output],
});
process.stdout.write(readFileSync(log));
process.exit(status ?? 1);
