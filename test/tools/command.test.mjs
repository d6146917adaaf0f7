// The command on projects of the tools that it knows, with no set-up.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES, presetry, project, projectOfEslint9, requireTool } from '../adapters.mjs';
import { folder, link, write } from '../setup.mjs';

const lines = (...all) => all.join('\n');

test('the example behind `npm start`', () => {
  const { out, err } = presetry(
    join(EXAMPLES, 'flat'),
    'explain eslint no-unused-vars --file src/a.ts',
  );
  expect(err).toBe('');
  expect(out).toMatch(
    /^rules.no-unused-vars = \["warn"\]\n\n {4}"error" .*eslint-recommended\.js:\d+:\d+\s+used at eslint\.config\.js:5:3\n/,
  );
  expect(out).toMatch(/✔ "warn" +eslint\.config\.js:7:\d+\s+in "ours", for src\/\*\*\n$/);
});

const FLAT = {
  'eslint.config.mjs': lines(
    'export default [',
    "  { ignores: ['a.md',",
    "    'dist/'] },",
    "  { rules: { quotes: ['error', 'single'], semi: 'error' } },",
    "  { rules: { quotes: 'off' } },",
    "  { rules: { quotes: 'off' } },",
    "  { files: ['test/**'], rules: { curly: 'warn' } },",
    '];',
  ),
};

test('it is plain who won, and what is left of an earlier layer', () => {
  expect(presetry(projectOfEslint9(FLAT), 'explain eslint quotes --file a.js')).toEqual({
    status: 0,
    err: '',
    out: lines(
      'rules.quotes = ["off", "single"]',
      '',
      '  ~ ["error", "single"]  eslint.config.mjs:4:14',
      '      of which this is left: "single"',
      '    "off"                eslint.config.mjs:5:14',
      '  ✔ "off"                eslint.config.mjs:6:14',
      '',
    ),
  });
});

test('a key for some files, a misspelt one, an ignored file, and a list', () => {
  const cwd = folder(FLAT);
  expect(presetry(cwd, 'explain eslint curly').out).toMatch(
    /set only for some files[^]*mjs:7:\d+ +for test/,
  );
  expect(presetry(cwd, 'explain eslint qoutes').out).toMatch(/Did you mean rules\.quotes\?/);
  expect(presetry(cwd, 'explain eslint semi --file dist/a.js').err).toMatch(
    /dist.a\.js is ignored by "dist\/", at eslint\.config\.mjs:3\./,
  );
  expect(JSON.parse(presetry(cwd, 'list eslint rules --json').out)).toMatchObject([
    { path: ['rules', 'quotes'], value: ['off', 'single'], origin: { line: 6 } },
    { path: ['rules', 'semi'], value: ['error'], origin: { line: 4 } },
  ]);
});

test('the installed ESLint decides on the kind of config, and where the search starts', () => {
  const files = {
    '.eslintrc.json': { root: true, rules: { semi: 0 } },
    'sub/eslint.config.js': 'module.exports = [{ rules: { semi: 2 } }]',
  };
  const semi = (cwd, env) => presetry(cwd, 'print eslint semi.0 --file sub/a.js', env);
  const nearer = expect.stringMatching(
    /^note sub.eslint\.config\.js is nearer .* give --cwd sub\.\n$/,
  );
  expect(semi(project(files))).toEqual({ status: 0, out: '0\n', err: nearer });
  const nine = projectOfEslint9({
    ...files,
    'eslint.config.js': 'module.exports = [{ rules: { semi: 1 } }]',
  });
  expect(semi(nine)).toEqual({ status: 0, out: '1\n', err: nearer });
  expect(semi(nine, { ESLINT_USE_FLAT_CONFIG: 'false' }).out).toBe('0\n');
  const ten = folder({
    ...files,
    'node_modules/eslint': link(join(EXAMPLES, '../node_modules/eslint')),
  });
  expect(semi(ten)).toEqual({ status: 0, out: '2\n', err: '' });
});

const prettierWith = (code, manifest) =>
  folder({
    '.prettierrc': { semi: false, tabWidth: 3 },
    'node_modules/prettier/package.json': { version: '3.0.0', ...manifest },
    'node_modules/prettier/index.js': code,
  });

test('where the installed tool differs, its value is shown, unless no code may run', () => {
  const cwd = prettierWith(`module.exports = {
    resolveConfig: () => ({ semi: true, tabWidth: 3 }),
    resolveConfigFile: () => require.resolve('../../.prettierrc'),
    getFileInfo: () => ({}),
    getSupportInfo: () => ({ options: [] }),
  }`);
  expect(presetry(cwd, 'explain prettier semi --file a.js')).toEqual({
    status: 0,
    out: expect.stringMatching(
      /^semi = true\n\n {4}false .*\n {2}✔ true +installed prettier +presetry finds no line/,
    ),
    err: '',
  });
  expect(presetry(cwd, 'print prettier semi --file a.js --data-only')).toEqual({
    status: 0,
    out: 'false\n',
    err: '',
  });
});

test.each([
  [{}, 'the installed version, 3.0.0, does not offer what presetry asks of it'],
  [
    { engines: { node: '>=99' } },
    `the installed version, 3.0.0, needs Node >=99, and this is ${process.versions.node}`,
  ],
])('a version that cannot be asked is said in plain words: %j', (manifest, why) => {
  const cwd = prettierWith('', manifest);
  expect(presetry(cwd, 'print prettier semi')).toEqual({
    status: 0,
    out: 'false\n',
    err: `note This answer is presetry's alone. prettier cannot be asked, as ${why}.\n`,
  });
  expect(presetry(cwd, 'check prettier').out).toBe(
    `.prettierrc loads.\nprettier was not asked, as ${why}. So the keys and their values are not checked.\nCovered 1 config and 0 files.\n`,
  );
});

test('Prettier: lines of .editorconfig and .prettierignore', () => {
  const cwd = project({
    '.editorconfig': 'root = true\n[*]\nindent_size = 4',
    '.prettierignore': '# built\n\ndist',
    '.prettierrc': {},
  });
  expect(presetry(cwd, 'explain prettier tabWidth --file dist/a.js')).toEqual({
    status: 0,
    out: 'tabWidth = 4\n\n  ✔ 4  .editorconfig:3:1\n',
    err: 'note dist/a.js is ignored by "dist", at .prettierignore:3.\n',
  });
});

test("tsc: references lead to the project that includes the file, as in Vite's templates", () => {
  const cwd = project({
    'tsconfig.json': {
      files: [],
      references: [{ path: './tsconfig.app.json' }, { path: './tsconfig.node.json' }],
    },
    'tsconfig.app.json': {
      compilerOptions: { target: 'ES2020', lib: ['DOM'] },
      include: ['src'],
      exclude: ['src/**/*.test.ts'],
    },
    'tsconfig.node.json': { compilerOptions: { target: 'ES2022' }, include: ['vite.config.ts'] },
  });
  const target = (file) => presetry(cwd, `explain tsc target --file ${file}`);
  expect(target('src/[id]/a.ts')).toEqual({
    status: 0,
    out: expect.stringMatching(/"ES2020" +tsconfig\.app\.json:/),
    err: '',
  });
  expect(target('vite.config.ts').out).toMatch(/"ES2022" +tsconfig\.node\.json:/);
  expect(target('src/a.test.ts').err).toMatch(/No project includes src\/a\.test\.ts/);
});

test('Babel: each plugin is named, with the preset that brought it', () => {
  const cwd = project({
    'package.json': {},
    'babel.config.json': { presets: ['@babel/react', '@babel/env'], targets: 'chrome 60' },
  });
  const { out, err } = presetry(cwd, 'print babel plugins --file a.js');
  expect(err).toBe('');
  const theirs = requireTool('@babel/core').loadOptions({ cwd, filename: 'a.js' });
  expect(JSON.parse(out)).toHaveLength(theirs.plugins.length);
  const names = JSON.parse(out).map((it) => [it].flat()[0]);
  expect(names).toContain('@babel/plugin-transform-optional-chaining (from @babel/env)');
  expect(names.at(-1)).toMatch(/^@babel\/plugin-transform-react.* \(from @babel\/react\)$/);
});

test.each([
  [
    'stylelint',
    'block-no-empty',
    { '.stylelintrc.json': { extends: 'stylelint-config-standard' } },
  ],
  [
    'commitlint',
    'type-case',
    { '.commitlintrc.json': { extends: '@commitlint/config-conventional' } },
  ],
  ['eslint', 'no-unused-vars', { '.eslintrc.json': { root: true, extends: 'airbnb-base' } }],
])('%s agrees with us, and %s has its line in the preset', (name, key, files) => {
  const { out, err } = presetry(project(files), `explain ${name} ${key} --file a.js`);
  expect(err).toBe('');
  expect(out).toMatch(/✔ [^]*node_modules.*\.js:\d+:\d+\s+via [^]*used at \.\w+\.json:\d+:\d+\n/);
});

test.each([
  ['eslint', '.eslintrc.json', 'eslint:recommended', 'eslint:all'],
  ['stylelint', '.stylelintrc.json', 'stylelint-config-standard', 'stylelint-config-recommended'],
])('%s: the keys that hold presets and sections are as written', (name, file, base, more) => {
  const overrides = [{ files: ['*.x'], extends: more }];
  const cwd = project({ [file]: { extends: base, overrides } });
  const printed = (line) => JSON.parse(presetry(cwd, `print ${name} ${line} --json`).out);
  expect(printed('extends --file a.y')).toBe(base);
  expect(printed('extends --file a.x')).toEqual([base, more]);
  expect(printed('overrides')).toEqual(overrides);
});

test('asked for the ignores of a flat config, it says where they are', () => {
  const cwd = projectOfEslint9(FLAT);
  const [, line] = /"(explain .*?)"/.exec(presetry(cwd, 'explain eslint ignores').err);
  expect(presetry(cwd, line).out).toMatch(/dist[^]*eslint\.config\.mjs:2/);
});

test('in a workspace, check tells only of the configs that no ESLint was asked about', () => {
  const config = 'export default [{ rules: { semi: 2 } }];';
  const cwd = folder({
    'a/node_modules/eslint': link(join(EXAMPLES, 'node_modules/eslint9')),
    'a/eslint.config.mjs': config,
    'a/x.js': '',
    'x.js': '',
  });
  const unchecked = () => JSON.parse(presetry(cwd, 'check eslint --json').out).unchecked;
  expect(unchecked()).toEqual([]);
  expect(presetry(cwd, 'print eslint').err).toContain('package.json, eslint.config.* in');
  write(cwd, { 'b/eslint.config.mjs': config, 'b/x.js': '' });
  expect(unchecked()).toEqual([expect.stringMatching(/not asked about b.eslint\.config\.mjs/)]);
});
