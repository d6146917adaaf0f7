// What scripts and reviewers rely on when they run the command on a known tool.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { EXAMPLES, flat, presetry, project, projectOfEslint9, savedThen } from '../adapters.mjs';
import { folder, link, ROOT, write } from '../setup.mjs';

/** Saves the project, writes `files` over it, and compares. */
function diffAfter(cwd, tool, files) {
  const { status, out } = savedThen(cwd, tool, files)(' --json');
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

describe('the new process that asks about a draft', () => {
  const RULES = '[{ rules: { semi: 2 } }]';
  test.each([
    [
      'CommonJS that prints',
      'eslint.config.cjs',
      `process.stdout.write('{'); module.exports = ${RULES};`,
    ],
    ['an ES module', 'eslint.config.mjs', `export default ${RULES};`],
    [
      'code that talks to its parent',
      'eslint.config.cjs',
      `process.send?.({}); module.exports = ${RULES};`,
    ],
  ])('gives the tool the draft of %s', (_, name, text) => {
    const cwd = projectOfEslint9({ [name]: text });
    expect(presetry(cwd, 'set eslint semii warn').status).toBe(1);
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
  });

  test.each([
    ['prettier', 'trailingComma', 'often', 'none'],
    ['stylelint', 'color-hex-length', 'tall', 'long'],
    ['eslint', 'semi', 'loud', 'warn'],
    ['tsc', 'target', 'es2099', 'es5'],
    ['babel', 'comments', '3', 'false'],
  ])('gives %s the draft of a file that is not there yet', (tool, key, bad, good) => {
    const cwd = project({ 'a.ts': '', 'a.css': '' });
    expect(presetry(cwd, `set ${tool} ${key} ${bad}`).status).toBe(1);
    expect(readdirSync(cwd)).toEqual(['a.css', 'a.ts', 'node_modules']);
    expect(presetry(cwd, `set ${tool} ${key} ${good}`)).toMatchObject({ status: 0, err: '' });
  });

  test('ends when the command is killed', async () => {
    const cwd = projectOfEslint9({
      'eslint.config.cjs': `module.exports = process.argv[1].endsWith('cli.js') ? [{ rules: { semi: 2 } }] : new Promise(() => {
          require('fs').writeFileSync('pid', String(process.pid));
          setInterval(() => {}, 1000);
        });`,
    });
    const command = spawn(
      process.execPath,
      [join(ROOT, 'dist/cli.js'), 'set', 'eslint', 'semi', '1'],
      { cwd },
    );
    const pid = await vi.waitUntil(
      () => existsSync(join(cwd, 'pid')) && Number(readFileSync(join(cwd, 'pid'))),
      40_000,
    );
    command.kill('SIGKILL');
    // A process that has ended stays listed until its new parent has noticed.
    const isRunning = () => {
      try {
        return (
          process.kill(pid, 0) &&
          (process.platform !== 'linux' || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8')))
        );
      } catch {
        return false;
      }
    };
    await expect.poll(isRunning, { timeout: 10_000 }).toBe(false);
  });
});
