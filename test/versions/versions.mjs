// Projects that have one version of a tool installed, and the ways to ask that and presetry.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { folder, link, node, ROOT, SEEDED } from '../setup.mjs';

export const PACKAGES = join(import.meta.dirname, 'node_modules');

/** Leaves out what needs a newer Node than this one. */
export const runnable = (all, newer) =>
  all.filter((it) => !newer.includes(it) || Number.parseInt(process.versions.node) >= 24);

export const projectWith = (name, version, files) =>
  folder({
    'package.json': {},
    '.git/HEAD': '',
    [`node_modules/${name}`]: link(join(PACKAGES, version)),
    ...files,
  });

export function presetry(cwd, ...args) {
  const { status, stdout, stderr } = node([join(ROOT, 'dist/cli.js'), ...args], {
    cwd,
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** Runs the body of an async function in the project, and gives what it returns. */
export function inProject(cwd, body) {
  const script = `console.log(JSON.stringify(await (async () => { ${body} })()))`;
  const { stdout, stderr } = node(['--no-warnings', '--input-type=module', '-e', script], {
    cwd,
    maxBuffer: 2 ** 28,
  });
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

export const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
export const oneOf = (...all) => fc.constantFrom(...all);

/** Generated configs, every second of which has one of `faults`. `RUNS=1000` gives five times as many. */
export function samples(config, faults) {
  const numRuns = Math.ceil(SEEDED.numRuns / 200) * faults.length * 2;
  return fc
    .sample(config, { ...SEEDED, numRuns })
    .map((it, n) => [it, n % 2 ? faults[(n >> 1) % faults.length] : undefined]);
}
