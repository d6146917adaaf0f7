// Builds each released presetry from git, to serve as an oracle.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from '../setup.mjs';

export const RELEASES = ['a0f1dda', '44f7c0c', 'fd83f8a', '6fcf11d'];
export const [FIRST, SECOND, THIRD, FOURTH] = RELEASES;

/** The command of a release. */
export const commandOf = (commit) => (
  buildRelease(commit),
  join(ROOT, '.cache', commit, 'dist/cli.js')
);

/** It is built with its own lockfile and its own scripts, and kept for the next run. */
export function buildRelease(commit) {
  const cwd = join(ROOT, '.cache', commit);
  if (!existsSync(join(cwd, 'dist/index.d.ts'))) {
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const input = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 26 });
    execFileSync('tar', ['-x'], { cwd, input });
    const install = ['ci', '--prefix', cwd, '--ignore-scripts', '--include=dev', '--no-audit'];
    execFileSync('npm', install, { cwd });
    execFileSync(process.execPath, ['scripts/build.mjs'], { cwd });
  }
  return createRequire(import.meta.url)(cwd);
}
