import { join } from 'node:path';
import fc from 'fast-check';
import { loadConfigSync } from 'presetry';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadAs, project, requireTool, TOOLS } from '../adapters.mjs';
import { folder, SEEDED } from '../setup.mjs';

const FILES = [
  'a.js',
  'a.cjs',
  'a.ts',
  'a.md',
  '.hidden.js',
  'dist/a.js',
  'dist/keep.js',
  'scripts/build.mjs',
  'packages/web/src/App.tsx',
  'packages/web/src/App.jsx',
  'packages/web/src/a.test.ts',
  'packages/web/gen/a.js',
  'packages/web/src/vendor/a.ts',
  'packages/api/src/a.ts',
  'packages/api/src/a.d.ts',
  'packages/api/dist/a.js',
  'packages/legacy/a.js',
  'packages/legacy/test/a.js',
  'packages/legacy/a.min.js',
];

test('eslintrc: every file of a monorepo gets what ESLint 8 gives it', async () => {
  const cwd = project({
    '.eslintrc.json': {
      root: true,
      extends: ['eslint:recommended', 'airbnb-base', 'plugin:@typescript-eslint/recommended'],
      ignorePatterns: ['dist/*', '!dist/keep.js', '*.min.js'],
      settings: { 'import/extensions': ['.ts'] },
      rules: { quotes: 'warn', semi: [2, 'never'] },
      overrides: [
        {
          files: ['*.ts', '*.tsx'],
          excludedFiles: ['*.d.ts', '**/vendor/**'],
          extends: ['plugin:import/typescript', 'prettier'],
          rules: { 'no-undef': 'error' },
          overrides: [{ files: '*.test.ts', env: { jest: true }, rules: { semi: 'warn' } }],
        },
        { files: ['./*.js', 'scripts/**'], parser: 'espree', globals: { $: 'readonly' } },
        { files: ['*.md', '!packages/**'], rules: { eqeqeq: 'off' } },
      ],
    },
    'packages/web/.eslintrc.yaml':
      'extends: [airbnb, airbnb/hooks]\nignorePatterns: /gen\noverrides:\n  - files: src/*.tsx\n    extends: plugin:jsx-a11y/strict',
    'packages/api/package.json': { eslintConfig: { env: { node: true }, rules: { curly: 'off' } } },
    'packages/legacy/.eslintrc.js': `module.exports = { root: true, extends: ['eslint:all', 'airbnb-base/legacy'], overrides: [{ files: 'test/**', env: { mocha: true } }] }`,
  });
  const eslint = new (requireTool('eslint').ESLint)({ cwd });
  const ignored = [];
  for (const file of FILES) {
    const [{ config, warnings, ignored: by }, theirs] = [
      await loadAs('eslint', cwd, file),
      await eslint.calculateConfigForFile(file),
    ];
    expect(warnings).toEqual([]);
    // ESLint's validation fills each rule's options with their defaults, so ours goes through it too.
    const overrideConfig = structuredClone({ ...config, ignorePatterns: [] });
    const ours = await new (requireTool('eslint').ESLint)({
      cwd,
      useEslintrc: false,
      overrideConfig,
    }).calculateConfigForFile(file);
    // A rule that is off keeps whichever defaults it was given while it was on.
    for (const [name, rule] of Object.entries(ours.rules)) {
      if (rule[0] !== 'off' && rule[0] !== 0) continue;
      expect(theirs.rules[name], name).toMatchObject(config.rules[name]);
      ours.rules[name] = theirs.rules[name];
    }
    const comparable = (it) => ({
      ...it,
      plugins: it.plugins.toSorted(),
      ignorePatterns: undefined,
    });
    expect(comparable(ours), file).toEqual(comparable(theirs));
    expect(Object.keys(config.rules).length).toBeGreaterThan(200);
    expect(Boolean(by), file).toBe(await eslint.isPathIgnored(file));
    if (by) ignored.push(file);
  }
  expect(ignored).toEqual(['.hidden.js', 'dist/a.js', 'packages/web/gen/a.js']);
}, 180_000);

test('flat: every file of a monorepo gets what ESLint 9 gives it', async () => {
  const cwd = project({
    'eslint.config.mjs': `
      import prettier from 'eslint-config-prettier/flat';
      import { defineConfig, globalIgnores } from 'eslint9/config';
      import typescript from 'typescript-eslint';
      export default defineConfig(
        globalIgnores(['dist/*', '!dist/keep.js', '**/gen/']),
        { rules: { quotes: ['error', 'single'], curly: 'error' }, settings: { a: { list: [1], b: 1 } } },
        { files: ['**/*.{ts,tsx}'], ignores: ['**/vendor/**', '**/*.d.ts'], extends: [typescript.configs.strict] },
        { files: [['packages/**', '**/*.test.*']], rules: { quotes: 'warn' }, settings: { a: { list: [2] } } },
        { files: [(path) => path.endsWith('.jsx')], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
        { files: ['packages/**'], ignores: ['**/*.js', '!**/test/*.js'], rules: { eqeqeq: 2 } },
        { basePath: 'packages/api', ignores: ['dist'] },
        { basePath: 'packages/api', files: ['src/*.ts'], rules: { 'no-var': 1 } },
        prettier,
      );`,
    'packages/legacy/eslint.config.cjs': `module.exports = [{ ignores: ['*.min.js'] }, { files: ['test/*'], rules: { semi: 1 } }]`,
  });
  const { ESLint } = requireTool('eslint9');
  const eslint = new ESLint({ cwd, flags: ['v10_config_lookup_from_file'] });
  vi.stubEnv('ESLINT_FLAGS', 'v10_config_lookup_from_file');
  onTestFinished(() => vi.unstubAllEnvs());
  const linted = [];
  for (const file of FILES) {
    const { config, warnings, notes, ignored: by } = await loadAs('eslint', cwd, file);
    const ignored = Boolean(by) || notes.length > 0;
    expect(warnings).toEqual([]);
    const theirs = await eslint.calculateConfigForFile(file);
    expect(ignored, file).toBe(theirs === undefined);
    if (ignored) continue;
    linted.push(file);
    const { plugins = {}, languageOptions: { parser, ...language } = {}, rules, settings } = config;
    const overrideConfig = {
      files: [file],
      ...(rules && { rules }),
      ...(settings && { settings }),
      plugins: Object.fromEntries(Object.entries(plugins).map(([name, it]) => [name, it.value])),
      languageOptions: { ...language, ...(parser && { parser: parser.value }) },
    };
    const ours = await new ESLint({
      cwd,
      overrideConfigFile: true,
      overrideConfig,
    }).calculateConfigForFile(file);
    expect(JSON.parse(JSON.stringify({ ...ours.toJSON(), plugins: 0 })), file).toEqual(
      JSON.parse(JSON.stringify({ ...theirs.toJSON(), plugins: 0 })),
    );
    expect(ours.languageOptions.parser).toBe(theirs.languageOptions.parser);
    expect(ours.plugins['@typescript-eslint']).toBe(theirs.plugins['@typescript-eslint']);
  }
  expect(linted).toHaveLength(13);
}, 180_000);

test('random trees, sections and patterns: the rules are those of eslintrc', async () => {
  const listOf = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength });
  const folderName = fc.constantFrom('a', 'b', '.c', '(d)', '[e]');
  const fileName = fc.constantFrom('x.js', 'y.ts', '.z.js', 'x.test.js', 'f12.js');
  const last = fc.oneof(
    fileName,
    fc.constantFrom(
      '*',
      '**',
      '*.js',
      '*.{js,ts}',
      '?.ts',
      '[!x].*',
      '*.test.*',
      '+(x|y).*',
      '!(x).js',
      'f{1,12}.js',
    ),
  );
  const pattern = fc
    .tuple(
      fc.constantFrom('', '', './'),
      listOf(fc.oneof(folderName, fc.constantFrom('*', '**', '{a,b}')), 2),
      last,
    )
    .map(([start, folders, name]) => start + [...folders, name].join('/'))
    // eslintrc reads a leading `!` in its own way.
    .map((text) => text.replace(/^(\.\/)?!/, '*/!'));
  const patterns = fc.oneof(pattern, listOf(pattern, 2, 1));
  const rules = fc.dictionary(fc.constantFrom('p', 'q', 'r'), fc.tuple(fc.nat(2), fc.nat(99)), {
    noNullPrototype: true,
  });
  const configOf = (depth, more, requiredKeys = []) =>
    fc.record(
      {
        rules,
        ...more,
        ...(depth > 0 && {
          overrides: listOf(
            configOf(
              depth - 1,
              {
                extends: more.extends ?? fc.constant([]),
                files: patterns,
                excludedFiles: patterns,
              },
              ['files'],
            ),
            3,
          ),
        }),
      },
      { requiredKeys, noNullPrototype: true },
    );
  const path = listOf(folderName, 2).map((names) => names.join('/'));
  const top = configOf(2, { extends: fc.constant('shared'), root: fc.boolean() });
  const tree = fc.record({
    top,
    others: listOf(fc.tuple(path, top), 3),
    shared: configOf(1, {}),
    files: listOf(fc.tuple(path, fileName), 12, 6),
  });

  const { CascadingConfigArrayFactory } = requireTool('@eslint/eslintrc').Legacy;
  const property = fc.asyncProperty(tree, async ({ top, others, shared, files }) => {
    const cwd = join(
      folder({
        ...Object.fromEntries(
          others.map(([at, config]) => [`p {1,2}*/${at}/.eslintrc.json`, config]),
        ),
        'p {1,2}*/.eslintrc.json': { ...top, root: true },
        'node_modules/eslint-config-shared/index.json': shared,
      }),
      'p {1,2}*',
    );
    const factory = new CascadingConfigArrayFactory({ cwd });
    const tool = TOOLS.get('eslint').read({ cwd });
    for (const file of files.map((parts) => join(cwd, ...parts))) {
      const { config } = loadConfigSync({ ...(await tool.optionsFor(file)), cwd, file });
      expect(config.rules ?? {}, file).toEqual(
        factory.getConfigArrayForFile(file).extractConfig(file).rules,
      );
    }
  });
  await fc.assert(property, SEEDED);
});
