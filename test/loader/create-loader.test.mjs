import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { createLoader, from, loadConfigSync } from 'presetry';
import { describe, expect, test } from 'vitest';
import { failure, folder, SEEDED, write } from '../setup.mjs';

const FILES = {
  '.examplerc.json': { presets: './p.json', overrides: [{ files: '*.ts', ts: true }] },
  'p.json': { a: 1 },
  'other/.examplerc.json': { presets: '../p.json', b: 1 },
};

/** Counts how often each JSON file is parsed. */
function counting(read = (value) => value) {
  const reads = [];
  return {
    reads,
    loaders: { '.json': (filepath, text) => (reads.push(filepath), read(JSON.parse(text))) },
  };
}

describe.each(['load', 'loadSync'])('a loader that remembers (%s)', (method) => {
  function loaderOf(options) {
    const loader = createLoader({ name: 'example', sections: true, ...options });
    return async (file) => loader[method](file);
  }

  test('files that are alike share a result, and each file is read once', async () => {
    const { reads, loaders } = counting();
    const load = loaderOf({ cwd: folder(FILES), loaders });
    const results = [];
    for (const file of ['a.js', 'x/y/b.js', 'a.ts', 'x/a.ts', 'other/a.ts', 'other/z/a.js'])
      results.push(await load(file));
    expect(results.map((result) => results.indexOf(result))).toEqual([0, 0, 2, 2, 4, 4]);
    expect([0, 2, 4].map((at) => results[at].config)).toEqual([
      { a: 1 },
      { a: 1, ts: true },
      { a: 1, b: 1 },
    ]);
    expect((await load()).config).toEqual({ a: 1 });
    expect(reads).toHaveLength(3);
  });

  test('a folder is searched once', async () => {
    const cwd = folder(FILES);
    const load = loaderOf({ cwd });
    const first = await load('x/a.js');
    rmSync(join(cwd, 'p.json'));
    write(cwd, { 'x/.examplerc': { late: 1 } });
    expect(await load('x/y/a.js')).toBe(first);
    expect((await load('x/a.ts')).config).toEqual({ a: 1, ts: true });
  });

  test.each([
    ['does not parse', '{ "a": '],
    ['lists a missing preset', { presets: './gone' }],
    ['is refused by the tool', { bad: true }],
  ])('a config that %s is read again', async (_, broken) => {
    const cwd = folder({ ...FILES, 'other/.examplerc.json': broken });
    const validator = ({ value }) => expect(value.bad).toBeUndefined();
    const load = loaderOf({ cwd, validator });
    const good = await load('a.js');
    await failure(load('other/a.js'));
    write(cwd, { 'other/.examplerc.json': { mended: true } });
    expect((await load('other/a.js')).config).toEqual({ mended: true });
    expect(await load('b.js')).toBe(good);
  });

  test("a tool's own sources are read once, or once for each folder if they ask for it", async () => {
    const calls = [];
    const sources = [
      { name: 'fixed', read: () => (calls.push('fixed'), { value: { a: 1 } }) },
      {
        name: 'near',
        read: ({ searchDir }) => (calls.push('near'), { value: { x: searchDir.endsWith('x') } }),
      },
    ];
    const load = loaderOf({ cwd: folder(), sources });
    const [x, again, y, z] = [
      await load('x/a'),
      await load('x/b'),
      await load('y/a'),
      await load('z/a'),
    ];
    expect([x.config, y.config, again === x, z === y]).toEqual([
      { a: 1, x: true },
      { a: 1, x: false },
      true,
      true,
    ]);
    expect(calls).toEqual(['fixed', 'near', 'near', 'near']);
  });
});

test('calls at the same time share their work', async () => {
  const { reads, loaders } = counting((value) => new Promise((done) => setTimeout(done, 5, value)));
  let made = 0;
  const postProcessor = async ({ value }) => (made++, value);
  const loader = createLoader({
    name: 'example',
    cwd: folder(FILES),
    sections: true,
    loaders,
    postProcessor,
  });
  const files = Array.from(
    { length: 90 },
    (_, n) => [`${n}/a.js`, `${n}/a.ts`, `other/${n}/a.js`][n % 3],
  );
  const results = await Promise.all(files.map((file) => loader.load(file)));
  expect([new Set(results).size, made, reads.length]).toEqual([3, 3, 3]);
});

test('on random trees it gives what loadConfig gives', () => {
  const at = fc.array(fc.constantFrom('a', 'b'), { maxLength: 2 }).map((names) => names.join('/'));
  const section = fc.record({
    files: fc.constantFrom('*.ts', 'a/**', 'b/*', 'x.*'),
    n: fc.nat(9),
    l: fc.tuple(fc.nat(9)),
  });
  const config = fc.oneof(
    fc.record({
      root: fc.boolean(),
      n: fc.constantFrom(1, 'text'),
      overrides: fc.array(section, { maxLength: 3 }),
    }),
    fc.constant('{ broken'),
  );
  const file = fc.tuple(at, fc.constantFrom('x.js', 'x.ts', 'y.ts')).map((parts) => join(...parts));
  const property = fc.property(
    fc.array(fc.tuple(at, config), { maxLength: 4 }),
    fc.array(file, { minLength: 8 }),
    fc.boolean(),
    (configs, files, cascade) => {
      const cwd = folder(
        Object.fromEntries(configs.map(([path, value]) => [join(path, '.examplerc.json'), value])),
      );
      const sources = [
        from.search({ cascade, stopDir: cwd }),
        from.env({ env: { EXAMPLE_N: '5' } }),
      ];
      const options = { name: 'example', cwd, sections: true, lenient: true, sources };
      const loader = createLoader(options);
      for (const file of files) {
        expect(JSON.stringify(loader.loadSync(file))).toBe(
          JSON.stringify(loadConfigSync({ ...options, file })),
        );
      }
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns / 2 });
});
