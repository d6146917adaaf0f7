import { join } from 'node:path';
import { createLoader, from } from 'presetry';
import { expect, test } from 'vitest';
import { folder, inBothModes, link } from '../setup.mjs';

const section = (files, more) => ({ overrides: [{ files, hit: true, ...more }] });

inBothModes('patterns', ({ load, loadFrom, expand }) => {
  test.each([
    ['!(*.story).ts', ['a.ts', 'x/a.ts'], ['a.story.ts', 'a.css']],
    [['*.ts', '!(a).js'], ['a.ts', 'b.js'], ['a.js']],
    ['app/[id]/page.tsx', ['app/[id]/page.tsx', 'app/i/page.tsx'], ['app/x/page.tsx']],
    ['**/[[...all]]/*.ts', ['a/[[...all]]/b.ts'], ['a/x/b.ts']],
    ['[x].{js,ts}', ['a/[x].ts'], ['y.ts']],
    ['src/{a,b}/*', ['src/a/1', 'src/{a,b}/1'], ['src/c/1']],
    ['**/*.spec.js', ['../out/a.spec.js', '../../a.spec.js'], ['../a.js']],
    ['src/**', ['src/a'], ['../src/a', 'src/', 'src/x/.']],
  ])('%j', async (files, hits, misses) => {
    const applies = async (file) =>
      'hit' in (await expand(section(files), { sections: true, file, baseDirectory: '/a/b/c' }));
    expect(await Promise.all([...hits, ...misses].map(applies))).toEqual([
      ...hits.map(() => true),
      ...misses.map(() => false),
    ]);
  });

  test.each([
    ['current', 'real'],
    ['real', 'current'],
  ])('a config in %s keeps its sections for a file in %s', async (own, other) => {
    const top = folder({ 'real/rc.json': section('src/*.js'), current: link('real') });
    const options = { cwd: join(top, own), sources: [from.file('rc.json')], sections: true };
    expect((await load({ ...options, file: join(top, other, 'src/new.js') })).config).toEqual({
      hit: true,
    });
  });

  test('a path that starts with !( is no negation', async () => {
    const baseDirectory = folder();
    const config = await expand(
      { a: ['!(x)', '!x'] },
      { baseDirectory, overrides: { a: { path: 'file' } } },
    );
    expect(config.a).toEqual([join(baseDirectory, '!(x)'), `!${join(baseDirectory, 'x')}`]);
  });

  const warningsOf = async (text, more) =>
    (await loadFrom({ '.examplerc': text }, { sections: true, ...more })).warnings.map(
      ({ code, line, message }) => `${code} ${line} ${message}`,
    );

  test.each([
    ['*.{vue}', '"*.vue"'],
    ['*.{js, ts}', '"*.{js,ts}"'],
    ['*.js, *.ts', 'the list ["*.js", "*.ts"]'],
    ['*.{a,b} *.ts', 'the list ["*.{a,b}", "*.ts"]'],
    ['src/*.(css|vue)', '"src/*.{css,vue}"'],
    ['src\\*.js', '"src/*.js"'],
  ])('%s is odd', async (pattern, meant) => {
    const [warning, ...others] = await warningsOf(
      `overrides:\n- files: a\n  ignores:\n  - '${pattern}'`,
    );
    expect([warning.split('"')[0], warning.split('Did you mean ')[1], others]).toEqual([
      'ODD_PATTERN 4 ',
      `${meant}?`,
      [],
    ]);
  });

  test('sound patterns get no warning', async () => {
    const patterns = [
      '*.{js,ts}',
      '*.@(a|b)',
      'app/(auth)/**',
      'a\\[1\\].js',
      'My Files/*.js',
      'a,b.txt',
      '{id}.js',
      'f{1..3}.js',
      '!(a|b).js',
    ];
    expect(await warningsOf(JSON.stringify(section(patterns)))).toEqual([]);
  });

  test("a slip in a section's own keys, unless that key is a setting", async () => {
    expect(await warningsOf('overrides:\n- file: "*.ts"\n  ignore: [a]')).toEqual([
      expect.stringMatching(/^UNKNOWN_KEY 2 .*"files"/),
      expect.stringMatching(/^UNKNOWN_KEY 3 .*"ignores"/),
    ]);
    expect(
      await warningsOf('overrides:\n- files: "*.ts"\n  ignore: [a]', { defaults: { ignore: [] } }),
    ).toEqual([]);
  });
});

test('a folder has its own config, and only the sections for all files', () => {
  const cwd = folder({
    '.examplerc': 'at: top',
    'pkg/.examplerc.json': [
      { at: 'pkg' },
      { files: '**', hit: true },
      { ignores: '**', all: true },
    ],
  });
  const { loadSync } = createLoader({ name: 'example', cwd, sections: true });
  expect(['pkg/a', 'pkg/', 'pkg/.', '.', 'pkg'].map((file) => loadSync(file).config)).toEqual([
    { at: 'pkg', hit: true },
    { at: 'pkg', all: true },
    { at: 'pkg', all: true },
    { at: 'top' },
    { at: 'top' },
  ]);
});
