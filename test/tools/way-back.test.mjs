// From a rule in a package to the user's own line, and `set` in a flat config.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presetry, projectOfEslint9 } from '../adapters.mjs';
import { write } from '../setup.mjs';

const PACK = {
  'node_modules/pack/index.js': `exports.list = [{ name: 'pack', rules: { 'no-var': 'error' } }];
    exports.make = (options, ...more) => Promise.resolve([...exports.list, ...more.flat()]);`,
};
const HEAD = "import { defineConfig } from 'eslint/config';\nimport pack from 'pack';\n";
const OFF = "{ rules: { 'no-var': 'off' } }";

test.each([
  ['[\n  ...pack.list,\n]', 4, `[\n  ...pack.list,\n  ${OFF},\n]`],
  ['defineConfig({}, pack.list)', 3, `defineConfig({}, pack.list, ${OFF})`],
  [
    'defineConfig([\n  { extends: [pack.list] },\n])',
    4,
    `defineConfig([\n  { extends: [pack.list] },\n  ${OFF},\n])`,
  ],
  [
    "defineConfig(\n  {\n    name: 'a',\n  },\n  pack.list,\n)",
    7,
    "defineConfig(\n  {\n    name: 'a',\n  },\n  pack.list,\n  {\n    rules: {\n      'no-var': 'off',\n    },\n  },\n)",
  ],
  ['pack.make({ a: 1 })', 3, `pack.make({ a: 1 }, ${OFF})`],
  ["[...pack.list, { rules: { 'no-var': 'warn' } }]", 3, `[...pack.list, ${OFF}]`],
])('export default %s', (code, line, edited) => {
  const cwd = projectOfEslint9({
    ...PACK,
    'eslint.config.mjs': `${HEAD}export default ${code};\n`,
  });
  const [origin] = JSON.parse(
    presetry(cwd, 'explain eslint no-var --file a.js --json').out,
  ).origins;
  expect(origin.usedAt).toMatchObject({ filepath: join(cwd, 'eslint.config.mjs'), line });
  expect(presetry(cwd, 'set eslint no-var off').err).toBe('');
  expect(readFileSync(join(cwd, 'eslint.config.mjs'), 'utf8')).toBe(
    `${HEAD}export default ${edited};\n`,
  );
});

test.each([
  // As antfu does, `make` has each entry ignore Markdown.
  ['no-var', 'make({})', `make({}, ${OFF})`],
  ['no-var', "make({ rules: { 'no-var': 'warn' } })", `make(${OFF})`],
  ['semi', 'make()', "[...make(), { rules: { semi: 'off' } }]"],
  // An empty entry ends up with `ignores` alone, which leaves Markdown out altogether.
  ['semi', 'make({})', "make({}, { rules: { semi: 'off' } })"],
])('set %s off in %s, whose entries ignore some files', (rule, code, edited) => {
  const head = "import make from 'pack';\nexport default ";
  const cwd = projectOfEslint9({
    'node_modules/pack/index.js': `module.exports = (...own) => [
      { files: ['**/*.md'], rules: { semi: 2 } },
      ...[{ rules: { 'no-var': 2 } }, ...own].map((it) => ({ ...it, ignores: ['**/*.md'] })),
    ];`,
    'eslint.config.mjs': head + code,
  });
  expect(presetry(cwd, `set eslint ${rule} off`).err).toBe('');
  expect(readFileSync(join(cwd, 'eslint.config.mjs'), 'utf8')).toBe(head + edited);
});

test('unset takes the key from each own entry for all files, and says what holds then', () => {
  const config = (rules) =>
    `${HEAD}export default [...pack.list, { rules: ${rules} }, { files: ['*.ts'], rules: { 'no-var': 1 } }];\n`;
  const cwd = projectOfEslint9({
    ...PACK,
    'eslint.config.mjs': config("{ 'no-var': 'off', semi: 2 }"),
  });
  expect(presetry(cwd, 'unset eslint no-var').out).toMatch(/^Removed.*\nIt is \["error"\], from/);
  expect(readFileSync(join(cwd, 'eslint.config.mjs'), 'utf8')).toBe(config('{ semi: 2 }'));
});

test.each([
  ['eslint', "module.exports = [{ ignores: ['dist'] }];", 'eslint.config.mjs:3:17'],
  ['tidy', "module.exports = { skip: ['dist'] };", '.tidyrc.yaml:1:11'],
])('a pattern of a package that leaves a file out leads back too: %s', (name, preset, usedAt) => {
  const cwd = projectOfEslint9({
    'node_modules/pack/index.js': preset,
    'eslint.config.mjs': `${HEAD}export default [...pack, { rules: {} }];\n`,
    'node_modules/tidy/package.json': { presetry: './options.js' },
    'node_modules/tidy/options.js': "module.exports = { name: 'tidy', ignore: { key: 'skip' } };",
    '.tidyrc.yaml': 'presets: [module:pack]',
  });
  expect(presetry(cwd, `print ${name} --file dist/a.js`).err.replaceAll('\\', '/')).toContain(
    `dist/a.js is ignored by "dist", at node_modules/pack/index.js:1, used at ${usedAt}.`,
  );
});

test('set puts the file back if ESLint refuses the result', () => {
  const text = `${HEAD}export default [...pack.list];\n`;
  const cwd = projectOfEslint9({ ...PACK, 'eslint.config.mjs': text });
  expect(presetry(cwd, 'set eslint no-consoel error').err).toContain('Nothing was written');
  expect(readFileSync(join(cwd, 'eslint.config.mjs'), 'utf8')).toBe(text);
});

test('an edited package gets no stale lines from the cache, and a function keeps its source', () => {
  const cwd = projectOfEslint9({
    ...PACK,
    'eslint.config.mjs': `${HEAD}export default [...pack.list, { settings: { source: String(() => ({ a: [1] })) } }];`,
  });
  const lineNow = () =>
    JSON.parse(presetry(cwd, 'explain eslint no-var --file a.js --json').out).origins[0].line;
  expect(lineNow()).toBe(1);
  write(cwd, { 'node_modules/pack/index.js': `\n\n${PACK['node_modules/pack/index.js']}` });
  expect(lineNow()).toBe(3);
  expect(presetry(cwd, 'print eslint settings.source --file a.js').out).toBe(
    '() => ({ a: [1] })\n',
  );
});
