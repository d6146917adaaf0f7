import { join, relative } from 'node:path';
import { from } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, places } from '../setup.mjs';

const DUAL = {
  'node_modules/dual/package.json': {
    name: 'dual',
    exports: { import: './i.mjs', require: './r.cjs' },
  },
  'node_modules/dual/i.mjs': `export default { by: 'import' }`,
  'node_modules/dual/r.cjs': `exports.by = 'require'`,
};

inBothModes('settings by key', ({ load, loadFrom, expand }) => {
  test("path: 'module' finds a name from the layer that says it, and runs nothing", async () => {
    const cwd = folder({
      ...DUAL,
      '.examplerc':
        'presets: p\nsyntaxes: { $remove: [dual], $add: [[./own, { a: 1 }], 5] }\nother: dual',
      'own.js': 'throw 1',
      'node_modules/example-preset-p/index.json': { parser: 'a', syntaxes: ['dual'] },
      'node_modules/example-preset-p/node_modules/parser-a/index.js': 'throw 1',
    });
    const overrides = {
      parser: { path: 'module', resolve: { prefix: 'parser' } },
      syntaxes: { path: 'module' },
      other: { path: 'module', resolve: { prefer: 'import' } },
    };
    expect((await load({ cwd, overrides, dataOnly: true })).config).toEqual({
      parser: join(cwd, 'node_modules/example-preset-p/node_modules/parser-a/index.js'),
      syntaxes: [[join(cwd, 'own.js'), { a: 1 }], 5],
      other: join(cwd, 'node_modules/dual/i.mjs'),
    });
    const error = await failure(
      loadFrom({ '.examplerc': 'syntaxes:\n- ./.examplerc\n- gone' }, { overrides }),
    );
    expect(error).toMatchObject({ code: 'MODULE_NOT_FOUND', line: 3, path: ['syntaxes', 1] });
  });

  test('resolve.prefer chooses the file of a dual preset', async () => {
    const baseDirectory = folder(DUAL);
    const by = async (prefer) =>
      (
        await expand(
          { presets: 'dual' },
          { baseDirectory, overrides: { presets: { resolve: { prefer } } } },
        )
      ).by;
    expect([await by('import'), await by(undefined)]).toEqual(['import', 'require']);
    expect((await failure(by('esm'))).message).toMatch(
      /must be "import" or "require", but it is "esm"/,
    );
  });

  const items = {
    preprocessor: ({ value }) => (typeof value === 'string' ? { out: value } : value),
    validator: ({ value }) => expect(value).toHaveProperty('out'),
    overrides: {
      out: { path: 'file' },
      tags: { items: { preprocessor: ({ value }) => `#${value}` } },
    },
  };

  test.each([
    ['at the top', { jobs: { items } }, (text) => text, ['jobs']],
    [
      'nested',
      { a: { overrides: { jobs: { items } } } },
      (text) => `a:\n ${text.replaceAll('\n', '\n ')}`,
      ['a', 'jobs'],
    ],
  ])('items, %s', async (_, overrides, wrap, path) => {
    const cwd = folder({
      '.examplerc': `presets: ./sub/p.yaml\n${wrap('jobs:\n- { out: b, tags: [x] }')}`,
      'sub/p.yaml': wrap('jobs:\n- a'),
    });
    const { get, explain } = await load({ cwd, overrides });
    expect(get(path).map(({ out, tags }) => [relative(cwd, out), tags])).toEqual([
      [join('sub', 'a'), undefined],
      ['b', ['#x']],
    ]);
    expect(places(explain([...path, 0]), cwd)).toEqual([
      `sub/p.yaml:${path.length + 1}:${path.length + 2}`,
    ]);
    const { message } = await failure(
      loadFrom({ '.examplerc': wrap('jobs:\n- a\n- {}') }, { overrides }),
    );
    expect(message).toMatch(
      new RegExp(
        `invalid key: ${path.join('.')}.1\nfound in path: .*examplerc:${path.length + 2}:`,
      ),
    );
  });

  test('markers: false leaves them as data, and a flag can still set one item', async () => {
    const data = { a: { $replace: 1, b: 2 }, c: { $remove: 5 } };
    const sources = [from.values({ ...data, list: [1, 2] }), from.argv(['--list.1', '3'])];
    expect(
      (await loadFrom({}, { markers: false, sources, defaults: { d: { $replace: 1 } } })).config,
    ).toEqual({ ...data, list: [1, 3], d: { $replace: 1 } });
  });

  test('$add stands alone on an inherited or default list, and is data elsewhere', async () => {
    const cwd = folder({
      '.examplerc':
        'presets: ./p\na:\n  $add: [2]\nb: { c: { $add: [2] } }\nsum: { $add: [1, 2] }\nsteps: [{ $add: [1] }]',
      'p.json': { a: [1] },
    });
    const { config, explain, layers } = await load({
      cwd,
      processor: 'replace',
      defaults: { b: { c: [1] } },
    });
    expect(config).toEqual({
      a: [1, 2],
      b: { c: [1, 2] },
      sum: { $add: [1, 2] },
      steps: [{ $add: [1] }],
    });
    expect([
      places(explain('a.1'), cwd),
      explain('a').origins.map(({ overridden, action }) => [overridden, action]),
    ]).toEqual([
      ['.examplerc:3:10'],
      [
        [false, undefined],
        [false, undefined],
      ],
    ]);
    expect([layers.at(-1).value.sum, layers.at(-1).markers]).toEqual([{ $add: [1, 2] }, []]);
  });
});
