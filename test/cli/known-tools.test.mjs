// What scripts and reviewers rely on when they run the command on a known tool.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EXAMPLES, presetry, project, projectOfEslint9 } from '../adapters.mjs';
import { folder, link, write } from '../setup.mjs';

const flat = (...entries) => ({
  'eslint.config.cjs': `module.exports = [\n${entries.join(',\n')}\n];`,
});

/** Saves the project, writes `files` over it, and compares. */
function diffAfter(cwd, tool, files) {
  const saved = join(folder({ 's.json': presetry(cwd, `print ${tool} --all`).out }), 's.json');
  write(cwd, files);
  const { status, out } = presetry(cwd, `diff ${tool} ${saved} --json`);
  const { changes, added, dropped } = JSON.parse(out);
  return { status, keys: changes.map(({ path }) => path.at(-1)), added, dropped };
}

const NOTHING = { status: 0, keys: [], added: [], dropped: [] };

describe('diff of a project', () => {
  const plugin = (version) => `{ plugins: { p: { meta: { name: 'p', version: '${version}' } } } }`;
  test.each([
    ['a changed rule', '{ rules: { semi: 1 } }', '{ rules: { semi: 2 } }', { keys: ['semi'] }],
    ['a file that is dropped', '{}', "{ ignores: ['a.js'] }", { dropped: ['a.js'] }],
    ['a file that is added', "{ ignores: ['a.js'] }", '{}', { added: ['a.js'] }],
    ['a rule that is off, and was not set', '{}', '{ rules: { semi: 0 } }'],
    ["a plugin's version", plugin('1.0.0'), plugin('2.0.0')],
    ['another spelling', "{ rules: { semi: 'error' } }", '{ rules: { semi: [2] } }'],
  ])('%s', (_, before, after, found) => {
    const cwd = projectOfEslint9({ 'a.js': '', ...flat(before) });
    expect(diffAfter(cwd, 'eslint', flat(after))).toEqual({
      ...NOTHING,
      ...(found && { status: 1, ...found }),
    });
  });

  test('what a changed option implies is a part of that change', () => {
    const config = (strict) => ({
      'tsconfig.json': { compilerOptions: { strict, lib: ['es5'], types: [] } },
    });
    expect(diffAfter(project({ 'a.ts': '', ...config(true) }), 'tsc', config(false)).keys).toEqual([
      'strict',
    ]);
  });

  test("a new version's defaults", () => {
    const typescript = (version, newLine) => ({
      'node_modules/typescript/package.json': { version },
      'node_modules/typescript/index.js': `const ts = require(${JSON.stringify(join(EXAMPLES, 'node_modules/typescript'))});
        ts.optionDeclarations.find(({ name }) => name === 'newLine').defaultValueDescription = '${newLine}';
        module.exports = ts;`,
    });
    const config = { 'tsconfig.json': { compilerOptions: { lib: ['es5'] } } };
    const cwd = folder({ 'a.ts': '', ...config, ...typescript('5.0.0', 'crlf') });
    expect(diffAfter(cwd, 'tsc', typescript('5.1.0', 'lf'))).toMatchObject({
      status: 1,
      keys: ['newLine'],
    });
  });
});

const hasGit = spawnSync('git', ['--version']).status === 0;

test.each([
  ...(hasGit ? [['git lists them', (cwd) => spawnSync('git', ['init', '-q'], { cwd })]] : []),
  ['git cannot be asked', (cwd) => write(cwd, { '.git/HEAD': '' })],
])("the project's files are those that .gitignore leaves, where %s", (_, makeRepository) => {
  const cwd = folder({
    '.xrc': 'a: 1',
    '.gitignore': 'made/\n*.log',
    'made/a': '',
    'b.log': '',
    'src/c': '',
    'node_modules/d': '',
  });
  makeRepository(cwd);
  const { configs } = JSON.parse(presetry(cwd, 'print x --all').out);
  expect(configs.flatMap(({ files }) => files)).toEqual(['.gitignore', '.xrc', 'src/c']);
});

test('explain names a comment that sets the rule or turns it off, unless ESLint heeds none', () => {
  const cwd = projectOfEslint9({
    'a.js': '/* eslint semi: 1 */\n// eslint-disable-next-line semi\n// eslint-disable-line curly',
    ...flat('{ rules: { semi: 2 } }'),
  });
  const notes = () => presetry(cwd, 'explain eslint semi --file a.js').err.match(/a\.js:\d+ \w+/g);
  expect(notes()).toEqual(['a.js:1 sets', 'a.js:2 turns']);
  write(cwd, flat('{ rules: { semi: 2 }, linterOptions: { noInlineConfig: true } }'));
  expect(notes()).toBe(null);
});

test('set keeps its edit where the config has another fault, and says that', () => {
  const cwd = project({ '.prettierrc': 'trailingComma: often\n', 'a.js': '' });
  const { status, err } = presetry(cwd, 'set prettier semi false');
  expect([status, readFileSync(join(cwd, '.prettierrc'), 'utf8')]).toEqual([
    0,
    'trailingComma: often\nsemi: false\n',
  ]);
  expect(err).toContain('still has an error');
});

test('a tool that only one package has installed is asked there, and not elsewhere', () => {
  const cwd = folder({
    '.prettierrc': { trailingComma: 'often' },
    'web/a.js': '',
    'web/node_modules/prettier': link(join(EXAMPLES, 'node_modules/prettier')),
  });
  expect(presetry(cwd, 'check prettier').status).toBe(1);
  rmSync(join(cwd, 'web/node_modules'), { recursive: true });
  expect(presetry(cwd, 'check prettier')).toMatchObject({
    status: 0,
    out: expect.stringContaining('was not asked'),
  });
});
