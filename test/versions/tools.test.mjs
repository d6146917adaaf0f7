// On generated configs, good and bad, the command gives each version's values, ignored files and verdict.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { node } from '../setup.mjs';
import { inProject, oneOf, presetry, projectWith, runnable, samples, some } from './versions.mjs';

/** `theirs` has `{ config, isIgnored }` for each file, or is `null` if the tool refuses. */
function expectToAgree(cwd, name, theirs, compare) {
  const { status, stderr, json } = presetry(cwd, 'check', name, '--json');
  expect(status, stderr).toBe(theirs ? 0 : 1);
  if (!theirs)
    return expect(json().errors[0], JSON.stringify(json())).toMatchObject({
      line: expect.any(Number),
    });
  for (const [file, { config, isIgnored }] of Object.entries(theirs)) {
    const listed = presetry(cwd, 'list', name, '--file', file, '--json');
    expect(listed.stderr.includes('is ignored'), file).toBe(isIgnored);
    if (isIgnored) continue;
    const ours = {};
    for (const { path, value, origin } of listed.json()) {
      path.slice(0, -1).reduce((at, key) => (at[key] ??= {}), ours)[path.at(-1)] = value;
      if (JSON.stringify(value) !== '{}')
        expect(origin.line ?? 0, `${file} ${path} ${JSON.stringify(origin)}`).toBeGreaterThan(0);
    }
    compare(ours, config, (key) =>
      presetry(cwd, 'print', name, key, '--file', file, '--json').json(),
    );
  }
}

const forEachFile = (files, body) =>
  `const all = {}; try { for (const file of ${JSON.stringify(files)}) all[file] = await (${body}); return all } catch { return null }`;

const empty = (files) => Object.fromEntries(files.map((it) => [it, '']));

const JS = ['src/a.js', 'old/B.js'];
const level = oneOf('off', 1, 'error');
const eslintRules = some({
  semi: level,
  curly: fc.tuple(level, oneOf('all', 'multi')),
  'no-empty': level,
});
const eslintConfig = fc.record({
  base: eslintRules,
  own: eslintRules,
  later: eslintRules,
  files: oneOf('old/**', '**/*.js'),
  ignores: oneOf('old', 'none'),
});
const ESLINT_FAULTS = [{ 'no-consoel': 2 }, { quotes: [2, 'triple'] }];

test.each([
  ['eslint-8', 'eslintrc'],
  ['eslint-8', 'flat'],
  ['eslint', 'flat'],
  ['eslint-10', 'flat'],
])('%s, %s', (version, kind) => {
  for (const [{ base, own, later, files, ignores }, fault] of samples(
    eslintConfig,
    ESLINT_FAULTS,
  )) {
    // A fault is in a section for files that the project does not have yet.
    const sections = [
      { files: [files], rules: later },
      ...(fault ? [{ files: ['lib/*.js'], rules: fault }] : []),
    ];
    const flat = [
      { ignores: [ignores] },
      { rules: base },
      { rules: own, linterOptions: { reportUnusedDisableDirectives: true } },
      ...sections,
    ];
    const cwd = projectWith('eslint', version, {
      ...empty(JS),
      ...(kind === 'flat'
        ? { 'eslint.config.js': `module.exports = ${JSON.stringify(flat, null, 1)}` }
        : {
            'base.json': { root: true, rules: base },
            '.eslintrc.json': {
              extends: './base.json',
              ignorePatterns: [ignores],
              rules: own,
              overrides: sections,
            },
          }),
    });
    const theirs = inProject(
      cwd,
      `const linter = new (await (await import('eslint')).loadESLint())();
      const { fatalErrorCount, messages = [] } = (await linter.lintText('', { filePath: 'lib/a.js' }).catch(() => [{ fatalErrorCount: 1 }]))[0];
      if (fatalErrorCount || messages.length) return null;
      ${forEachFile(JS, `{ config: { rules: (await linter.calculateConfigForFile(file))?.rules }, isIgnored: await linter.isPathIgnored(file) }`)}`,
    );
    expect(theirs === null).toBe(Boolean(fault));
    expectToAgree(cwd, 'eslint', theirs, ({ rules = {} }, config, valueOf) => {
      const asNumber = (all) =>
        Object.entries(all).map(([name, [it, ...rest]]) => [
          name,
          [{ off: 0, warn: 1, error: 2 }[it] ?? it, ...rest],
        ]);
      const [ours, wanted] = [rules, config.rules ?? {}].map((it) =>
        Object.fromEntries(asNumber(it)),
      );
      expect(Object.keys(ours).sort()).toEqual(Object.keys(wanted).sort());
      // ESLint adds each rule's default options.
      for (const name in ours) expect(wanted[name].slice(0, ours[name].length)).toEqual(ours[name]);
      if (kind === 'flat') expect(valueOf('languageOptions.sourceType')).toBe('module');
    });
  }
});

const prettierOptions = some({
  semi: fc.boolean(),
  tabWidth: oneOf(3, 5),
  singleQuote: fc.boolean(),
});
const prettierConfig = fc.record({
  own: prettierOptions,
  later: prettierOptions,
  files: oneOf('*.js', 'old/**', '*.(js|ts)'),
  excludeFiles: oneOf('src/*.js', 'B.js', 'none'),
  editor: oneOf(
    '[*]\nindent_size = 7\nindent_style = space\nquote_type = single',
    '[*.py] # no\nindent_size = 8',
    '[old/**]\nmax_line_length = 99',
  ),
  ignored: oneOf('old/b.js', 'none'),
});

test.each(['prettier-2', 'prettier-3'])('%s', (version) => {
  for (const [{ own, later, files, excludeFiles, editor, ignored }, fault] of samples(
    prettierConfig,
    [{ semi: 'no' }, { trailingComma: 'some' }],
  )) {
    const cwd = projectWith('prettier', version, {
      ...empty(JS),
      '.prettierrc': {
        ...own,
        overrides: [
          { files, excludeFiles, options: later },
          { files: '*.md', options: { ...fault } },
        ],
      },
      '.editorconfig': editor,
      '.prettierignore': ignored,
    });
    const theirs = inProject(
      cwd,
      `const { default: prettier } = await import('prettier');
      const { options } = await prettier.getSupportInfo();
      const defaults = Object.fromEntries(options.map((it) => [it.name, it.default]));
      ${forEachFile(
        [...JS, 'a.md'],
        `prettier.resolveConfig(file, { editorconfig: true }).then(async (own) => (await prettier.format('', { ...own, filepath: file }),
        { config: { own, defaults }, isIgnored: (await prettier.getFileInfo(file, { ignorePath: '.prettierignore' })).ignored }))`,
      )}`,
    );
    expect(theirs === null).toBe(Boolean(fault));
    expectToAgree(cwd, 'prettier', theirs, (ours, { own, defaults }, valueOf) => {
      expect(ours).toEqual(own);
      expect(valueOf('trailingComma')).toBe(defaults.trailingComma);
    });
  }
});

const CSS = ['src/a.css', 'old/b.css'];
const styleRules = some({
  'block-no-empty': oneOf(true, null, [true, { severity: 'warning' }]),
  'unit-allowed-list': oneOf('px', ['px', 'em'], [['px'], { severity: 'warning' }]),
  'declaration-property-unit-allowed-list': oneOf({ top: ['px'] }, [
    { top: ['px'] },
    { severity: 'warning' },
  ]),
});
const styleConfig = fc.record({
  base: styleRules,
  own: styleRules,
  later: styleRules,
  files: oneOf(['old/**'], ['*.css', '!old/**']),
  ignoreFiles: oneOf('old/**', 'none'),
});

test.each(runnable(['stylelint-16', 'stylelint-17', 'stylelint-18'], ['stylelint-18']))(
  '%s',
  (version) => {
    for (const [{ base, own, later, files, ignoreFiles }, fault] of samples(styleConfig, [
      { 'color-nmaed': 'never' },
      { 'color-named': 'sometimes' },
    ])) {
      const cwd = projectWith('stylelint', version, {
        ...empty(CSS),
        'base.json': { rules: base },
        '.stylelintrc.json': {
          extends: './base.json',
          ignoreFiles,
          rules: { ...own, ...fault },
          overrides: [{ files, rules: later }],
        },
      });
      const theirs = inProject(
        cwd,
        `const { default: stylelint } = await import('stylelint');
      ${forEachFile(
        CSS,
        `stylelint.lint({ code: 'b { top: 0 }', codeFilename: process.cwd() + '/' + file }).then(async ({ results: [it], errored }) => {
        if (errored) throw 0;
        return { config: await stylelint.resolveConfig(file), isIgnored: Boolean(it.ignored) } })`,
      )}`,
      );
      expect(theirs === null).toBe(Boolean(fault));
      expectToAgree(cwd, 'stylelint', theirs, ({ rules }, config) =>
        expect(rules).toEqual(config.rules),
      );
    }
  },
);

const babelOptions = some({
  comments: fc.boolean(),
  compact: fc.boolean(),
  plugins: oneOf(['./p.cjs'], [['./p.cjs', { a: 1 }]]),
  presets: oneOf(['./q.cjs'], [['./q.cjs', { b: 2 }]]),
});
const babelConfig = fc.record({
  base: babelOptions,
  own: babelOptions,
  later: babelOptions,
  ignore: oneOf({ ignore: ['old'] }, { only: ['src'] }, {}),
});

test.each(runnable(['babel-7', 'babel-8'], ['babel-8']))('%s', (version) => {
  for (const [{ base, own, later, ignore }, fault] of samples(babelConfig, [
    { coments: true },
    { sourceType: 'esm' },
  ])) {
    const cwd = projectWith('@babel/core', version, {
      ...empty(JS),
      'p.cjs': 'module.exports = () => ({ name: "p.cjs" })',
      'q.cjs':
        'module.exports = async ({ types }, options) => ({ retainLines: !types.isNode(0), plugins: [[() => ({ name: "inner" }), options]] })',
      'base.json': base,
      'babel.config.json': {
        extends: './base.json',
        ...own,
        ...ignore,
        ...fault,
        overrides: [{ test: './old', ...later }],
      },
    });
    const theirs = inProject(
      cwd,
      `const babel = await import('@babel/core');
      ${forEachFile(JS, `babel.loadOptionsAsync({ filename: file }).then((it) => ({ isIgnored: !it, config: it && { ...it, plugins: it.plugins.map(({ key, options }) => [key, options]) } }))`)}`,
    );
    expect(theirs === null).toBe(Boolean(fault));
    expectToAgree(
      cwd,
      'babel',
      theirs,
      ({ plugins = [], comments, compact, retainLines }, config) => {
        expect([comments, compact, retainLines]).toEqual([
          config.comments,
          config.compact,
          config.retainLines,
        ]);
        const pairs = plugins
          .map((it) => [it].flat())
          .map(([name, options = {}]) => [name.replace(/^\.\/| \(from.*/g, ''), options]);
        expect(pairs).toEqual(config.plugins);
      },
    );
  }
});

const commitRules = some({
  'type-empty': oneOf([2, 'never'], [0]),
  'header-max-length': oneOf([1, 'always', 50], [2, 'always', 72]),
});

test.each(runnable(['commitlint-19', 'commitlint-21'], ['commitlint-21']))('%s', (version) => {
  const faults = [{ 'type-emtpy': [2, 'never'] }, { 'scope-empty': [2, 'sometimes'] }];
  for (const [[base, own], fault] of samples(fc.tuple(commitRules, commitRules), faults)) {
    const cwd = projectWith('@commitlint/cli', version, {
      'base.cjs': `module.exports = ${JSON.stringify({ rules: { 'body-empty': [0], ...base } })}`,
      '.commitlintrc.json': { extends: ['./base.cjs'], rules: { ...own, ...fault } },
    });
    const command = (...args) =>
      node([join(cwd, 'node_modules/@commitlint/cli/cli.js'), ...args], { cwd, input: 'fix: a' });
    const isRefused = command().status !== 0;
    expect(isRefused).toBe(Boolean(fault));
    const theirs = isRefused
      ? null
      : { a: { config: JSON.parse(command('--print-config', 'json').stdout), isIgnored: false } };
    expectToAgree(cwd, 'commitlint', theirs, ({ rules }, config) =>
      expect(rules).toEqual(config.rules),
    );
  }
});

test.each(runnable(['babel-7', 'babel-8'], ['babel-8']))(
  '%s: the keys that it uses up keep their values',
  (version) => {
    const cwd = projectWith('@babel/core', version, {
      'p.cjs': 'module.exports = () => ({})',
      'babel.config.json': { presets: [['./p.cjs', { a: 1 }]] },
    });
    const explained = (key) => presetry(cwd, 'explain', 'babel', key, '--json').json();
    expect(explained('presets')).toMatchObject({
      value: [['./p.cjs', { a: 1 }]],
      origins: [{ line: 2, overridden: false }],
    });
    expect(explained('babelrc').value).toBe(true);
    expect(explained('configFile').value).toBeUndefined();
  },
);

test.each(runnable(['babel-7', 'babel-8'], ['babel-8']))(
  '%s: every view names a plugin that a preset lists as a function',
  (version) => {
    const cwd = projectWith('@babel/core', version, {
      'p.cjs': 'module.exports = () => ({ plugins: [[() => ({ name: "inner" }), { a: 1 }]] })',
      'babel.config.cjs':
        'module.exports = { overrides: [{ test: /\\.js$/, presets: ["./p.cjs"] }] }',
    });
    const shown = (...args) => presetry(cwd, ...args, '--file', 'a.js').stdout;
    const described = '[["inner (from ./p.cjs)", {"a": 1}]]';
    expect(shown('explain', 'babel', 'plugins')).toContain(
      `plugins = ${described}\n\n  ✔ ${described}`,
    );
    expect(shown('list', 'babel')).toContain(described);
    expect(shown('tree', 'babel')).toMatch(/section \/\\\.js\$\/[^]*plugin inner/);
  },
);
