import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, isWindows, LIBRARY, node, ROOT, write } from '../setup.mjs';
import { inTerminal } from '../terminal.mjs';

const COMMAND = join(ROOT, 'dist/cli.js');

function presetry(cwd, line) {
  const { status, stdout, stderr } = node([COMMAND, ...line.split(' ').filter(Boolean)], { cwd });
  return { status, stdout, stderr };
}

const project = (files) =>
  folder({
    '.examplerc.yaml':
      'presets: [./a, ./b]\nport: 2\nlist: { $remove: [x] }\nplugins: [[./plugin, false]]\n$env:\n  prod: { port: 3 }',
    'a.json': { presets: ['./base'], plugins: ['./plugin'] },
    'b.toml': 'presets = ["./base"]',
    'base.yaml': 'port: 1\nlist: [x, y]\ntoken: hunter2',
    'plugin.json': {},
    'tool.cjs': `const { from } = require(${JSON.stringify(LIBRARY)});
      module.exports = { dedupe: true, sensitive: ['token'], sources: [from.search(), from.argv()] };`,
    ...files,
  });

test('--file, with the section in explain and in the tree', () => {
  const cwd = folder({
    '.examplerc':
      'presets: [./p]\noverrides:\n  - files: ["*.ts", "*.tsx"]\n    presets: [[./p, false]]\n    a: 2',
    'p.json': { a: 1 },
    'o.cjs': 'module.exports = { sections: true, dedupe: true }',
  });
  const run = (...args) =>
    node([join(ROOT, 'dist/cli.js'), ...args, '--options', 'o.cjs', '--file', 'x/a.ts'], { cwd })
      .stdout;
  expect(run('explain', 'example', 'a')).toContain('✔ 2  .examplerc:5:5  for *.ts\n');
  expect(run('tree', 'example')).toMatch(
    /preset .\/p +p.json \(turned off\)\n└─ section \*.ts +.examplerc:3\n/,
  );
});

test('print', () => {
  const cwd = project({ 'other.ini': 'name = x' });
  const print = (line) => presetry(cwd, `print example ${line} --options tool.cjs`).stdout;
  expect(JSON.parse(print(''))).toEqual({ port: 2, list: ['y'], token: '[masked]', plugins: [] });
  expect([
    print('port --env prod'),
    print('list.0'),
    print('list.0 --json'),
    print('token'),
  ]).toEqual(['3\n', 'y\n', '"y"\n', '[masked]\n']);
  expect(JSON.parse(print('--config other.ini'))).toEqual({ name: 'x' });
  expect(presetry(cwd, 'print example nothing')).toEqual({
    status: 1,
    stdout: '',
    stderr: 'error "nothing" is not set.\n',
  });
});

test('explain', () => {
  const explain = (line) =>
    presetry(project(), `explain example --options tool.cjs ${line}`).stdout;
  expect(explain('port --env prod -- --port 4')).toBe(`port = 4

    1  base.yaml:1:1         via ./a → ./base
    2  .examplerc.yaml:2:1
    3  .examplerc.yaml:6:11  $env.prod
  ✔ 4  argv --port
`);
  expect(explain('list')).toBe(`list = ["y"]

  ✔ ["x", "y"]     base.yaml:2:1        via ./a → ./base
  ✔ $remove ["x"]  .examplerc.yaml:3:1
`);
  expect(JSON.parse(explain('token --json'))).toMatchObject({
    value: '[masked]',
    origins: [{ line: 3, value: '[masked]' }],
  });
});

test('explain shows which of airbnb’s files set a rule', () => {
  const { stdout } = presetry(
    join(ROOT, 'examples'),
    'explain eslint rules.import/no-cycle --cwd project --config .eslintrc.yaml',
  );
  expect(stdout).toMatch(
    /✔ .* node_modules.eslint-config-airbnb-base.rules.imports\.js:\d+:5\s+via airbnb-base, used at project.\.eslintrc\.yaml:2:1/,
  );
});

test('tree', () => {
  expect(presetry(project(), 'tree example --options tool.cjs --env prod').stdout)
    .toBe(`.examplerc.yaml
├─ preset ./a          a.json
│  ├─ preset ./base    base.yaml
│  └─ plugin ./plugin  plugin.json
├─ preset ./b          b.toml
│  └─ preset ./base    base.yaml (skipped: already applied)
├─ $remove list
├─ plugin ./plugin     plugin.json (removed)
└─ $env prod
`);
});

test('check', () => {
  expect(presetry(project(), 'check example --options tool.cjs')).toEqual({
    status: 0,
    stdout: '✔ .examplerc.yaml is valid.\nCovered 1 config and 6 files, in development and prod.\n',
    stderr: '',
  });
  const cwd = project({
    'b.toml': 'a = ',
    'lenient.mjs': 'export default () => ({ lenient: true })',
  });
  const { status, stdout, stderr } = presetry(cwd, 'check example');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(
    /^error b\.toml:1:5: Invalid TOML[^]*> 1 \| a =[^]*→ \.\/b \(b\.toml\)\n$/,
  );
  expect(JSON.parse(presetry(cwd, 'check example --json').stderr)).toMatchObject({
    code: 'SYNTAX_ERROR',
    line: 1,
  });
  expect(presetry(cwd, 'check example --options lenient.mjs').status).toBe(1);
});

test('--data-only, and values that JSON cannot hold', () => {
  const cwd = folder({
    '.examplerc.js': 'const a = { f() {}, r: /x/, n: 1n }; a.self = a; module.exports = { a }',
  });
  expect(JSON.parse(presetry(cwd, 'print example a').stdout)).toEqual({
    f: '[Function f]',
    r: '/x/',
    n: '1',
    self: '[Circular]',
  });
  expect(presetry(cwd, 'print example --data-only')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\.examplerc\.js: This file is code/),
  });
});

test.each([
  '',
  'run example',
  'print',
  'explain example',
  'tree example extra',
  'check example --nope',
  'print example --cwd',
  'print example --cwd gone',
  'diff example',
  'inspect example',
  'diff example before.json --env a --env b',
])('"%s" is a usage error', (line) => {
  expect(presetry(folder(), line)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error .*\nRun "presetry --help"/),
  });
});

test('--help and --version', () => {
  expect(presetry(ROOT, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('presetry explain <name> <key>'),
  });
  expect(presetry(ROOT, '--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('control characters from a config are escaped', () => {
  const evil = '\x1b[2J\x9b\u202e';
  const cwd = folder({
    '.examplerc': { a: evil, [evil]: { $replace: 1 } },
    'bad.json': { presets: [evil] },
  });
  const lines = [
    'print example',
    'print example a',
    'explain example a',
    'tree example',
    'check example --config bad.json',
  ];
  for (const { stdout, stderr } of lines.map((line) => presetry(cwd, line))) {
    expect(stdout + stderr).toContain('\\u001b');
    expect([...(stdout + stderr)].filter((char) => '\x1b\x9b\u202e'.includes(char))).toEqual([]);
  }
});

test('on a terminal the overridden are dimmed, unless NO_COLOR is set', () => {
  const run = (NO_COLOR) =>
    inTerminal([COMMAND, 'explain', 'example', 'port'], { cwd: project(), env: { NO_COLOR } })
      .output;
  expect(run('')).toContain('\x1b[2m    1  base.yaml');
  expect(run('1')).not.toContain('\x1b');
});

describe('diff', () => {
  const OPTIONS = '--options tool.cjs';
  const upgraded = (preset) => {
    const cwd = project({
      '.examplerc.yaml': 'presets: [./base]\nmine: 1',
      'base.yaml': 'port: 1\nold: true\nmine: 0\nlist: [x]\ntoken: hunter2',
    });
    const before = presetry(cwd, `print example --json ${OPTIONS}`).stdout;
    return write(cwd, { 'before.json': before, ...(preset && { 'base.yaml': preset }) });
  };

  test('shows each value that a preset’s upgrade changed, and the line that did', () => {
    const cwd = upgraded('mine: 5\nport: 2\nlist: [x, y]\ntoken: other\nfresh: { a: 1 }');
    expect(presetry(cwd, `diff example before.json ${OPTIONS}`)).toEqual({
      status: 1,
      stderr: '',
      stdout: `port  base.yaml:2:1  via ./base
- 1
+ 2

list  base.yaml:3:1  via ./base
- ["x"]
+ ["x", "y"]

fresh.a  base.yaml:5:10  via ./base
- (not set)
+ 1

old
- true
+ (not set)

4 values differ.
`,
    });
    const [first] = JSON.parse(presetry(cwd, `diff example before.json --json ${OPTIONS}`).stdout);
    expect(first).toMatchObject({ path: ['port'], before: 1, after: 2, origin: { line: 2 } });
  });

  test('finds nothing after print: not for secrets, functions, dates, or a file in UTF-16', () => {
    const cwd = project({
      '.examplerc.yaml': 'presets: [./code.js]',
      'code.js': `module.exports = { token: 'hunter2', f() {}, r: /x/, d: new Date(0), n: [NaN, undefined],
        i: new (class { a = 1 })(), plugins: ['./plugin'] }`,
    });
    const before = presetry(cwd, `print example --json ${OPTIONS}`).stdout;
    write(cwd, { 'before.json': Buffer.from(`\ufeff${before}`, 'utf16le') });
    expect(presetry(cwd, `diff example before.json ${OPTIONS}`)).toEqual({
      status: 0,
      stdout: 'Nothing differs.\n',
      stderr: expect.stringContaining('and not their options, so those are not compared'),
    });
    const args = [COMMAND, 'diff', 'example', '-', '--options', 'tool.cjs'];
    if (!isWindows) expect(node(args, { cwd, input: before }).status).toBe(0);
  });

  test('of a long list, it shows the part that changed', () => {
    const list = Array.from({ length: 30 }, (_, n) => `item ${n}`);
    const cwd = folder({ 'before.json': { list }, '.examplerc': { list: list.with(9, 'new') } });
    expect(presetry(cwd, 'diff example before.json').stdout).toBe(`list  .examplerc:2:3
    "item 7",
    "item 8",
-   "item 9",
+   "new",
    "item 10",
    "item 11",

1 value differs.
`);
  });

  test('names the layer, and not the processor that merged it', () => {
    const cwd = folder({
      'before.json': { a: ['off'] },
      '.examplerc': 'a: warn',
      'tool.cjs': 'exports.processor = ({ value }) => [value]',
    });
    expect(presetry(cwd, `diff example before.json ${OPTIONS}`).stdout).toMatch(
      /^a {2}\.examplerc:1:1\n/,
    );
  });

  test('compares two environments, or two files', () => {
    expect(presetry(project(), 'diff example --env test --env prod').stdout).toContain(
      'port  .examplerc.yaml:6:11  $env.prod\n- 2\n+ 3\n',
    );
    const cwd = folder({
      '.examplerc': 'overrides:\n  - files: "*.js"\n    a: 1',
      'tool.cjs': 'exports.sections = true',
    });
    expect(presetry(cwd, `diff example --file a.js --file a.ts ${OPTIONS}`).stdout).toContain(
      'a  was .examplerc:3:5  for *.js\n- 1\n+ (not set)\n',
    );
  });

  test('names an earlier file that is missing, broken or no config', () => {
    const cwd = project({ 'broken.json': '{\n  "a": }', 'one.json': '1' });
    const errorFor = (file) => presetry(cwd, `diff example ${file}`).stderr;
    expect(errorFor('gone.json')).toBe('error gone.json: The file does not exist.\n');
    expect(errorFor('broken.json')).toMatch(/^error broken.json:2:8: Invalid JSON/);
    expect(errorFor('one.json')).toMatch(/^error one.json must hold a whole config/);
  });
});
