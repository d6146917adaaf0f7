import { join } from 'node:path';
import { from, loadConfigSync } from 'presetry';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { folder, inBothModes, node, places, ROOT, write } from '../setup.mjs';

inBothModes('explain', ({ load }) => {
  /** Loads one value per layer, named by its number. */
  const layered = (values, options) =>
    load({ sources: values.map((value, n) => from.values(value, { name: `${n}` })), ...options });
  const story = ({ origins }) =>
    origins.map(({ name, source, action, overridden }) =>
      [name ?? source, action, overridden && 'overridden'].filter(Boolean).join(' '),
    );

  test.each([
    [
      'json',
      '{\n  // "a.b": 0\n  "rules": { "x/y": 1,\n    "a.b": [5,\n      { "k": 6 }] } }',
      ['3:14', '4:5', '5:7', '5:9'],
    ],
    [
      'json5',
      "{\n  rules: { 'x/y': 1,\n    'a\\x2eb': [5,\n      { k: 6 }] } }",
      ['2:12', '3:5', '4:7', '4:9'],
    ],
    [
      'yaml',
      'text: |\n  x/y: 0\nrules:\n  x/y: 1\n  "a.b":\n    - 5\n    - k: 6',
      ['4:3', '5:3', '7:7', '7:7'],
    ],
    [
      'yml',
      'base: &b { x/y: 1 }\nlist: &l [5, { k: 6 }]\nrules:\n  <<: *b\n  a.b: *l',
      ['1:12', '5:3', '2:14', '2:16'],
    ],
    [
      'toml',
      'text = """\n[rules]\n"""\n[rules]\n"x/y" = 1\n\'a.b\' = [5, # ]\n  { k = 6 }]',
      ['5:1', '6:1', '7:3', '7:5'],
    ],
    [
      'toml',
      'rules."x/y" = 1\n[[rules."a.b"]]\n[[rules."a.b"]]\nk = 6',
      ['1:7', '2:9', '3:3', '4:1'],
    ],
    ['ini', '[rules]\nx/y = 1\n a.b[] = 5\n a.b[] = 6', ['2:1', '3:2', '4:2']],
  ])('positions in %s, through presets (%#)', async (extension, text, expected) => {
    const cwd = folder({
      '.examplerc': 'presets: ./outer',
      'outer.json': { presets: ['./p'] },
      [`p.${extension}`]: text,
    });
    const { explain } = await load({ cwd });
    write(cwd, { [`p.${extension}`]: 'edited since' });
    const found = ['rules.x/y', 'rules.a.b', 'rules.a.b.1', 'rules.a.b.1.k'].flatMap((path) =>
      places(explain(path), cwd),
    );
    expect(found).toEqual(expected.map((position) => `p.${extension}:${position}`));
    expect(explain('rules.x/y').origins).toMatchObject([
      { source: 'preset', name: './p', chain: ['./outer', './p'] },
    ]);
  });

  test('every layer that set a path, in order', async () => {
    const cwd = folder({ 'package.json': '{\n  "example": { "port": 2 }\n}' });
    const sources = [from.search(), from.argv(['--port', '3'])];
    expect((await load({ cwd, sources, defaults: { port: 1 } })).explain('port')).toStrictEqual({
      path: ['port'],
      value: 3,
      origins: [
        { source: 'defaults', chain: [], value: 1, overridden: true },
        {
          source: 'file',
          filepath: join(cwd, 'package.json'),
          line: 2,
          column: 16,
          chain: [],
          value: 2,
          overridden: true,
        },
        { source: 'argv', name: '--port', chain: [], value: 3, overridden: false },
      ],
    });
  });

  test.each([
    ['automatic', ['0', '0', '1', '1']],
    ['arrayConcat', ['1', '1', '0', '0']],
    ['arrayUnique', ['0', '0', '1']],
    ['overlay', ['1', '1']],
    [
      ({ current = [], value }) => [...new Set([...current, ...value, 'made'])].sort(),
      ['0', '1', '1', 'processor'],
    ],
  ])('who brought each item under %s', async (processor, expected) => {
    const { config, explain } = await layered([{ l: ['a', 'b'] }, { l: ['b', 'c'] }], {
      processor,
      defaults: { l: ['b'] },
    });
    expect(config.l.flatMap((_, index) => story(explain(['l', index])))).toEqual(expected);
  });

  test.each([
    [[{ a: { b: 1 } }, { a: { c: 1 } }], 'a', ['0', '1']],
    [[{ a: { b: 1 } }, { a: { b: 2 } }], 'a', ['0 overridden', '1']],
    [[{ a: [1] }, { a: [2] }], 'a', ['0', '1']],
    [[{ a: [1] }, { a: [] }], 'a', ['0', '1']],
    [[{ a: { b: 1 } }, { a: null }], 'a.b', ['0 overridden', '1 replace']],
    [[{ a: { b: 1 } }, { a: [{ c: 1 }, { b: 2 }] }], 'a.b', ['0 overridden', '1']],
    [[{ a: [1] }, { a: { $replace: [1, 2] } }], 'a', ['0 overridden', '1 replace']],
    [[{ a: { b: 1 } }, { a: { $replace: {} } }], 'a.b', ['0 overridden', '1 replace']],
    [[{ a: 1 }, { $replace: {} }], 'a', ['0 overridden', '1 replace']],
    [[{ a: { b: 1 } }, { a: { $remove: ['b'] } }], 'a.b', ['0 overridden', '1 remove']],
    [[{ a: [1, 2] }, { a: { $remove: [1] } }], 'a', ['0', '1 remove']],
    [[{ a: [1, 2] }, { a: { $remove: [1] } }, { a: [1] }], 'a.1', ['2']],
    [[{ a: 1 }], 'b', []],
    [[{ a: [1] }], 'a.5', []],
  ])('%j at %s', async (values, path, expected) => {
    expect(story((await layered(values)).explain(path))).toEqual(expected);
  });

  test('a processor that replaces a parent, and defaults that fill the gap', async () => {
    const values = [{ a: { b: 1 } }, { a: {} }];
    expect(story((await layered(values, { processor: 'replace' })).explain('a.b'))).toEqual([
      '0 overridden',
      '1 replace',
    ]);
    const filled = await layered(values, { processor: 'replace', defaults: { a: { b: 0 } } });
    expect(story(filled.explain('a.b'))).toEqual(['0 overridden', '1 replace', 'defaults']);
  });

  test('what a nested processor merged stays under a parent that replaces', async () => {
    const overrides = { a: { processor: 'replace', overrides: { x: { processor: 'overlay' } } } };
    const { explain } = await layered([{ a: { x: { y: 1 } } }, { a: { x: { z: 1 } } }], {
      overrides,
    });
    expect(story(explain('a.x.y'))).toEqual(['0']);
  });

  test('it tells of the layers as they were, whatever is changed after the load', async () => {
    const value = { a: { l: [1, { b: 1 }] } };
    const result = await layered([value]);
    value.a.l[1].b = 2;
    result.config.a.l[1].c = 3;
    expect(result.explain('a').origins[0].value).toEqual({ l: [1, { b: 1 }] });
    expect(result.layers[0].value).toEqual({ a: { l: [1, { b: 1 }] } });
  });

  test('a value that a hook or the schema made says so', async () => {
    const { explain } = await layered([{ pre: 1, post: 1, kept: 1, text: ' a', l: ['b', 'a'] }], {
      overrides: { pre: { preprocessor: ({ value }) => value + 1 } },
      postProcessor: ({ value }) => Object.assign(value, { post: 2, l: [...value.l.sort(), 'c'] }),
      schema: z.looseObject({ text: z.string().trim(), added: z.number().default(1) }),
    });
    expect(explain('pre').origins).toMatchObject([{ name: '0', hook: 'preprocessor', value: 2 }]);
    expect(
      ['post', 'kept', 'text', 'added', 'l.0', 'l.2'].map((path) => story(explain(path))),
    ).toEqual([
      ['0 overridden', 'postProcessor'],
      ['0'],
      ['0 overridden', 'schema'],
      ['schema'],
      ['0'],
      ['postProcessor'],
    ]);
  });
});

test('a plugin that was replaced or removed is overridden, and its neighbours are not', () => {
  const cwd = folder({
    '.examplerc': {
      presets: ['./one', './two'],
      plugins: [
        ['./a', { n: 1 }],
        ['./b', false],
      ],
    },
    'one.json': { plugins: ['./a'] },
    'two.json': { plugins: ['./b', './c'] },
    ...{ 'a.json': { a: 1 }, 'b.json': { b: 1 }, 'c.json': { c: 1 } },
  });
  const { origins } = loadConfigSync({ name: 'example', cwd, dedupe: true }).explain('plugins');
  expect(origins.map((it) => [it.overridden, it.overriddenItems])).toEqual([
    [true, undefined],
    [false, [0]],
    [false, undefined],
  ]);
  write(cwd, { 'o.cjs': 'exports.dedupe = true' });
  const { stdout } = node(
    [join(ROOT, 'dist/cli.js'), 'explain', 'example', 'plugins', '--options', 'o.cjs'],
    { cwd },
  );
  expect(stdout).toMatch(/\n {4}\["\.\/a"\] .*\n {4}\["\.\/b"\] .*\n {2}✔ \["\.\/c"\] /);
});
