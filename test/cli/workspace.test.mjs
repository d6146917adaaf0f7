// `check`, `diff` and `--unused` cover every run of a project, and say what they leave out.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  empty,
  entries,
  flat,
  presetry,
  project,
  projectOfEslint9,
  requireTool,
  savedThen,
} from '../adapters.mjs';
import { folder, isWindows, ROOT, write } from '../setup.mjs';

const SMALL = { noEmit: true, lib: ['es5'], types: [] };
const tsconfig = (options, more) => ({ compilerOptions: { ...SMALL, ...options }, ...more });
const WEB = { 'web/package.json': {}, 'web/a.js': '' };
const BLOCKS =
  `{ files: ['*.md'], processor: { meta: { name: 'blocks' }, postprocess: (all) => all.flat(),
  preprocess: (text) => [{ text: '', filename: '0.' + text }] } }`.replace('\n', '');

const withGit = test.skipIf(isWindows);
function git(cwd, line) {
  const args = ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...line.split(' ')];
  expect(spawnSync('git', args, { cwd }).status).toBe(0);
}

describe('check', () => {
  test('a fault in the first config does not hide one in another', () => {
    const cwd = folder({ '.xrc.json': '{', 'web/.xrc.json': '{ "a": ', 'web/a.md': '' });
    const { status, out } = presetry(cwd, 'check x --json');
    expect([status, JSON.parse(out).errors.length]).toEqual([1, 2]);
  });

  test('--env names the only environment', () => {
    const cwd = project({ 'a.js': '', 'babel.config.json': { env: { test: { comments: 'no' } } } });
    expect(presetry(cwd, 'check babel').status).toBe(1);
    const fine = project({
      'a.js': '',
      'babel.config.json': { env: { test: { comments: false } } },
    });
    expect(presetry(fine, 'check babel').out).toContain('in development and test.');
    expect(presetry(fine, 'check babel --env production').out).toContain('file, in production.');
  });

  test.each([
    [
      "a package's own config",
      'eslint',
      { ...WEB, ...flat('{}'), 'web/eslint.config.cjs': entries("{ rules: { 'no-vra': 2 } }") },
      'eslint.config.cjs:2',
    ],
    [
      'a rule that cannot start',
      'eslint',
      flat(
        "{ plugins: { p: { rules: { r: { create() { throw new Error('No types.'); } } } } }, rules: { 'p/r': 2 } }",
      ),
      'No types.',
    ],
    [
      'a tsconfig with no file',
      'tsc',
      {
        'src/a.ts': '',
        'tsconfig.json': tsconfig({}, { include: ['src'] }),
        'pkg/tsconfig.json': tsconfig({ strcit: true }),
      },
      'strcit',
    ],
    [
      'one under another name',
      'tsc',
      {
        'a.ts': '',
        'tsconfig.json': tsconfig(),
        'tsconfig.build.json': tsconfig({ declarationMap: true }),
      },
      'tsconfig.build.json',
    ],
    [
      "a base's options",
      'tsc',
      {
        'src/a.ts': '',
        'src/tsconfig.json': tsconfig(),
        'bases/tsconfig.web.json': tsconfig({ target: 'es2099' }),
      },
      'tsconfig.web.json',
    ],
    [
      'options behind a syntax error',
      'tsc',
      {
        'a.ts': 'let = = 1',
        'tsconfig.json': tsconfig({ module: 'nodenext', moduleResolution: 'bundler' }),
      },
      'TS5109',
    ],
    [
      'a lib without the global types',
      'tsc',
      { 'a.ts': '', 'tsconfig.json': tsconfig({ lib: ['dom'] }) },
      'TS2318',
    ],
    [
      'another environment',
      'babel',
      {
        'a.js': '',
        'babel.config.json': { env: { production: { plugins: ['./p.cjs'] } } },
        'p.cjs': "module.exports = () => { throw new Error('No.'); };",
      },
      'In production',
    ],
    [
      'the line of an unknown rule',
      'stylelint',
      { 'a.css': '', '.stylelintrc.yaml': 'rules:\n  unit-no-unkown: true' },
      '.stylelintrc.yaml:2',
    ],
    [
      'a config further down',
      'x',
      { '.xrc': 'a: 1', 'sub/.xrc': 'presets: [./absent]' },
      './absent',
    ],
  ])('finds %s', (_, tool, files, words) => {
    const { status, err } = presetry(
      (tool === 'eslint' ? projectOfEslint9 : project)(files),
      `check ${tool}`,
    );
    expect([status, err]).toEqual([1, expect.stringContaining(words)]);
  });

  test.each([
    [
      'bases, which need not stand alone',
      'tsc',
      {
        'src/a.ts': '',
        'tsconfig.json': tsconfig(
          { declaration: true, noEmit: false, outDir: 'out' },
          { extends: './bases/tsconfig.a.json' },
        ),
        'bases/tsconfig.a.json': tsconfig({ declarationMap: true }),
        'bases/tsconfig.b.json': {},
      },
    ],
    [
      'a tsconfig with no file that another extends',
      'tsc',
      {
        'app/a.ts': '',
        'app/tsconfig.json': { extends: '../base/tsconfig.json' },
        'base/tsconfig.json': tsconfig(),
      },
    ],
    [
      'global types that a source brings in',
      'tsc',
      { 'a.ts': '/// <reference lib="es5" />', 'tsconfig.json': tsconfig({ lib: ['dom'] }) },
    ],
    [
      'a rule that goes by the extension',
      'stylelint',
      {
        'a.css': '',
        '.stylelintrc.json': {
          plugins: ['./p.cjs'],
          rules: { 'p/r': true },
          overrides: [{ files: 'old/**', rules: {} }],
        },
        'p.cjs':
          "module.exports = { ruleName: 'p/r', rule: () => (root) => void root.source.input.file.match(/\\.css$/)[0] };",
      },
    ],
  ])('passes %s', (_, tool, files) => {
    const { status, out, err } = presetry(project(files), `check ${tool} --strict`);
    expect([status, err, out]).toEqual([0, '', expect.stringContaining('is valid')]);
  });

  test("a package's config runs in its own folder, and its rules start beside those of another", () => {
    const config = `require('fs').readFileSync('own.txt'); module.exports = require('typescript-eslint').configs.recommended;`;
    const files = ['a', 'b'].flatMap((name) =>
      Object.entries({
        'package.json': {},
        'own.txt': '',
        'a.ts': '',
        'eslint.config.cjs': config,
      }).map(([file, it]) => [`${name}/${file}`, it]),
    );
    expect(presetry(projectOfEslint9(Object.fromEntries(files)), 'check eslint').out).toContain(
      'is valid',
    );
  });

  test('a Babel config in code is reached, in a package too, and --data-only passes the absent ones by', () => {
    const files = {
      ...WEB,
      'babel.config.cjs': 'exports.comments = true;',
      'web/babel.config.json': {},
    };
    const cwd = project(files);
    expect(presetry(cwd, 'check babel').out).toContain(
      'is valid. The same goes for 1 other config.',
    );
    expect(presetry(cwd, 'check babel --cwd web --data-only').status).toBe(0);
  });

  test('counts what it covered, and names a config in an ignored folder, and one that is not read', () => {
    const cwd = projectOfEslint9({
      ...WEB,
      ...flat("{ ignores: ['templates/'] }"),
      'web/eslint.config.cjs': entries('{}'),
      'templates/one/eslint.config.cjs': "require('absent');",
      'old/.eslintrc.json': {},
    });
    const { status, out } = presetry(cwd, 'check eslint --strict');
    expect([status, ...out.split('\n')]).toEqual([
      0,
      'eslint.config.cjs loads.',
      expect.stringMatching(/ignores the folder: templates.one.eslint.config.cjs/),
      expect.stringMatching(/does not read it: old..eslintrc.json/),
      'Covered 2 configs and 3 files.',
      '',
    ]);
    expect(JSON.parse(presetry(cwd, 'check eslint --json').out).covered).toEqual({
      configs: 2,
      files: 3,
    });
  });
});

test('a config that cannot be read stops no other, is saved, and can be skipped as it says', () => {
  const cwd = project({
    ...empty('a.js', 'samples/b.js'),
    '.prettierrc': 'semi: true',
    'samples/.prettierrc.json': '{ "semi": ',
  });
  const skip = '--skip samples/.prettierrc.json';
  for (const line of ['check prettier', 'print prettier --all']) {
    expect(presetry(cwd, line)).toMatchObject({ status: 1, err: expect.stringContaining(skip) });
    expect(presetry(cwd, `${line} ${skip}`)).toMatchObject({ status: 0, err: '' });
  }
  const { out } = presetry(cwd, 'print prettier --all');
  expect(JSON.parse(out).refused).toMatchObject([{ config: 'samples/.prettierrc.json' }]);
  const saved = join(folder({ 's.json': out }), 's.json');
  expect(presetry(cwd, `diff prettier ${saved}`)).toMatchObject({
    status: 1,
    out: expect.stringContaining('in what could be read'),
  });
  write(cwd, { '.prettierrc': 'semi: false' });
  expect(presetry(cwd, `diff prettier ${saved}`).out).toMatch(/^semi +true → false/);
});

describe('diff', () => {
  const rc = (level) => ({
    '.eslintrc.json': {
      root: true,
      overrides: [{ files: ['views/**'], rules: { 'no-var': level } }],
    },
  });
  const second = (strict) => ({ 'tsconfig.cjs.json': tsconfig({ strict }, { include: ['src'] }) });
  const PATHS = { paths: { '@/*': ['./src/*'] } };
  const brackets = (depth) => ({
    '.stylelintrc.json': {
      rules: { 'max-nesting-depth': 1 },
      overrides: [{ files: 'z/[id]/*.css', rules: { 'max-nesting-depth': depth } }],
    },
  });
  const set = (last) => ({
    'x.config.cjs': `exports.a = new Set([...Array(100).keys(), ${last}]);`,
  });
  const env = (comments) => ({ 'babel.config.json': { env: { production: { comments } } } });
  const blocks = (level) => flat(BLOCKS, `{ files: ['*.md/*.yaml'], rules: { semi: ${level} } }`);
  const own = (level) => ({ 'web/eslint.config.cjs': entries(`{ rules: { curly: ${level} } }`) });

  test.each([
    [
      "a package's config",
      'eslint',
      { ...WEB, ...own(2) },
      own(1),
      { path: ['rules', 'curly'], configs: ['web/eslint.config.cjs'] },
    ],
    [
      'a code block',
      'eslint',
      { 'a.md': 'yaml', ...blocks(1) },
      blocks(2),
      { files: ['a.md/0_0.yaml'] },
    ],
    [
      'an empty object',
      'eslint',
      flat('{ settings: { by: { node: {} } } }'),
      flat('{}'),
      { path: ['settings', 'by', 'node'] },
    ],
    [
      'files that --ext brings in',
      'eslint 8',
      { 'a.js': '', 'views/b.jsx': '', ...rc(0) },
      rc(2),
      { files: ['views/b.jsx'] },
    ],
    [
      'the second project of a file',
      'tsc',
      { 'src/a.ts': '', 'tsconfig.json': tsconfig(), ...second(true) },
      second(false),
      { files: ['src/a.ts'], configs: ['tsconfig.cjs.json'] },
    ],
    [
      'where paths start',
      'tsc',
      { 'app/a.ts': '', 'base.json': tsconfig(PATHS), 'app/tsconfig.json': tsconfig(PATHS) },
      { 'app/tsconfig.json': { extends: '../base.json' } },
      { before: ['./app/src/*'], after: ['./src/*'] },
    ],
    [
      'another node_modules',
      'tsc',
      { 'app/a.ts': '', 'app/tsconfig.json': tsconfig({ typeRoots: ['./node_modules/@types'] }) },
      { 'app/tsconfig.json': tsconfig({ typeRoots: ['../node_modules/@types'] }) },
      { after: ['node_modules/@types'] },
    ],
    [
      'browserslist',
      'babel',
      { 'a.js': '', 'babel.config.json': {}, '.browserslistrc': 'chrome 90' },
      { '.browserslistrc': 'ie 11' },
      { path: ['targets'] },
    ],
    [
      'another environment',
      'babel',
      { 'a.js': '', ...env(true) },
      env(false),
      { envs: ['production'] },
    ],
    [
      'an environment that is no longer named',
      'babel',
      { 'a.js': '', ...env(false) },
      { 'babel.config.json': {} },
      { envs: ['production'] },
    ],
    [
      'a folder with brackets',
      'stylelint',
      { ...empty('a.css', 'z/[id]/a.css'), ...brackets(2) },
      brackets(3),
      { files: ['z/[id]/a.css'] },
    ],
    ['the end of a Set', 'x', set(200), set(300), { path: ['a'] }],
  ])('sees %s', (_, tool, before, after, change) => {
    const cwd = (tool === 'eslint' ? projectOfEslint9 : project)(before);
    const { status, out } = savedThen(cwd, tool.split(' ')[0], after)(' --json');
    expect([status, JSON.parse(out).changes]).toMatchObject([1, [change]]);
  });

  test('an object that gains its first key has that key as its only change', () => {
    const cwd = project({ 'a.js': '', ...flat('{ settings: { by: {} } }') });
    const { out } = savedThen(cwd, 'eslint', flat('{ settings: { by: { a: 1 } } }'))(' --json');
    expect(JSON.parse(out).changes).toMatchObject([{ path: ['settings', 'by', 'a'] }]);
  });

  test('a default that version 1 did not save is no change', () => {
    const saved = {
      format: 'presetry project',
      version: 1,
      tool: 'tsc',
      toolVersion: requireTool('typescript/package.json').version,
      paths: [['compilerOptions', 'removeComments']],
      values: [true],
      settings: [[0, 0]],
      configs: [{ settings: [0], files: ['a.ts'] }],
      leftOut: [],
    };
    const cwd = project({
      'a.ts': '',
      'tsconfig.json': { compilerOptions: { removeComments: true } },
      's.json': JSON.stringify(saved),
    });
    expect(presetry(cwd, 'diff tsc s.json').status).toBe(0);
  });

  test('the files of a config that no longer loads are not said to be left out', () => {
    const cwd = project({
      ...empty('a.js', 'b/b.js'),
      '.prettierrc': 'semi: true',
      'b/.prettierrc.json': {},
    });
    const { status, out } = savedThen(cwd, 'prettier', { 'b/.prettierrc.json': '{' })(' --json');
    expect([status, JSON.parse(out).dropped]).toEqual([1, []]);
  });

  test('a change that several runs share is one row, and a new version in a store is none', () => {
    const base = (strict, version) => ({
      'base.json': tsconfig({
        strict,
        typeRoots: [`./node_modules/.pnpm/a@${version}/node_modules/a`],
      }),
    });
    const own = { extends: '../base.json' };
    const cwd = project({
      ...empty('a/a.ts', 'b/b.ts'),
      'a/tsconfig.json': own,
      'b/tsconfig.json': own,
      ...base(true, 1),
    });
    expect(JSON.parse(savedThen(cwd, 'tsc', base(false, 2))(' --json').out)).toMatchObject({
      changes: [{ files: ['a/a.ts', 'b/b.ts'], configs: ['a/tsconfig.json', 'b/tsconfig.json'] }],
      covered: { configs: 2, files: 2 },
    });
  });

  test('a config that the tool now refuses is a change, and one that it refused before is not', () => {
    const cwd = project({
      'a.ts': '',
      'tsconfig.json': tsconfig({ typeRoots: ['types'], types: ['a'] }),
      'types/a/index.d.ts': '',
    });
    const diff = savedThen(cwd, 'tsc', {});
    rmSync(join(cwd, 'types'), { recursive: true });
    expect(diff()).toMatchObject({
      status: 1,
      out: expect.stringMatching(/^Now refused: tsconfig.json.*TS2688/),
    });
    expect(savedThen(cwd, 'tsc', {})()).toMatchObject({
      status: 0,
      err: expect.stringContaining('TS2688'),
    });
  });

  test('a faithful move from an eslintrc to a flat config changes nothing, and another does', () => {
    const eslintrc = {
      root: true,
      env: { es2020: true, 'shared-node-browser': false },
      globals: { APP: false },
      parserOptions: { sourceType: 'module' },
      rules: { 'no-undef': 2 },
    };
    const moved = (APP) => ({
      'eslint.config.js': entries(
        `{ languageOptions: { ecmaVersion: 2020, globals: { APP: '${APP}' } }, rules: { 'no-undef': 2 } }`,
      ),
    });
    const cwd = project({ 'a.js': '', '.eslintrc.json': eslintrc });
    const diff = savedThen(cwd, 'eslint', moved('readonly'));
    rmSync(join(cwd, '.eslintrc.json'));
    expect(diff().status).toBe(0);
    write(cwd, moved('writable'));
    expect(diff().out).toMatch(/^languageOptions.globals.APP +"readonly" → "writable"/);
  });

  test('two sides with no file in common are an error, and the saved text is ASCII', () => {
    const cwd = folder({ '.xrc': 'a: é', 'src/é.md': '' });
    expect(presetry(cwd, 'print x --all').out).toMatch(/^[ -~\n]+$/);
    expect(savedThen(cwd, 'x', {})(' --cwd src')).toMatchObject({
      status: 1,
      err: expect.stringContaining('Nothing can be compared'),
    });
  });
});

describe('check --unused', () => {
  function unusedIn(cwd, tool = 'eslint') {
    const { status, out, err } = presetry(cwd, `check ${tool} --unused --json`);
    expect(status, err).toBe(0);
    const found = JSON.parse(out).warnings.filter(({ code }) => code === 'UNUSED');
    return { places: found.map(({ filepath, line }) => `${basename(filepath)}:${line}`), err };
  }
  const ON = "{ rules: { 'no-var': 2 } }";
  const off = (pattern) => `{ files: ['${pattern}'], rules: { 'no-var': 0 } }`;

  test.each([
    [
      'marked',
      flat(ON, `// presetry-keep\n{ files: ['later/**'],\n  rules: { semi: 2 } }`),
      'presetry-keep',
    ],
    ['marked on its line', flat('{ rules: { semi: 0 } } /* presetry-keep */'), 'presetry-keep'],
    [
      'published',
      {
        'package.json': { exports: { '.': './index.cjs' } },
        'index.cjs': "module.exports = require('./rules');",
        'rules.js': 'exports.rules = { semi: 0 };',
        ...flat("require('./index.cjs')"),
      },
      'offers to others',
    ],
    ['off with options', flat("{ rules: { quotes: ['off', 'single'] } }"), 'a comment may turn on'],
    [
      'for a code block',
      { 'a.md': 'yaml', ...flat(BLOCKS, "{ files: ['*.md/*.yaml'], rules: { semi: 2 } }") },
      '',
    ],
    [
      'for files that git would ignore',
      { '.gitignore': 'made/', ...flat(ON, off('made/**')) },
      'git ignores',
    ],
    [
      'for a file that git ignores',
      { '.git/HEAD': '', '.gitignore': 'local.js', 'a/local.js': '', ...flat(ON, off('a/*.js')) },
      'git-ignored',
    ],
    ['an empty object', flat('{ settings: { by: { node: {} } } }'), ''],
  ])('passes over a line that is %s', (_, files, why) => {
    const { places, err } = unusedIn(projectOfEslint9(files));
    expect([places, err]).toEqual([[], expect.stringContaining(why)]);
  });

  test.each([
    [
      'another tsconfig needs',
      'tsc',
      {
        'a.ts': '',
        'tsconfig.base.json': tsconfig({ noUnusedLocals: true }),
        'tsconfig.json': {
          extends: './tsconfig.base.json',
          compilerOptions: { noUnusedLocals: false },
        },
        'tsconfig.build.json': { extends: './tsconfig.base.json' },
      },
    ],
    [
      'another program reads',
      'tsc',
      {
        'a.ts': '',
        'base.json': { 'ts-node': { files: true } },
        'tsconfig.json': tsconfig({}, { extends: './base.json', 'ts-node': { swc: true } }),
      },
    ],
    [
      'depends on the caller',
      'babel',
      {
        'a.js': '',
        'babel.config.js':
          'module.exports = (api) => ({ comments: false, overrides: api.caller(Boolean) ? [] : [{ comments: true }] });',
      },
    ],
    [
      'is for a folder with brackets',
      'prettier',
      {
        'app/[id]/a.js': '',
        '.prettierrc': { overrides: [{ files: 'app/[id]/*.js', options: { semi: false } }] },
      },
    ],
  ])('not a line that %s', (_, tool, files) => {
    expect(unusedIn(project(files), tool).places).toEqual([]);
  });

  test('not a line that only the installed tool finds needed', () => {
    // The preset is another in the process in which the tool is asked about the draft.
    const cwd = projectOfEslint9({
      'node_modules/pack/index.js':
        "exports.rules = process.argv[1].endsWith('cli.js') ? { semi: 2 } : {};",
      ...flat("require('pack')", '{ rules: { curly: 0, semi: 2 } }'),
    });
    const { places, err } = unusedIn(cwd);
    expect([places.length, err]).toEqual([
      1,
      expect.stringContaining('1 that a trial with eslint'),
    ]);
  });

  test('it finds a section that only ignored files match, and names what a preset reads', () => {
    const cwd = projectOfEslint9({
      'starters/a.js': '',
      'node_modules/pack/index.js': "exports.rules = { semi: require('./level') };",
      'node_modules/pack/level.js': 'module.exports = process.env.STAGE ? 2 : 1;',
      ...flat("require('pack')", "{ ignores: ['starters/'] }", off('starters/**')),
    });
    expect(unusedIn(cwd)).toEqual({
      places: ['eslint.config.cjs:4'],
      err: expect.stringContaining('The config reads STAGE.'),
    });
  });

  withGit('the files of a nested repository, and those outside a sparse checkout, count', () => {
    const cwd = projectOfEslint9({
      '.gitignore': 'node_modules',
      ...empty('src/a.js', 'old/b.js'),
      ...flat(ON, off('old/**'), off('inner/**'), off('gone/**')),
    });
    for (const line of ['init', 'add .', 'commit -m a', 'sparse-checkout set src']) git(cwd, line);
    git(join(write(cwd, empty('inner/c.js')), 'inner'), 'init');
    expect(unusedIn(cwd).places).toEqual(['eslint.config.cjs:5']);
    expect(presetry(cwd, 'check eslint').out).toMatch(
      /not checked out: old.b\.js[^]*1 config and 3 files/,
    );
  });

  withGit("not a line that only one person's config makes needless", () => {
    const cwd = folder({
      '.gitignore': '*.local.*',
      '.xrc.yaml': 'port: 80',
      '.xrc.local.yaml': 'port: 3000',
      'o.cjs': `const { from } = require(${JSON.stringify(ROOT)}); exports.sources = [from.search(), from.file('.xrc.local.yaml')];`,
    });
    git(cwd, 'init');
    expect(unusedIn(cwd, 'x --options o.cjs')).toEqual({
      places: [],
      err: expect.stringContaining('personal config'),
    });
  });
});
