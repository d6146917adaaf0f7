// The command shows and destroys nothing of the user's, and does not end in silence.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { presetry, project, projectOfEslint9 } from '../adapters.mjs';
import { folder, isWindows, ROOT, write } from '../setup.mjs';

const read = (cwd, name) => readFileSync(join(cwd, name), 'utf8');

describe('inspect --out', () => {
  test.each([
    ['base.json', '{ "a": 1 }', 1],
    ['notes', 'Remember this.', 1],
    ['old.html', 'anything', 0],
    ['page', '<!DOCTYPE html>', 0],
    ['empty', '', 0],
  ])('over %s', (name, text, status) => {
    const cwd = folder({ '.xrc': 'a: 1', [name]: text });
    expect(presetry(cwd, `inspect x --out ${name}`).status).toBe(status);
    expect(read(cwd, name)).toEqual(status ? text : expect.stringContaining('id="report"'));
    expect(readdirSync(cwd).sort()).toEqual(['.xrc', name]);
  });
});

describe('a declared secret stays off the page, and out of the saved project', () => {
  const SECRET = 'plum-and-pear';
  test.each([
    [
      'after a RegExp with a quote',
      'x.config.cjs',
      `const a = /[';]/, b = '${SECRET}', c = /'/;\nmodule.exports = { db: { password: b } };`,
    ],
    [
      'after a nested template',
      'x.config.cjs',
      "const a = `${`'`}`, b = '" + SECRET + "';\nmodule.exports = { db: { password: b } };",
    ],
    [
      'in a RegExp',
      'x.config.cjs',
      `const b = /${SECRET}/.source;\nmodule.exports = { db: { password: b } };`,
    ],
    [
      'far into a long line',
      'x.config.cjs',
      `${' '.repeat(90)}module.exports = { a: /'/, b: ['${SECRET}'].length, db: { password: '${SECRET}' } };`,
    ],
    ['in a list in place of its parent', '.xrc.yaml', `db:\n  - ${SECRET}`],
    [
      'inside a key',
      '.xrc.yaml',
      `db: { password: ${SECRET} }\nmirrors:\n  "https://me:${SECRET}@host": 1`,
    ],
  ])('%s', (_, name, text) => {
    const cwd = folder({ 'o.cjs': "exports.sensitive = ['db.password'];", [name]: text });
    const [page, saved] = ['inspect x --out p.html', 'print x --all'].map((line) =>
      presetry(cwd, `${line} --options o.cjs`),
    );
    expect([page.status, saved.status]).toEqual([0, 0]);
    expect(read(cwd, 'p.html') + saved.out).not.toContain(SECRET);
  });

  test('keys that hold one keep their values apart, and can be asked for as they are shown', () => {
    const config = (second) => ({
      '.xrc.json': { tokens: ['one-1', 'two-2'], by: { 'a:one-1': 1, 'a:two-2': second }, one: 3 },
    });
    const cwd = folder({ 'o.cjs': "exports.sensitive = ['tokens'];", ...config(2) });
    const run = (line) => presetry(cwd, `${line} --json --options o.cjs`).out;
    expect(JSON.parse(run('list x by'))).toMatchObject([
      { path: ['by', 'a:[masked]'], value: 1 },
      { path: ['by', 'a:[masked] (2)'], value: 2 },
    ]);
    write(cwd, { 'before.json': run('print x'), ...config(5) });
    expect(JSON.parse(run('diff x before.json'))).toMatchObject([
      { path: ['by', 'a:[masked] (2)'], before: 2, after: 5 },
    ]);
  });
});

test('the value of a variable with the name of a secret is neither saved nor on the page', () => {
  const env = {
    API_TOKEN: 'plum-and-pear',
    npm_config__authToken: 'fig-and-lime',
    DB_PASS: 'kiwi',
    GIT_AUTHOR_NAME: 'Someone',
  };
  const values = Object.keys(env).map((name) => `\`${'x'.repeat(190)} \${process.env.${name}}\``);
  const cwd = projectOfEslint9({
    'eslint.config.cjs': `module.exports = [{ settings: { all: [${values}], cut: ${values[0]}, [process.env.API_TOKEN]: 1 } }];`,
  });
  const { out } = presetry(cwd, 'print eslint --all --json', env);
  presetry(cwd, 'inspect eslint --file a.js --out p.html', env);
  for (const text of [out, read(cwd, 'p.html')]) {
    expect(text).not.toMatch(/plum|fig-and|kiwi/);
    expect(text).toContain('Someone');
  }
  write(cwd, { 'node_modules/before.json': out });
  const other = { ...env, API_TOKEN: 'another-one' };
  expect(presetry(cwd, 'diff eslint node_modules/before.json', other).status).toBe(0);
});

test('a saved project has no absolute path in a RegExp, a URL or a pattern', () => {
  const files = {
    'sub/x.config.cjs': `const { pathToFileURL } = require('node:url');
      const above = require('node:path').dirname(__dirname);
      const escaped = __dirname.replace(/[.\\\\]/g, '\\\\$&');
      module.exports = {
        patterns: [new RegExp('^' + escaped + '/src'), new RegExp(escaped), '!' + __dirname, '!' + above],
        urls: [pathToFileURL(__filename), pathToFileURL(above).href],
      };`,
  };
  const [one, other] = [folder(files), folder(files)].map((it) => join(it, 'sub'));
  const { out } = presetry(one, 'print x --all');
  expect(out).not.toContain(basename(dirname(one)));
  expect(presetry(other, 'print x --all').out).toBe(out);
});

describe('a tool that we do not know', () => {
  const SPELLING = { 'node_modules/spelling/package.json': { name: 'spelling' } };

  test.each([
    ['spelling', { ...SPELLING, 'spelling.json': {} }],
    ['spelling', { ...SPELLING, '.spellingrc': { preset: ['a'] } }],
    ['spelling', { 'node_modules/.bin/spelling': '', 'package.json': { speling: {} } }],
    ['biome', { 'biome.json': {} }],
  ])('%s is not called valid, and gets no advice: %j', (name, files) => {
    const { status, out, err } = presetry(folder(files), `check ${name}`);
    expect([status, out + err]).toEqual([
      0,
      expect.not.stringMatching(/valid|rename|mean|misspelt/),
    ]);
    expect(err).toContain(name === 'biome' ? 'biome inspect config' : 'does not know spelling');
  });

  test('set creates no file, but edits one that is there', () => {
    const cwd = folder(SPELLING);
    expect(presetry(cwd, 'set spelling a 1').status).toBe(1);
    expect(readdirSync(cwd)).toEqual(['node_modules']);
    write(cwd, { 'spelling.json': '{ "a": 0 }' });
    presetry(cwd, 'set spelling a 1 --config spelling.json');
    expect(read(cwd, 'spelling.json')).toBe('{ "a": 1 }');
  });

  test('one that depends on presetry is known well enough', () => {
    const manifest = { 'node_modules/spelling/package.json': { dependencies: { presetry: '*' } } };
    const cwd = folder({ ...manifest, '.spellingrc': { a: 1 } });
    expect(presetry(cwd, 'check spelling').out).toContain('is valid');
  });
});

test('a Babel config above the working folder is not to be renamed', () => {
  const cwd = project({ 'babel.config.json': {}, 'server/package.json': {}, 'shared/a.js': '' });
  const { err } = presetry(join(cwd, 'server'), 'explain babel comments --file ../shared/a.js');
  expect(err).toContain('babel does not look in that folder');
});

test('an eslintrc whose `files` is the name of a folder is valid', () => {
  const overrides = [{ files: ['scripts'], rules: { semi: 2 } }];
  const cwd = project({ 'scripts/a.js': '', '.eslintrc.json': { root: true, overrides } });
  expect(presetry(cwd, 'check eslint').status).toBe(0);
});

describe('a config that misbehaves', () => {
  test('what it prints goes to stderr, and its timer does not keep the command running', () => {
    const cwd = folder({
      'x.config.cjs': `console.log('Hello'); process.stdout.write('...');
        setInterval(() => console.log('Tick'), 1); exports.a = 1;`,
    });
    const { status, out, err } = presetry(cwd, 'print x --json');
    expect([status, JSON.parse(out)]).toEqual([0, { a: 1 }]);
    expect(err).toContain('Hello\n...');
  });

  test.each([
    ['x', 'x.config.cjs', 'module.exports = () => new Promise(() => {});'],
    ['x', 'x.config.mjs', 'await new Promise(() => {}); export default {};'],
    ['eslint', 'eslint.config.cjs', 'module.exports = new Promise(() => {});'],
  ])('a promise that never settles is an error: %s, %s', (tool, name, text) => {
    const make = tool === 'x' ? folder : projectOfEslint9;
    const { status, err } = presetry(make({ [name]: text }), `check ${tool} --strict`);
    expect([status, err]).toEqual([1, expect.stringMatching(`${name}[^]*never settles`)]);
  });
});

test.skipIf(isWindows)('diff waits for a slow standard input', async () => {
  const args = [join(ROOT, 'dist/cli.js'), 'diff', 'x', '-'];
  // A config that looks at its input makes that one which does not block.
  const cwd = folder({ '.xrc': 'a: 1', 'o.cjs': 'process.stdin.isTTY; exports.defaults = {};' });
  const child = spawn(process.execPath, [...args, '--options', 'o.cjs'], { cwd });
  const closed = once(child, 'close');
  child.stdin.on('error', () => {}).write('{ "a":');
  await Promise.race([closed, sleep(1000)]);
  child.stdin.end(' 1 }');
  expect((await closed)[0]).toBe(0);
});

test.each([
  ['print x --out a.html', '"print" has no use for --out'],
  ['tree x --strict', '"tree" has no use for --strict'],
  ['keys x --file a.js', '"keys" has no use for --file'],
  ['print prettier --env test', 'prettier has no environments'],
])('%s gets a note, and its usual exit code', (line, words) => {
  const { status, err } = presetry(folder({ '.xrc': 'a: 1', '.prettierrc': 'semi: true' }), line);
  expect([status, err]).toEqual([0, expect.stringContaining(words)]);
});
