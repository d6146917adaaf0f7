import { execFileSync, spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { createLoader, from } from 'presetry';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { failure, folder, inBothModes, link, node, ROOT, SEEDED, write } from '../setup.mjs';

const ignore = { defaults: ['node_modules'], files: ['.gitignore', '.xignore'], key: 'skip' };
const show = (cwd, it) =>
  it && [it.pattern, it.filepath && relative(cwd, it.filepath), it.line].filter(Boolean).join(' ');

inBothModes('ignore', ({ load }) => {
  const verdicts = async (cwd, files, more) =>
    Promise.all(
      files.map(async (file) => show(cwd, (await load({ cwd, file, ignore, ...more })).ignored)),
    );

  test('the last line that matches decides: defaults, then files, then the key', async () => {
    const cwd = folder({
      '.git/HEAD': '',
      '.gitignore': '# built\n*.log\ndist/\n!node_modules',
      '.xignore': '!keep.log',
      'a/.gitignore': '/own.js\n!a.log',
      '.examplerc': 'presets: ./a/p.json\nskip:\n  - "!mine.log"\n  - "!dist/x.js"',
      'a/p.json': '{\n"skip": ["/top.js"] }',
    });
    const files = [
      'b.log',
      'keep.log',
      'a/a.log',
      'mine.log',
      'dist/x.js',
      'dist/',
      'a/own.js',
      'own.js',
      'top.js',
      'a/top.js',
      'node_modules/a',
    ];
    expect(await verdicts(cwd, files)).toEqual([
      '*.log .gitignore 2',
      false,
      false,
      false,
      'dist/ .gitignore 3',
      'dist/ .gitignore 3',
      '/own.js a/.gitignore 1',
      false,
      '/top.js a/p.json 2',
      false,
      false,
    ]);
  });

  test("files count from the repository's top, or else from root", async () => {
    const files = { '.gitignore': '*.js', 'app/.examplerc': '', 'app/.gitignore': '*.ts' };
    const asked = ['app/a.js', 'app/a.ts', 'app/node_modules/a'];
    expect(await verdicts(folder(files), asked)).toEqual([
      false,
      '*.ts app/.gitignore 1',
      'node_modules',
    ]);
    expect((await verdicts(folder({ ...files, '.git': 'gitdir: elsewhere' }), asked))[0]).toBe(
      '*.js .gitignore 1',
    );
  });

  test('each config of a cascade has its own root, under a schema and dataOnly too', async () => {
    const cwd = folder({ '.examplerc': 'skip: [/app/a.js]', 'app/.examplerc': 'skip: [/b.js]' });
    const more = {
      sources: [from.search({ cascade: true })],
      schema: z.object({}),
      dataOnly: true,
    };
    expect(await verdicts(cwd, ['app/a.js', 'app/b.js', 'app/c.js'], more)).toEqual([
      '/app/a.js .examplerc 1',
      '/b.js app/.examplerc 1',
      false,
    ]);
  });

  test('a project that is reached through a link', async () => {
    const top = folder({ 'real/.examplerc': 'skip: [/a.js]', current: link('real') });
    const { ignored } = await load({
      cwd: join(top, 'current'),
      sources: [from.file('.examplerc')],
      file: join(top, 'real/a.js'),
      ignore,
    });
    expect(ignored.pattern).toBe('/a.js');
  });

  test('without the option there is no verdict, and without a file it is false', async () => {
    const cwd = folder({ '.gitignore': '*' });
    expect(await load({ cwd, file: 'a' })).not.toHaveProperty('ignored');
    expect((await load({ cwd, ignore })).ignored).toBe(false);
  });

  test.each([
    [{ '.examplerc': 'skip:\n  - a\n  - 5' }, ignore, { code: 'INVALID_CONFIG', line: 3 }],
    [{ '.gitignore': `a\n${'b'.repeat(5000)}` }, ignore, { code: 'LIMIT_EXCEEDED', line: 2 }],
    [
      {},
      { files: 5 },
      { code: 'INVALID_OPTION', message: expect.stringContaining('a string or a list') },
    ],
    [{}, true, { code: 'INVALID_OPTION', message: expect.stringContaining('an object') }],
  ])('bad input %#', async (files, given, expected) => {
    expect(await failure(load({ cwd: folder(files), file: 'a.js', ignore: given }))).toMatchObject(
      expected,
    );
  });

  test('no pattern can hang it', async () => {
    const cwd = folder({ '.gitignore': `${'*a'.repeat(500)}b*\n${'**/a/'.repeat(200)}b*` });
    expect(await verdicts(cwd, ['a'.repeat(250), `${'a/'.repeat(100)}c`])).toEqual([false, false]);
  });
});

test('a loader shares results between files that fare alike, and watches ignore files', async () => {
  const cwd = folder({ '.examplerc': 'a: 1', '.gitignore': '*.log' });
  const loader = createLoader({ name: 'example', cwd, ignore });
  const watcher = await loader.watch(() => {}, { debounce: 10 });
  onTestFinished(watcher.close);
  const [a, b, c, d] = ['a.log', 'b.js', 'x/c.log', 'x/d.js'].map((file) => loader.loadSync(file));
  expect([a === c, b === d, a.config === b.config, a.ignored.line, b.ignored]).toEqual([
    true,
    true,
    true,
    1,
    false,
  ]);
  write(cwd, { 'x/.xignore': '\nd.js' });
  await vi.waitFor(
    () => expect(show(cwd, loader.loadSync('x/d.js').ignored)).toBe('d.js x/.xignore 2'),
    5000,
  );
});

test('the command says when --file is ignored, and by what', () => {
  const cwd = folder({
    '.xrc': 'a: 1',
    '.gitignore': '\ndist',
    'o.cjs': `exports.ignore = { files: '.gitignore' }`,
  });
  const args = 'print x a --options o.cjs --file dist/a.js'.split(' ');
  expect(node([join(ROOT, 'dist/cli.js'), ...args], { cwd })).toMatchObject({
    stdout: '1\n',
    stderr: 'note dist/a.js is ignored by "dist", at .gitignore:2.\n',
  });
});

const NAMES = [
  'a',
  'b',
  'ab',
  'a.js',
  'b.ts',
  '.c',
  'a b',
  'a ',
  '#a',
  '!a',
  '[a]',
  'é',
  'A',
  'a*',
  '1',
];
const PARTS = [
  ...NAMES,
  '*',
  '**',
  '*.js',
  'a*',
  '*b*',
  '?',
  '??',
  '[ab]',
  '[!a]',
  '[^a-b]*',
  '[a',
  '[]a]',
  '[[:digit:][:upper:]]',
  '\\#a',
  '\\!a',
  'a\\ ',
  '\\[a]',
  'a\\*',
  'a\\',
  '[a\\-c]',
];
const line = fc
  .tuple(
    fc.constantFrom('', '', '', '!'),
    fc.constantFrom('', '', '/'),
    fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 3, size: 'xsmall' }),
    fc.constantFrom('', '', '', '/', '  '),
  )
  // A backslash before a slash is left out: git's manual does not say what it means.
  .map(([not, start, parts, end]) => (not + start + parts.join('/') + end).replaceAll('\\/', '/'));
const ignoreFile = fc
  .tuple(
    fc.constantFrom('', '\uFEFF'),
    fc.array(line, { maxLength: 8 }),
    fc.constantFrom('\n', '\r\n'),
  )
  .map(([mark, lines, end]) => mark + lines.join(end) + end);
const path = fc
  .array(fc.constantFrom(...NAMES, 'a', 'a', 'b'), { minLength: 1, maxLength: 4 })
  .map((it) => it.join('/'));
const tree = fc.record({
  texts: fc.tuple(ignoreFile, ignoreFile, ignoreFile),
  paths: fc.array(path, { minLength: 40, maxLength: 40 }),
});

test('it says what git check-ignore says, on random trees', () => {
  const cwd = folder();
  const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_SYSTEM: '/dev/null' };
  execFileSync('git', ['init', '-q'], { cwd, env });
  let hits = 0;
  const property = fc.property(tree, ({ texts: [top, inA, deeper], paths }) => {
    write(cwd, { '.gitignore': top, 'a/.gitignore': inA, 'a/b/.gitignore': deeper });
    // git looks at the disk to tell a folder, and presetry goes by a final slash.
    const files = paths.filter((it) => it !== 'a' && it !== 'a/b');
    const { stdout } = spawnSync('git', ['check-ignore', '-vnz', '--stdin'], {
      cwd,
      env,
      encoding: 'utf8',
      input: files.join('\0'),
    });
    const fields = stdout.split('\0');
    const theirs = files.map((_, n) => {
      const [file, number, pattern] = fields.slice(n * 4);
      return pattern !== '' && pattern[0] !== '!' && `${pattern} ${file} ${number}`;
    });
    const { loadSync } = createLoader({ name: 'example', cwd, ignore: { files: '.gitignore' } });
    const named = (all) => all.map((it, n) => [files[n], it]);
    expect(named(files.map((file) => show(cwd, loadSync(file).ignored)))).toEqual(named(theirs));
    hits += theirs.filter(Boolean).length;
  });
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 2 });
  expect(hits).toBeGreaterThan(SEEDED.numRuns * 4);
});
