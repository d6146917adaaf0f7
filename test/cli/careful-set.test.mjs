// `set` and `unset` make the edit that a careful person would, or none.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  empty,
  entries,
  EXAMPLES,
  flat,
  presetry,
  project,
  projectOfEslint9,
} from '../adapters.mjs';
import { folder, isWindows, link, ROOT, write } from '../setup.mjs';

const read = (cwd, name) => readFileSync(join(cwd, name), 'utf8');
const start = (cwd, line) =>
  spawn(process.execPath, [join(ROOT, 'dist/cli.js'), ...line.split(' ')], { cwd });

describe('in a flat config', () => {
  const PACKAGES = {
    'node_modules/pack/index.js': 'exports.rules = { curly: 2 };',
    'node_modules/house/index.js': `const calm = { create: () => ({}) };
      const typed = { create: ({ languageOptions }) => ({ any: languageOptions.parserOptions.project.length && (() => {}) }) };
      exports.rules = { calm, tidy: calm, typed };`,
  };
  const PACK = "require('pack')";
  const SPEC = "{ files: ['spec/**'], rules: { curly: 0 } }";
  const house = (rules) =>
    `{ files: ['src/**'], plugins: { house: require('house') }, rules: { ${rules} } }`;
  const typed = (more = '') =>
    `{ files: ['src/**'], languageOptions: { parserOptions: { project: 'a' } }${more} }`;
  const HOUSE = "{ plugins: { house: require('house') } }";

  test.each([
    [
      'set quotes warn',
      ["{ rules: { quotes: ['error', 'sin' + 'gle'] } }"],
      ["{ rules: { quotes: ['warn', 'sin' + 'gle'] } }"],
    ],
    [
      'set curly 1',
      ['{ rules: { curly: 2 } }', SPEC],
      ['{ rules: { curly: 1 } }', SPEC],
      'For spec/** it is still 0',
    ],
    ['set curly 1', [PACK, SPEC], [PACK, '{ rules: { curly: 1 } }', SPEC], 'eslint.config.cjs:4'],
    ['set curly 1 --file spec/a.js', [PACK, SPEC], [PACK, SPEC.replace('0', '1')]],
    [
      'set curly 1',
      ["{ files: ['**/*.js'], rules: { curly: 2 } }"],
      ["{ files: ['**/*.js'], rules: { curly: 1 } }"],
    ],
    ['set house/tidy 1', [house("'house/calm': 2")], [house("'house/calm': 2, 'house/tidy': 1")]],
    ['set house/typed 1', [HOUSE, typed()], [HOUSE, typed(", rules: { 'house/typed': 1 }")]],
    ['set semi 0 --for spec/**', [PACK, SPEC], [PACK, SPEC.replace('0', '0, semi: 0')]],
    ['set curly 0 --for spec/**', [PACK], [PACK, SPEC]],
    [
      'unset curly --file spec/a.js',
      ['{ rules: { curly: 2 } }', SPEC],
      ['{ rules: { curly: 2 } }'],
    ],
    ['unset curly --for spec/**', [PACK, SPEC], [PACK]],
    [
      'unset curly',
      [PACK, '{ rules: { curly: 1 } }', SPEC],
      [PACK, SPEC],
      'For spec/** it is still 0',
    ],
    [
      'unset semi --file a.ts',
      [PACK, "{ files: ['*.ts'], rules: { semi: 2 } }"],
      [PACK, "{ files: ['*.ts'] }"],
    ],
  ])('%s in %j', (line, before, after, words = '') => {
    const cwd = projectOfEslint9({
      ...PACKAGES,
      ...empty('src/a.js', 'spec/a.js', 'b.js'),
      ...flat(...before),
    });
    const { status, err } = presetry(cwd, line.replace(' ', ' eslint '));
    expect([status, err]).toEqual([0, expect.stringContaining(words)]);
    expect(read(cwd, 'eslint.config.cjs')).toBe(entries(...after));
  });

  test('a rule stays out of the files of another language', () => {
    const prose =
      "{ files: ['*.txt'], plugins: { p: { languages: { plain: { validateLanguageOptions() {}, parse: () => ({ ok: false, errors: [] }) } } } }, language: 'p/plain' }";
    const cwd = projectOfEslint9({ 'a.js': '', ...flat(prose) });
    expect(presetry(cwd, 'set eslint semi 1').status).toBe(0);
    expect(read(cwd, 'eslint.config.cjs')).toBe(
      entries(prose, "{ ignores: ['*.txt'], rules: { semi: 1 } }"),
    );
  });

  test('a rule of a language’s plugin goes to the files of that language', () => {
    const plugin =
      '{ plugins: { p: { rules: { r: { create: () => ({}) } }, languages: { plain: { validateLanguageOptions() {}, parse: () => ({ ok: false, errors: [] }) } } } } }';
    const prose = (more = '') => `{ files: ['*.txt'], language: 'p/plain'${more} }`;
    const cwd = projectOfEslint9({ ...empty('a.js', 'a.txt'), ...flat(plugin, prose()) });
    expect(presetry(cwd, 'set eslint p/r 1').status).toBe(0);
    expect(read(cwd, 'eslint.config.cjs')).toBe(entries(plugin, prose(", rules: { 'p/r': 1 }")));
  });
});

describe('in data', () => {
  const NAMES = {
    eslint: '.eslintrc.json',
    prettier: '.prettierrc.json',
    commitlint: '.commitlintrc.json',
    tsc: 'app/tsconfig.json',
    x: '.xrc.json',
  };
  const FILES = {
    ...empty('a.js', 'a.mjs', 'app/a.ts'),
    'house.cjs': 'exports.rules = { curly: 2 };',
    'base.json': { compilerOptions: { lib: ['es5'], types: [], paths: { old: ['./old.ts'] } } },
    'team.json': {
      rules: { 'header-max-length': [2, 'always', 50] },
      db: { host: 'a', token: 'hunter2' },
      pool: { min: 1 },
    },
    'o.cjs':
      "module.exports = { sections: true, sensitive: ['db.token'], processor: 'replace', required: ['port'] };",
  };
  const section = (options) => ({ overrides: [{ files: '*.ts', options }] });
  const X = { presets: ['./team.json'], port: 1 };
  const run = (line, before) => {
    const [command, tool, ...rest] = line.split(' ');
    const cwd = project({ ...FILES, [NAMES[tool]]: before });
    const more = { x: ['--options', 'o.cjs'], tsc: ['--file', 'app/a.ts'] }[tool] ?? [];
    const done = presetry(cwd, [command, tool, ...rest, ...more].join(' '));
    return { ...done, after: JSON.parse(read(cwd, NAMES[tool])) };
  };

  test.each([
    [
      'set eslint quotes warn',
      { root: true, rules: { quotes: [2, 'single'] } },
      { root: true, rules: { quotes: ['warn', 'single'] } },
    ],
    [
      'set eslint curly off --file a.mjs',
      { root: true, overrides: [{ files: '*.mjs', extends: './house.cjs' }] },
      {
        root: true,
        overrides: [{ files: '*.mjs', extends: './house.cjs', rules: { curly: 'off' } }],
      },
    ],
    ['unset eslint semi', { root: true, rules: { semi: 2 } }, { root: true }],
    ['unset eslint env.node', { root: true, env: { node: true } }, { root: true, env: {} }],
    [
      'set commitlint header-max-length 1',
      { extends: ['./team.json'] },
      { extends: ['./team.json'], rules: { 'header-max-length': [1, 'always', 50] } },
    ],
    ['set prettier overrides.0.semi false', section({}), section({ semi: false })],
    ['set prettier semi false --for *.ts', {}, section({ semi: false })],
    [
      'unset prettier semi --file app/a.ts',
      { semi: true, ...section({ semi: false }) },
      { semi: true },
    ],
    [
      'set tsc paths.fresh ["./a.ts"]',
      { extends: '../base.json' },
      {
        extends: '../base.json',
        compilerOptions: { paths: { fresh: ['./a.ts'], old: ['../old.ts'] } },
      },
    ],
    [
      'set tsc noEmit true',
      { extends: '../base.json', compilerOptions: {}, noEmit: false },
      { extends: '../base.json', compilerOptions: { noEmit: true }, noEmit: false },
    ],
    ['set x pool.max 9', X, { ...X, pool: { max: '9', min: 1 } }],
    ['set x port 2 --for *.js', X, { ...X, overrides: [{ files: '*.js', port: 2 }] }],
  ])('%s', (line, before, after) => {
    expect(run(line, before)).toEqual(expect.objectContaining({ status: 0, after }));
  });

  test.each([
    ['set x db.host b', X, 'inherited secret'],
    ['unset x port', X, 'port: is required'],
    [
      'set tsc composite true',
      { extends: '../base.json', compilerOptions: { declaration: false, types: ['absent'] } },
      'TS6304',
    ],
    ['set tsc strict true --for src', { extends: '../base.json' }, 'tsc has none'],
  ])('%s is refused', (line, before, words) => {
    const { status, err, after } = run(line, before);
    expect([status > 0, err, after]).toEqual([true, expect.stringContaining(words), before]);
  });

  test('a bad value is refused though another config is broken', () => {
    const cwd = project({
      ...empty('a.js', 'old/a.js'),
      '.prettierrc': '{}',
      'old/.prettierrc': 'trailingComma: often',
    });
    expect(
      ['often', 'none'].map((it) => presetry(cwd, `set prettier trailingComma ${it}`).status),
    ).toEqual([1, 0]);
  });
});

test('--config is from the working folder, also where a package has its own tool', () => {
  const cwd = folder({
    'web/node_modules/typescript': link(join(EXAMPLES, 'node_modules/typescript')),
    'web/tsconfig.app.json': { compilerOptions: { strict: true } },
    ...empty('web/a.ts'),
  });
  expect(presetry(cwd, 'set tsc strict false --config web/tsconfig.app.json').status).toBe(0);
  expect(JSON.parse(read(cwd, 'web/tsconfig.app.json')).compilerOptions.strict).toBe(false);
});

describe('--dry-run', () => {
  const TEXT = `${[...'abcdefghijkl'].map((it) => `${it}: 1`).join('\n')}\nrules:\n  semi: 2`;

  test.skipIf(isWindows).each([
    ['set x f 2', TEXT],
    ['set x z 2', TEXT.replaceAll('\n', '\r\n')],
    ['unset x rules.semi', TEXT],
    ['set x a 1', undefined],
  ])('git makes of the diff of %s what the command writes', (line, text) => {
    const name = text ? '.xrc.yaml' : '.xrc.json';
    const [tried, real] = [1, 2].map(() => folder(text ? { [name]: text } : {}));
    const { status, out } = presetry(tried, `${line} --dry-run`);
    expect([status, text ? read(tried, name) : readdirSync(tried)]).toEqual([0, text ?? []]);
    expect(spawnSync('git', ['apply'], { cwd: tried, input: out }).status).toBe(0);
    presetry(real, line);
    expect(read(tried, name)).toBe(read(real, name));
  });

  test('it has the exit code of the real edit, and shows no secret', () => {
    const cwd = folder({
      '.xrc': 'token: hunter2\nport: 1',
      'o.cjs': "module.exports = { sensitive: ['token'], defaults: { port: 0 } };",
    });
    const run = (line) => presetry(cwd, `set x ${line} --dry-run --options o.cjs`);
    expect(run('port many').status).toBe(1);
    expect(run('port 2').out + run('token hunter3').out).toMatch(
      /^(?![^]*hunter)[^]*\+port: 2[^]*\+token: \[masked\]/,
    );
  });
});

describe('beside other writers', () => {
  test('several commands at once lose no key', async () => {
    const cwd = folder({ '.xrc.json': '{}' });
    const keys = [...'abcdefgh'];
    const ends = await Promise.all(keys.map((key) => once(start(cwd, `set x ${key} 1`), 'close')));
    expect(ends.map(([code]) => code)).toEqual(keys.map(() => 0));
    expect([Object.keys(JSON.parse(read(cwd, '.xrc.json'))).sort(), readdirSync(cwd)]).toEqual([
      keys,
      ['.xrc.json'],
    ]);
  });

  /** In the process that asks about the draft, the config waits until the test lets it go on. */
  const WAITING = {
    'eslint.config.cjs': `require('wait');\n${entries('{ rules: { semi: 2 } }')}`,
    'node_modules/wait/index.js': `const fs = require('fs');
      if (process.argv[1].endsWith('worker.js')) {
        fs.writeFileSync(__dirname + '/asked', '');
        for (let n = 0; n < 200 && !fs.existsSync(__dirname + '/go'); n++)
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      }`,
  };
  async function whileAsked(step) {
    const cwd = projectOfEslint9(WAITING);
    const command = start(cwd, 'set eslint semi 1');
    const closed = once(command, 'close');
    await vi.waitUntil(() => existsSync(join(cwd, 'node_modules/wait/asked')), 40_000);
    step(cwd, command);
    write(cwd, { 'node_modules/wait/go': '' });
    await closed;
    return cwd;
  }

  test('what is saved while the tool is asked stays, and the edit is made again', async () => {
    const saved = `// Saved.\n${WAITING['eslint.config.cjs']}`;
    const cwd = await whileAsked((at) => write(at, { 'eslint.config.cjs': saved }));
    expect(read(cwd, 'eslint.config.cjs')).toBe(saved.replace('semi: 2', 'semi: 1'));
  });

  test('a signal leaves the old file, and nothing else', async () => {
    const cwd = await whileAsked((_, command) => command.kill('SIGINT'));
    expect([read(cwd, 'eslint.config.cjs'), readdirSync(cwd)]).toEqual([
      WAITING['eslint.config.cjs'],
      ['eslint.config.cjs', 'node_modules'],
    ]);
  });

  test('what a dead process left does not block the next, and is cleared', () => {
    const { pid } = spawnSync(process.execPath, ['-e', '']);
    const cwd = folder({
      '.xrc': 'a: 1',
      '..xrc.presetry-lock': `${hostname()} ${pid}`,
      '..xrc.0123456789.tmp': 'a:',
    });
    // By its age, the lock would hold for an hour.
    const later = new Date(Date.now() + 3_600_000);
    utimesSync(join(cwd, '..xrc.presetry-lock'), later, later);
    expect([presetry(cwd, 'set x a 2').status, readdirSync(cwd)]).toEqual([0, ['.xrc']]);
  });
});
