import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ask, asText, loadAs, project, requireTool } from '../adapters.mjs';

async function configsOf(name, cwd, files) {
  const results = await Promise.all(files.map((file) => loadAs(name, cwd, file)));
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  return JSON.parse(
    JSON.stringify(
      results.map(({ config }) => config),
      asText,
    ),
  );
}

test('Stylelint', async () => {
  const cwd = project({
    '.stylelintrc.json': {
      extends: [
        'stylelint-config-standard',
        'stylelint-config-recommended-vue',
        './shared/base.json',
      ],
      plugins: ['./shared/plugin.cjs', '#only-import'],
      rules: {
        'color-hex-length': null,
        'at-rule-no-unknown': true,
        'unit-allowed-list': ['px', 'em'],
        'function-disallowed-list': ['rgb'],
        'color-named': ['never'],
      },
      overrides: [
        {
          files: '**/*.scss',
          extends: 'stylelint-config-standard-scss',
          rules: { 'block-no-empty': null },
        },
        { files: ['**/*.(css|vue)'], customSyntax: null, rules: { 'max-nesting-depth': 2 } },
        { files: ['legacy/**'], rules: { 'alpha-value-notation': 'number' } },
      ],
    },
    'shared/base.json': { ignoreFiles: ['gen/**', '!gen/keep.css'], plugins: './plugin.cjs' },
    'package.json': { imports: { '#only-import': { import: './shared/other.mjs' } } },
    'shared/other.mjs': `export default { ruleName: 'own/other', rule: () => () => {} }`,
    'shared/plugin.cjs': `module.exports = { ruleName: 'own/rule', rule: () => () => {} }`,
    'packages/web/stylelint.config.mjs': `export default { extends: 'stylelint-config-standard-scss', ignoreFiles: '*.min.css' }`,
  });
  const files = [
    'a.css',
    'a.scss',
    'src/App.vue',
    'legacy/a.css',
    'legacy/a.scss',
    'packages/web/a.scss',
  ];
  const theirs = ask(
    cwd,
    `import stylelint from 'stylelint'`,
    `Promise.all(${JSON.stringify(files)}.map((file) => stylelint.resolveConfig(file)))`,
  );
  const comparable = ({ rules, ignoreFiles, plugins, customSyntax }) => ({
    rules,
    ignoreFiles,
    plugins: plugins.toSorted(),
    customSyntax,
  });
  const ours = await configsOf('stylelint', cwd, files);
  expect(ours.map(comparable)).toEqual(theirs.map(comparable));
  expect(new Set(ours.map((config) => JSON.stringify(config))).size).toBe(files.length);
});

test('Prettier', async () => {
  const cwd = project({
    '.prettierrc': `semi: false
plugins: [./plugin.js]
overrides:
  - { files: '*.(md|mdx)', options: { proseWrap: always } }
  - { files: ['legacy/**/*.js', '*.cjs'], excludeFiles: '*.min.cjs', options: { semi: true } }`,
    'packages/web/package.json': { prettier: '@github/prettier-config' },
    'packages/api/.prettierrc.json': '"../../shared.json"',
    '.editorconfig':
      'root = true\r\n[*]\r\nindent_style = space\r\nindent_size = 4\r\n[*.{md,cjs}]\r\nindent_style = tab\r\ntab_width = 6\r\n[legacy/**.js]\r\nmax_line_length = 120\r\nend_of_line = CRLF',
    'x/.editorconfig': '[*.min.cjs]\nindent_style = unset\nindent_size = tab\n',
    'shared.json': { tabWidth: 8, overrides: [{ files: 'src/*.ts', options: { tabWidth: 3 } }] },
  });
  const files = [
    'a.js',
    'docs/a.md',
    'legacy/x/a.js',
    'x/a.cjs',
    'x/a.min.cjs',
    'packages/web/a.js',
    'packages/api/a.ts',
    'packages/api/src/a.ts',
  ];
  const theirs = ask(
    cwd,
    `import { resolveConfig } from 'prettier'`,
    `Promise.all(${JSON.stringify(files)}.map((file) => resolveConfig(file, { editorconfig: true })))`,
  );
  expect(await configsOf('prettier', cwd, files)).toEqual(theirs);
  expect(theirs.at(-1)).toEqual({ tabWidth: 3, useTabs: false });
});

test('commitlint', async () => {
  const cwd = project({
    'commitlint.config.cjs': `module.exports = {
      extends: ['@commitlint/config-conventional'],
      rules: { 'type-enum': [1, 'always', ['fix']], 'scope-enum': async () => [2, 'always', ['a']], 'body-empty': () => [0] },
    }`,
  });
  const [{ rules }] = await configsOf('commitlint', cwd, [undefined]);
  expect(Object.keys(rules).length).toBeGreaterThan(10);
  expect(rules).toEqual(ask(cwd, `import load from '@commitlint/load'`, 'load()').rules);
});

test('tsc', async () => {
  const cwd = project({
    'configs/base.js': 'throw new Error("not a tsconfig")',
    'configs/base.json': `{ // for all packages
      "extends": ["@tsconfig/node20", "@tsconfig/strictest/tsconfig.json"],
      "compilerOptions": { "outDir": "out", "typeRoots": ["./types"], "paths": { "@/*": ["./*"] }, "declarationDir": "\${configDir}/d" },
      "include": ["../shared"], "references": [{ "path": "." }] }`,
    'shared/a.ts': '',
    'packages/a/tsconfig.json': { extends: '../../configs/base' },
    'packages/b/tsconfig.json': {
      extends: ['../a/tsconfig.json', '@tsconfig/node20/tsconfig'],
      compilerOptions: { outDir: 'dist', typeRoots: null, lib: ['dom'] },
      include: ['src/**/*'],
      exclude: ['**/*.test.ts'],
    },
    'packages/b/src/b.ts': '',
    'packages/b/src/b.test.ts': '',
  });
  const ts = requireTool('typescript');
  for (const name of ['a', 'b']) {
    const { config, filepath, warnings } = await loadAs('tsc', cwd, `packages/${name}/src/x.ts`);
    expect(warnings).toEqual([]);
    const theirs = ts.getParsedCommandLineOfConfigFile(filepath, undefined, ts.sys);
    const { compilerOptions } = config;
    const { pathsBasePath } = theirs.options;
    // From another folder, so that only absolute paths can come out right.
    const ours = ts.parseJsonConfigFileContent(
      { ...config, compilerOptions },
      ts.sys,
      join(cwd, 'elsewhere'),
    );
    expect({ ...ours.options, pathsBasePath, configFilePath: filepath }).toEqual({
      ...theirs.options,
    });
    expect([ours.fileNames, ours.projectReferences]).toEqual([
      theirs.fileNames,
      theirs.projectReferences,
    ]);
    expect(ours.fileNames).toHaveLength(1);
  }
});

test.each(['development', 'test'])('Babel compiles the same code in %s', async (envName) => {
  const mark = `module.exports = (api, { text }) => ({ visitor: { Program(path) { path.addComment('leading', text) } } })`;
  const cwd = project({
    'package.json': {},
    'mark.js': mark,
    'preset.js': `module.exports = (api) => ({ plugins: [['./mark.js', { text: 'preset ' + JSON.stringify(api.targets()) }]] })`,
    'babel.config.js': `module.exports = (api) => (api.cache(true), {
      targets: 'chrome 60',
      babelrcRoots: ['./src', './packages/listed'],
      presets: [['@babel/env', { modules: false }], '@babel/react', './preset.js'],
      plugins: [['./mark.js', { text: 'one' }], ['./mark.js', { text: 'two' }, 'second']],
      env: { test: { presets: [['@babel/env', { modules: 'commonjs' }]], plugins: [['./mark.js', { text: 'test' }]] } },
      overrides: [
        { test: /\\.tsx?$/, presets: ['@babel/typescript'] },
        { include: './packages/legacy', exclude: '**/*.modern.js', targets: 'ie 11', env: { test: { comments: false } } },
        { test: (file) => file.includes('plain'), presets: [['@babel/env', false]], plugins: [['./mark.js', false]] },
      ],
    })`,
    'src/new/.babelrc': { presets: [['@babel/react', { runtime: 'automatic' }]] },
    'packages/listed/package.json': {},
    'packages/listed/.babelrc': { plugins: [['../../mark.js', { text: 'listed' }]] },
    'packages/other/package.json': {},
    'packages/other/.babelrc': { presets: [['@babel/env', false]] },
  });
  const source =
    'export class A { #n = 1; async go(...a) { return <b {...a?.[0]}>{(await this.#n) ** 2}</b>; } }';
  const { transformSync } = requireTool('@babel/core');
  async function optionsFor(file) {
    const { plugins = [], ...config } = (await loadAs('babel', cwd, file, { envName })).config;
    return { ...config, plugins: plugins.map(({ value }) => value) };
  }
  const outputs = new Set();
  for (const filename of [
    'src/a.js',
    'src/a.tsx',
    'src/plain.js',
    'src/new/a.js',
    'packages/legacy/a.js',
    'packages/legacy/a.modern.js',
    'packages/other/a.js',
    'packages/listed/a.js',
  ]) {
    const text = filename.endsWith('.tsx') ? `${source} const n: number = 1;` : source;
    const compile = (options) => transformSync(text, { cwd, filename, envName, ...options }).code;
    const code = compile({ ...(await optionsFor(filename)), configFile: false, babelrc: false });
    expect(code, filename).toBe(compile());
    outputs.add(code);
  }
  expect(outputs.size).toBe(6);
});
