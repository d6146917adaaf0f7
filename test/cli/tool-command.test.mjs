// The command as a tool offers it: with the tool's own options, its warnings, and the page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder, LIBRARY, link, node, ROOT } from '../setup.mjs';
import { inTerminal } from '../terminal.mjs';

const COMMAND = join(ROOT, 'dist/cli.js');

function run(cwd, line, script = COMMAND) {
  const { status, stdout, stderr } = node([script, ...line.split(' ')], { cwd });
  return { status, stdout, stderr };
}

const OPTIONS = `{ name: 'tidy', sensitive: ['token'], defaults: { port: 1 } }`;
const installed = (more) =>
  folder({
    'app/.tidyrc': 'token: hunter2',
    'node_modules/tidy/package.json': {
      presetry: './lib/options.js',
      exports: { './options': { import: './lib/options.js' } },
    },
    'node_modules/tidy/lib/options.js': `module.exports = ${OPTIONS}`,
    ...more,
  });

describe('the tool’s options', () => {
  test.each([
    ['from its package.json', ''],
    ['from a package path', ' --options tidy/options'],
    ['from TypeScript', ' --options options.ts'],
  ])('%s', (_, flags) => {
    const cwd = installed({
      'options.ts': `export default async (): Promise<object> => (${OPTIONS})`,
    });
    expect(run(cwd, `print tidy token --cwd app${flags}`).stdout).toBe('[masked]\n');
  });

  test('from the package that is being worked on, whose name need not be that of its config', () => {
    const cwd = folder({
      'package.json': { name: 'tidy-cli', presetry: 'options.js' },
      'options.js': `module.exports = ${OPTIONS}`,
      '.tidyrc': 'port: 2',
    });
    expect(run(cwd, 'print tidy-cli port').stdout).toBe('2\n');
  });

  test('--data-only does not run them, and a module that is missing or broken is an error', () => {
    const cwd = installed({ 'node_modules/tidy/lib/options.js': 'throw new Error("ran")' });
    expect(run(cwd, 'check tidy --data-only').status).toBe(0);
    expect(run(cwd, 'print tidy --cwd app')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(
        /^error Cannot load "presetry" of node_modules.tidy.package\.json: .*options\.js:1: .*ran\n/,
      ),
    });
    expect(run(cwd, 'print tidy --options gone.js').stderr).toBe(
      'error Cannot load --options gone.js: the file does not exist.\n',
    );
  });

  test('on a terminal, it says when it has none', () => {
    const outputFor = (name) => inTerminal([COMMAND, 'check', name], { cwd: installed() }).output;
    expect(outputFor('other')).toContain('Running without the options of other');
    expect(outputFor('tidy')).not.toContain('Running without');
  });
});

test.each([
  ['tool.mjs', `import { runCommand } from 'presetry/cli'; import { from } from 'presetry';`],
  ['tool.cjs', `const { runCommand } = require('presetry/cli'), { from } = require('presetry');`],
])('runCommand mounts it in %s', (script, imports) => {
  const cwd = folder({
    'node_modules/presetry': link(ROOT),
    '.tidyrc': 'token: hunter2',
    [script]: `${imports}
      const options = { ...${OPTIONS}, sources: [from.search(), from.argv()] };
      runCommand(options, process.argv.slice(3), { command: 'tidy config' }).then((code) => {
        console.error(code, process.argv[2]);
      });`,
  });
  const tool = (line) => run(cwd, `config ${line}`, script);
  expect(JSON.parse(tool('print --json -- --port 2').stdout)).toEqual({
    token: '[masked]',
    port: 2,
  });
  expect(tool('explain token')).toEqual({
    status: 0,
    stdout: 'token = "[masked]"\n\n  ✔ "[masked]"  .tidyrc:1:1\n',
    stderr: '0 config\n',
  });
  expect(tool('--help').stdout).toMatch(/^ {2}tidy config explain <key> /m);
  expect(tool('--help').stdout).not.toMatch(/presetry|--options|<name> is/);
  expect(tool('explain').stderr).toBe(
    'error "explain" needs a key.\nRun "tidy config --help" for usage.\n2 config\n',
  );
});

test('check prints warnings, and fails on them under --strict', () => {
  const cwd = installed({ '.tidyrc': 'prot: 2' });
  expect(run(cwd, 'check tidy')).toEqual({
    status: 0,
    stdout: '.tidyrc loads, with 1 warning.\nCovered 2 configs and 2 files.\n',
    stderr:
      'warning .tidyrc:1:1: "prot" is not a known setting. Did you mean "port"? (UNKNOWN_KEY)\n',
  });
  const { status, stdout } = run(cwd, 'check tidy --strict --json');
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { ok: false, warnings: [{ line: 1 }] }]);
  expect(run(cwd, 'check tidy --strict --cwd app').status).toBe(0);
});

test('print shows an instance that occurs twice as itself', () => {
  const cwd = folder({
    '.xrc.js': 'const it = new (class { a = 1 })(); module.exports = { it, again: [it] }',
  });
  expect(JSON.parse(run(cwd, 'print x').stdout)).toEqual({ it: { a: 1 }, again: [{ a: 1 }] });
});

describe('inspect', () => {
  function pageOf(files, options = `sensitive: ['db.password', 'keys']`) {
    const cwd = folder({
      ...files,
      'o.cjs': `const { from } = require(${JSON.stringify(LIBRARY)});
        module.exports = { sections: true, sources: [from.search(), from.dotenv()], ${options} }`,
    });
    expect(run(cwd, 'inspect x --options o.cjs --out out/page.html').stdout).toContain(
      'out/page.html',
    );
    return readFileSync(join(cwd, 'out/page.html'), 'utf8');
  }

  test.each([
    ['YAML', '.xrc', 'db:\n  password: hunter2\n  host: near'],
    ['an escape', '.xrc', 'db:\n  password: "\\x68unter2"\n  host: near'],
    ['a comment', '.xrc', '# was hunter2\ndb:\n  host: near # or hunter2'],
    ['a block', '.xrc', 'db:\n  password: |\n    a: hunter2\n    hunter2=\n  host: near'],
    ['an anchor', '.xrc', 'x: &a "\\x68unter2"\ndb:\n  host: near\n  password: *a'],
    ['a list', '.xrc', 'keys:\n  - hunter2\n  - [hunter2]\nhost: near'],
    [
      'a section that does not apply',
      '.xrc',
      'host: near\noverrides: [{ files: a, keys: [hunter2] }]\n$env: { a: { keys: hunter2 } }',
    ],
    ['a URL', '.xrc', 'host: near\nurl: pg://a:hunter2@b\ndb: { password: hunter2 }'],
    [
      'one line of JSON',
      '.xrc',
      `{"host":"near","a":"${'a'.repeat(100)}","b":1,"db":{"password":"hunter2"}}`,
    ],
    ['INI', '.xrc.ini', '[db]\npassword = hunter2\nhost = near'],
    ['TOML', '.xrc.toml', 'db.host = "near"\ndb.password = """\nhunter2"""'],
    [
      'code',
      '.xrc.js',
      "const p = 'h' + `\nunter2`; /* or\nhunter2 */\nmodule.exports = { host: 'near', db: { password: p } }",
    ],
    ['.env', '.env', 'X_DB__PASSWORD=hunter2\nX_HOST=near'],
  ])('its excerpts show no secret in %s, and show what is near', (_, name, text) => {
    const page = pageOf({ [name]: text });
    expect(page).not.toContain('unter2');
    const { files } = JSON.parse(/id="report">(.*)<\/script>/.exec(page)[1]);
    expect(JSON.stringify(files)).toMatch(/host\W+near/i);
  });

  test('without `sensitive` it shows files as they are, but for other programs’ variables', () => {
    const page = pageOf({ '.xrc': '# why\na: 1', '.env': 'OTHER_KEY=hunter2\nX_B=1' }, '');
    expect(page).toContain('# why');
    expect(page).toContain('OTHER_KEY=[masked]');
  });
});
