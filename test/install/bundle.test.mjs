import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { folder, ROOT, write } from '../setup.mjs';
import { expectToWork, installed, run, store, tarball } from './shipping.mjs';

beforeAll(() => {
  const rollup = ['commonjs@29', 'json@6', 'node-resolve@16', 'terser@1'].map(
    (it) => `@rollup/plugin-${it}`,
  );
  run(
    store,
    'npm',
    'install',
    'rollup@4',
    ...rollup,
    'webpack@5',
    'tsdown@0.21',
    '@vercel/ncc@0.45',
  );
});

/** Each script minifies `input` into `out`/index.cjs or index.mjs, and prints every warning. */
const BUNDLERS = {
  Rollup: `
    import commonjs from '@rollup/plugin-commonjs';
    import json from '@rollup/plugin-json';
    import resolve from '@rollup/plugin-node-resolve';
    import terser from '@rollup/plugin-terser';
    import { rollup } from 'rollup';
    const plugins = [resolve({ preferBuiltins: true, exportConditions: ['node'] }), commonjs(), json(), terser()];
    const bundle = await rollup({ input, plugins, onwarn: ({ message }) => console.log(message) });
    await bundle.write({ file, format, inlineDynamicImports: true });`,
  webpack: `
    import webpack from 'webpack';
    const module = format === 'esm';
    const output = { path: out, filename: name, module };
    const options = { mode: 'production', target: 'node20.19', entry: input, output, experiments: { outputModule: module } };
    webpack(options, (error, stats) => console.log(error ?? stats.toString({ all: false, errors: true, warnings: true })));`,
  tsdown: `
    import { build } from 'tsdown';
    const deps = { alwaysBundle: () => true, onlyBundle: false };
    await build({ entry: { index: input }, outDir: out, format, deps, minify: true, fixedExtension: true, config: false, logLevel: 'warn' });`,
  ncc: `
    import ncc from '@vercel/ncc';
    import { writeFileSync } from 'node:fs';
    const { code, stats } = await ncc(input, { minify: true, quiet: true, cache: false, esm: format === 'esm' });
    console.log(stats.toString({ all: false, errors: true, warnings: true }));
    writeFileSync(file, code);`,
};

test.each([
  ['Rollup', 'cjs', 'main'],
  ['Rollup', 'esm', 'lite'],
  ['webpack', 'cjs', 'main'],
  ['webpack', 'esm', 'lite'],
  ['tsdown', 'esm', 'main'],
  ['tsdown', 'cjs', 'lite'],
  ['ncc', 'cjs', 'main'],
])('minified by %s as %s, with no warning: %s', (bundler, format, entry) => {
  const cwd = installed();
  // Only a bundle of presetry/lite may need an installed presetry.
  const out = entry === 'lite' ? join(cwd, 'out') : folder();
  const name = format === 'cjs' ? 'index.cjs' : 'index.mjs';
  const given = { input: join(cwd, `${entry}.mjs`), out, name, file: join(out, name), format };
  write(store, {
    'bundle.mjs': `const { ${Object.keys(given)} } = ${JSON.stringify(given)};${BUNDLERS[bundler]}`,
  });
  const { stdout, stderr } = run(store, 'node', 'bundle.mjs');
  expect((stdout + stderr).trim()).toBe('');
  expectToWork(run(cwd, 'node', given.file));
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
  'minified by esbuild as %s, with none of its dependencies beside it',
  (format) => {
    const cwd = installed();
    expectToWork(run(cwd, 'node', bundle(join(cwd, 'main.mjs'), format, folder(), true)));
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
  [28, 5.5, 2300, 435].forEach((target, index) => {
    expect(measured[index]).toBeLessThanOrEqual(Math.min(target, stated[index] * 1.05));
  });

  const licences = join(cwd, 'node_modules/presetry/dist/vendor/LICENSES.md');
  expect(readFileSync(licences, 'utf8')).toMatch(
    /## @babel\/parser [^]*## js-yaml [^]*## minimatch /,
  );
});
