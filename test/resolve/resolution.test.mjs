import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import {
  failure,
  FIXTURES,
  folder,
  inBothModes,
  link,
  PREFIXES,
  write,
  isWindows,
} from '../setup.mjs';

const BARE = join(FIXTURES, 'node_modules/bare/index.js');

inBothModes('resolution', ({ expand }) => {
  const applied = async (id, options) => (await expand({ presets: [id] }, options)).applied.at(-1);
  const naming = (resolve) => ({ baseDirectory: FIXTURES, overrides: { presets: { resolve } } });

  test.each([
    ['base', 'base'],
    ['example-preset-base', 'base'],
    ['base/strict', 'base/strict'],
    ['@example/one', '@example/preset-one'],
    ['@example/preset-one', '@example/preset-one'],
    ['@example', '@example/preset'],
    ['@scope/two', '@scope/example-preset-two'],
    ['@scope', '@scope/example-preset'],
    ['@scope/example-preset', '@scope/example-preset'],
    ['module:bare', 'bare'],
    ['./node_modules/bare', 'bare'],
    [BARE, 'bare'],
    [pathToFileURL(BARE).href, 'bare'],
    ['esm', 'esm'],
    ['dual', 'dual, required'],
    ['exports', 'exports/main'],
    ['exports/open', 'exports/open'],
    ['transpiled', 'transpiled'],
    ['yaml', 'yaml'],
    ['typescript', 'typescript'],
  ])('%s finds %s', async (id, expected) => {
    expect(await applied(id, PREFIXES)).toBe(expected);
  });

  test('prefix lists, strict: false, and module: without a prefix', async () => {
    expect(await applied('base', naming({ prefix: ['other', 'example-preset'] }))).toBe('base');
    expect(await applied('bare', naming({ prefix: 'example-preset', strict: false }))).toBe('bare');
    expect(await applied('module:bare', naming({}))).toBe('bare');
  });

  test.each([
    ['bare', 'module:bare'],
    ['one', '@example/one'],
    ['bsae', 'base'],
    ['bsae/strict', 'base/strict'],
    ['./node_modules/bar', './node_modules/bare'],
    ['bsae/nothing', undefined],
    ['private', undefined],
    ['module:fs', undefined],
  ])('%s is not found; the suggestion is %s', async (id, meant) => {
    const { code, message } = await failure(applied(id, PREFIXES));
    expect(code).toBe('MODULE_NOT_FOUND');
    expect(message).toMatch(/Tried ".*" from .*fixtures\./);
    expect(/Did you mean "(.*)"/.exec(message)?.[1]).toBe(meant);
  });

  test('#imports resolve, import-only ones too', async () => {
    const baseDirectory = folder({
      'package.json': { imports: { '#a': './a.json', '#b': { import: './b.mjs' } } },
      'a.json': { a: 1 },
      'b.mjs': 'export default { b: 1 }',
    });
    expect(await expand({ presets: ['#a', '#b'] }, { ...PREFIXES, baseDirectory })).toEqual({
      a: 1,
      b: 1,
    });
    expect((await failure(expand({ presets: ['#c'] }, { baseDirectory }))).code).toBe(
      'MODULE_NOT_FOUND',
    );
  });

  test.each(['a#b', '100%', '50%25', 'with space', 'café', ...(isWindows ? [] : ['what?'])])(
    'a folder named %s',
    async (name) => {
      const root = folder({
        [`${name}/node_modules/p/package.json`]: { exports: { import: './p.mjs' } },
        [`${name}/node_modules/p/p.mjs`]: `export default { presets: ['./q', './r'] }`,
        [`${name}/node_modules/p/q.yaml`]: 'q: 1',
        [`${name}/node_modules/p/r.ts`]: 'export default { r: 1 as number }',
      });
      expect(await expand({ presets: ['p'] }, { baseDirectory: join(root, name) })).toEqual({
        q: 1,
        r: 1,
      });
    },
  );

  test('a package with a broken package.json is not reported as missing', async () => {
    const baseDirectory = folder({
      'node_modules/p/package.json': '{',
      'node_modules/p/index.js': '',
    });
    expect(await failure(expand({ presets: ['p'] }, { baseDirectory }))).toMatchObject({
      code: 'LOAD_FAILED',
      filepath: join(baseDirectory, 'node_modules/p/package.json'),
    });
  });

  test.each([
    [{ name: 'p', exports: './dist/i.js' }, 'p', /"exports" name .*dist.i\.js/],
    [{ exports: { '.': './i.js', './x': { import: './dist/x.js' } } }, 'p/x', /dist.x\.js/],
    [{ main: 'dist/i.js' }, 'p', /"main" names .*dist.i\.js/],
    [{ main: 'dist/i.js' }, './node_modules/p', /"main" names/],
    [{ name: 'p', exports: 'no-dot.js' }, 'p', /Invalid "exports"/],
  ])('a package of %j is broken, not missing', async (manifest, id, message) => {
    const baseDirectory = folder({ 'node_modules/p/package.json': manifest });
    expect(await failure(expand({ presets: [id] }, { baseDirectory }))).toMatchObject({
      code: 'LOAD_FAILED',
      filepath: join(baseDirectory, 'node_modules/p/package.json'),
      message: expect.stringMatching(message),
    });
  });

  test('the next call sees an edited data file', async () => {
    const baseDirectory = folder({ 'p.json': { applied: [1] } });
    expect(await applied('./p', { baseDirectory })).toBe(1);
    write(baseDirectory, { 'p.json': { applied: [2] } });
    expect(await applied('./p', { baseDirectory })).toBe(2);
  });

  const version = (path, n, manifest) => ({
    [`${path}/package.json`]: { name: 'p', ...manifest },
    [`${path}/lib/p.js`]: `module.exports = { applied: [${n}] }`,
    [`${path}/index.js`]: 'throw new Error("not the entry")',
  });
  const manifests = [
    { main: 'lib/p.js' },
    { exports: './lib/p.js' },
    { exports: { import: './lib/p.js' } },
  ];

  test.each(manifests)('the next call sees a newly installed package with %j', async (manifest) => {
    const root = folder({ 'app/node_modules/other/index.js': '' });
    const baseDirectory = join(root, 'app');
    expect((await failure(applied('p', { baseDirectory }))).code).toBe('MODULE_NOT_FOUND');
    write(root, version('node_modules/p', 1, manifest));
    expect(await applied('p', { baseDirectory })).toBe(1);
    write(root, version('app/node_modules/p', 2, manifest));
    expect(await applied('p', { baseDirectory })).toBe(2);
  });

  test.each(manifests)(
    'the next call sees a changed symlink to a package with %j',
    async (manifest) => {
      const baseDirectory = folder({
        ...version('v1', 1, manifest),
        ...version('v2', 2, manifest),
        'node_modules/p': link('../v1'),
      });
      expect(await applied('p', { baseDirectory })).toBe(1);
      rmSync(join(baseDirectory, 'node_modules/p'));
      write(baseDirectory, { 'node_modules/p': link('../v2') });
      expect(await applied('p', { baseDirectory })).toBe(2);
    },
  );

  test.each([
    ['./p', 'p.json'],
    ['./p.json', 'p.json'],
    ['q/p', 'node_modules/q/p.json'],
  ])('the next call sees a changed symlink behind %s', async (id, path) => {
    const baseDirectory = folder({ '1.json': { applied: [1] }, '2.json': { applied: [2] } });
    for (const n of [1, 2]) {
      rmSync(join(baseDirectory, path), { force: true });
      write(baseDirectory, { [path]: link(join(baseDirectory, `${n}.json`)) });
      expect(await applied(id, { baseDirectory })).toBe(n);
    }
  });
});
