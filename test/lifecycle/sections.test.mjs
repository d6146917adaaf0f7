import { join } from 'node:path';
import { from } from 'presetry';
import { expect, test } from 'vitest';
import { failure, folder, inBothModes, places } from '../setup.mjs';

inBothModes('settings for some files', ({ expand, load }) => {
  const applies = async (section, file, more) =>
    (await expand({ overrides: [{ ...section, on: true }] }, { sections: true, file, ...more }))
      .on ?? false;

  test.each([
    [{ files: '*.ts' }, 'a/b/.c.ts', true],
    [{ files: './*.ts' }, 'a/b.ts', false],
    [{ files: './*.ts' }, 'b.ts', true],
    [{ files: 'a/*.ts' }, 'x/a/b.ts', false],
    [{ files: '/a/*.ts' }, 'a/b.ts', true],
    [{ files: join(process.cwd(), 'a/*.ts').replaceAll('\\', '/') }, 'a/b.ts', true],
    [{ files: 'a/' }, 'a/b/c.ts', true],
    [{ files: 'app/(auth)/*' }, 'app/(auth)/a.ts', true],
    [{ files: '#a' }, '#a', true],
    [{ files: 'v{1..12}/*' }, 'v11/a', true],
    [{ files: ['*.ts', '!*.d.ts'] }, 'a.d.ts', false],
    [{ files: ['*.ts', '!*.d.ts', 'a.*'] }, 'a.d.ts', true],
    [{ files: '!*.test.ts' }, 'a.ts', true],
    [{ files: [] }, 'a.ts', false],
    [{ files: '**/*.ts' }, '../a.ts', true],
    [{ ignores: 'vendor/**' }, 'a.ts', true],
    [{ ignores: 'vendor/**' }, 'vendor/a.ts', false],
    [{ ignores: ['vendor/**', '!keep.ts'] }, 'vendor/keep.ts', true],
    [{ ignores: '*' }, undefined, true],
    [{ files: '*' }, undefined, false],
  ])('%j for %s is %s', async (section, file, expected) => {
    expect(await applies(section, file)).toBe(expected);
  });

  test('the keys are ordinary without the option, and can be renamed', async () => {
    const config = { overrides: [{ files: '*', a: 1 }] };
    expect(await expand(config, { file: 'a' })).toEqual(config);
    const sections = { key: 'for', files: 'only', ignores: 'not', matchBase: false };
    const renamed = { ...config, for: [{ only: '*', not: 'b', x: 1 }] };
    expect(await expand(renamed, { sections, file: 'a' })).toEqual({ ...config, x: 1 });
    expect(await expand(renamed, { sections, file: 'deep/a' })).toEqual(config);
  });

  test('the order, with patterns from root in presets too', async () => {
    const cwd = folder({
      '.config/examplerc.yaml': `presets: ../shared/p
l: [top]
overrides:
  - files: src/*.ts
    presets: ../shared/q
    l: [ts]
    $env: { on: { l: [ts on] } }
    overrides: [{ files: a.*, l: [inner] }]
  - { files: '*.css', presets: not-installed }
$env: { on: { l: [on], overrides: [{ l: [on all] }] } }`,
      'shared/p.json': [{ l: ['p'] }, { files: 'src/**', l: ['p src'] }],
      'shared/q.json': { l: ['q'] },
    });
    const seen = [];
    const validator = ({ value, root }) => seen.push([root, ...Object.keys(value)]);
    const result = await load({
      cwd: join(cwd, 'src'),
      file: 'a.ts',
      sections: true,
      envName: 'on',
      validator,
    });
    expect(result.config).toEqual({
      l: ['p', 'p src', 'top', 'on', 'on all', 'q', 'ts', 'ts on', 'inner'],
    });
    expect(new Set(seen.flat())).toEqual(new Set([cwd, 'presets', 'l']));
    expect(result.explain('l.6').origins).toMatchObject([
      { files: 'src/*.ts', line: 6, column: 9 },
    ]);
    expect(result.explain('l.5').origins).toMatchObject([
      { files: 'src/*.ts', name: '../shared/q' },
    ]);
    expect(result.explain('l.1').origins).toMatchObject([{ files: 'src/**', line: 10 }]);
    expect(
      result.layers.filter(({ line }) => line).map(({ files, line }) => [files, line]),
    ).toEqual([
      [undefined, 2],
      ['src/**', 7],
      [undefined, 10],
      ['src/*.ts', 4],
      ['a.*', 8],
    ]);
  });

  test('match decides, unless it returns undefined', async () => {
    const calls = [];
    const match = (parameters) => (
      calls.push(parameters),
      parameters.section.files.test?.(parameters.file)
    );
    const baseDirectory = folder();
    const options = { sections: { match }, baseDirectory };
    expect([
      await applies({ files: /b$/ }, 'b', options),
      await applies({ files: 'b' }, 'b', options),
      await applies({ files: /a$/ }, 'b', options),
    ]).toEqual([true, true, false]);
    expect(calls[1]).toEqual({
      section: { files: 'b', on: true },
      file: join(baseDirectory, 'b'),
      dirname: baseDirectory,
      root: baseDirectory,
    });
  });

  test('every search starts in the folder of the file', async () => {
    const cwd = folder({ '.examplerc': { a: 0 }, 'deep/.examplerc': { a: 1 } });
    for (const source of [from.search(), from.rc({ home: false }), from.cosmiconfig()]) {
      expect((await load({ cwd, file: 'deep/a', sources: [source] })).config).toEqual({ a: 1 });
    }
  });

  test.each([
    ['a: 1\noverrides: { files: a }', 'INVALID_CONFIG', 2, /must be a list of sections/],
    ['overrides:\n  - {}\n  - a', 'INVALID_CONFIG', 3, /must be a section/],
    ['- {}\n- 5', 'INVALID_CONFIG', 2, /must be a section/],
    ['overrides:\n  - a: 1\n    files: 5', 'INVALID_CONFIG', 3, /must be a pattern/],
    ['overrides:\n  - ignores:\n    - a\n    - [b]', 'INVALID_CONFIG', 4, /must be a pattern/],
    [`overrides:\n  - files: '${'*a'.repeat(30)}*[b]'`, 'LIMIT_EXCEEDED', 2, /more than a second/],
    [`overrides:\n  - files: '+(a|aa)+(a|aa)[b]'`, 'LIMIT_EXCEEDED', 2, /more than a second/],
    [`overrides:\n  - files: '${'{a,b}'.repeat(40)}'`, 'LIMIT_EXCEEDED', 2, /alternatives/],
    [`overrides:\n  - files: '{1..999999999}'`, 'LIMIT_EXCEEDED', 2, /alternatives/],
    [`overrides:\n  - files: '${'a'.repeat(5000)}'`, 'LIMIT_EXCEEDED', 2, /longer than/],
  ])('bad input (%#) is refused with its line', async (text, code, line, message) => {
    const cwd = folder({ '.examplerc.yaml': text });
    expect(await failure(load({ cwd, sections: true, file: 'a'.repeat(100) }))).toMatchObject({
      code,
      line,
      filepath: join(cwd, '.examplerc.yaml'),
      message: expect.stringMatching(message),
    });
  });

  test('sections count towards the limits', async () => {
    // 60 presets are within the limit, but not with a section between each and the next.
    const lookup = ({ id }) => ({ value: id < 60 ? [{ presets: `${+id + 1}` }] : {} });
    const options = { sections: true, overrides: { presets: { lookup } } };
    expect(await expand({ presets: '20' }, options)).toEqual({});
    for (const config of [{ presets: '1' }, Array(10_000).fill({})]) {
      expect((await failure(expand(config, options))).code).toBe('LIMIT_EXCEEDED');
    }
  });

  test('a value that a preprocessor moved has its own line, or none', async () => {
    const cwd = folder({
      '.examplerc':
        'presets: [./p]\noptions:\n  semi: false\nold: [a, b]\nbase:\n  x: 1\nl: [c, d]',
      'p.json': {},
    });
    const preprocessor = ({ value: { options, old, base, l, presets } }) =>
      presets
        ? {
            presets: [base, { made: 1 }, ...presets],
            ...options,
            new: old,
            added: false,
            l: ['z', ...l],
          }
        : undefined;
    const { explain } = await load({
      cwd,
      preprocessor: (it) => preprocessor(it) ?? it.value,
      overrides: { presets: { inline: true } },
    });
    const found = ['semi', 'new.1', 'x', 'l.1', 'made', 'added', 'l.0'].flatMap((path) =>
      places(explain(path), cwd),
    );
    expect(found).toEqual(
      [':3:3', ':4:10', ':6:3', ':7:5', '', '', ''].map((end) => `.examplerc${end}`),
    );
  });
});
