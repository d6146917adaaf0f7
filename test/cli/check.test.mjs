import { join } from 'node:path';
import { from } from 'presetry';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { folder, node, ROOT } from '../setup.mjs';
import { command } from './in-tool.mjs';

const schema = z.object({
  port: z.number().default(80),
  ignore: z.array(z.string()).default([]),
  db: z.object({ host: z.string(), password: z.string().optional() }).optional(),
});
const OPTIONS = { sections: true, schema };

async function warningsOf(files, options = OPTIONS, ...flags) {
  const cwd = folder(typeof files === 'string' ? { '.xrc.yaml': files } : files);
  const { status, stderr } = await command(cwd, options, 'check', '--strict', ...flags);
  const warnings = stderr.split('\n').filter(Boolean);
  expect(status, stderr).toBe(warnings.length > 0 ? 1 : 0);
  return warnings;
}

describe('check tries what does not apply now', () => {
  test.each([
    [
      'a bad value',
      'overrides:\n  - files: "*.html"\n    port: many',
      /yaml:3:5: For \*\.html: port: .*number.*VALIDATION_FAILED/,
    ],
    [
      'one that a later section hides',
      'overrides:\n  - { files: a, port: many }\n  - { files: b, port: 1 }',
      /yaml:2:17: For a: port/,
    ],
    [
      'a bad item',
      'ignore: [a]\n$env:\n  ci: { ignore: [1] }',
      /yaml:3:18: In \$env\.ci: ignore\.1/,
    ],
    [
      'a missing preset',
      '$env:\n  production:\n    presets: [./nope]',
      /yaml:3:15: In \$env\.production: Cannot find .*MODULE_NOT_FOUND/,
    ],
    ['a misspelt key', 'overrides:\n  - files: a\n    prot: 1', /yaml:3:5: For a: "prot" .*"port"/],
    [
      'a bad marker',
      '$env:\n  ci: { ignore: { $remove: a } }',
      /yaml:2:9: In \$env\.ci: .*INVALID_MARKER/,
    ],
    [
      'a section in a section',
      'overrides:\n  - files: a\n    $env:\n      ci:\n        overrides: [{ files: b, port: x }]',
      /yaml:5:33: For a, in \$env\.ci, for b: port/,
    ],
    [
      "a section's preset",
      { '.xrc.yaml': '$env: { ci: { presets: [./p] } }', 'p.yaml': 'port: x' },
      /p\.yaml:1:1: In \$env\.ci: port/,
    ],
    [
      "a preset's section",
      { '.xrc.yaml': 'presets: [./p]', 'p.json': '{"overrides":[{"files":"a","port":"x"}]}' },
      /p\.json:1:28: For a: port/,
    ],
    [
      'a preset that does not parse',
      { '.xrc.yaml': '$env: { ci: { presets: [./p] } }', 'p.json': '{,' },
      /p\.json:1:2: In \$env\.ci: .*SYNTAX_ERROR/,
    ],
    [
      'code',
      { '.xrc.cjs': 'module.exports = {\n  $env: { ci: { port: "x" } } };' },
      /cjs:2:17: In \$env\.ci: port/,
    ],
    [
      'text',
      { '.xrc.ini': '[$env.ci]\nport = many' },
      /ini:2:1: In \$env\.ci: "port" must be a number/,
    ],
  ])('%s', async (_, files, expected) => {
    expect(await warningsOf(files)).toEqual([expect.stringMatching(expected)]);
  });

  test("what the tool's validator throws", async () => {
    const validator = ({ value }) => expect(value.port, 'no ports').toBeUndefined();
    expect(
      await warningsOf('overrides:\n  - { files: a, port: 1 }', { sections: true, validator }),
    ).toEqual([expect.stringMatching(/yaml:2:5: For a: no ports/)]);
  });

  test('without --strict it passes, and --json has the code and the place', async () => {
    const cwd = folder({ '.xrc.yaml': '$env:\n  ci: { port: x }' });
    const { status, stdout } = await command(cwd, OPTIONS, 'check', '--json');
    expect([status, JSON.parse(stdout).warnings]).toMatchObject([
      0,
      [{ code: 'VALIDATION_FAILED', line: 2, path: ['port'] }],
    ]);
  });

  const ENVS = '$env:\n  production: { token: t }\n  development: { port: 1 }';
  const needsToken = z.object({ token: z.string().optional(), port: z.number().optional() });
  test.each([
    [
      'a value that only production supplies',
      ENVS,
      { schema: needsToken.required({ token: true }) },
    ],
    ['the same under "required"', ENVS, { required: ['token'] }],
    ['the same in a refinement', ENVS, { schema: needsToken.refine((it) => it.token) }],
    [
      'the same in a postProcessor',
      ENVS,
      { postProcessor: ({ value }) => (expect(value.token).toBe('t'), value) },
    ],
    [
      'a key of an object that another section completes',
      'overrides: [{ files: a, db: { password: p } }, { files: a, db: { host: h } }]',
      OPTIONS,
    ],
    [
      'a $remove of what another section adds',
      'overrides: [{ files: a, ignore: [x] }, { files: a, ignore: { $remove: [x] } }]',
      OPTIONS,
    ],
    [
      "another environment's .env",
      { '.xrc.yaml': '$env: { ci: { port: 1 } }', '.env.ci': 'X_PORT=many\n"' },
      { schema, sources: [from.search(), from.dotenv()] },
    ],
  ])('it does not cry wolf at %s', async (_, files, options) => {
    expect(await warningsOf(files, options, '--env', 'production')).toEqual([]);
  });

  test('a mistake outside the sections is told once', async () => {
    expect(await warningsOf('prot: 1\n$env: { a: { port: 1 }, b: {} }')).toHaveLength(1);
  });
});

describe('where there is no config', () => {
  const options = { defaults: { port: 80 }, sources: [from.search({ stopDir: '.' }), from.env()] };

  test.each(['check', 'print', 'list', 'tree', 'explain port'])(
    '%s says where it looked',
    async (line) => {
      const cwd = folder();
      const { status, stderr } = await command(cwd, options, ...line.split(' '));
      expect(status).toBe(0);
      expect(stderr).toContain(`no config file for x. Looked for package.json, .xrc, .xrc.*, `);
      expect(stderr).toContain(`x.config.* in ${cwd}.`);
    },
  );

  test.each([
    ['x', 'x.yaml', 'If x.yaml is the config, rename it to .xrc.yaml.'],
    ['x', '.x.json', 'If .x.json is the config, rename it to .xrc.json.'],
    ['x', 'xrc', 'If xrc is the config, rename it to .xrc.'],
    ['tidy', 'tidy.conf.js', 'If tidy.conf.js is the config, rename it to .tidyrc.js.'],
    ['tidy', '.tidyrc.yaml.txt', 'If .tidyrc.yaml.txt is the config, rename it'],
    ['tiddy', '.tidyrc', 'There is .tidyrc. Did you mean the tool "tidy"?'],
    ['eslnt', 'a.js', 'Did you mean the tool "eslint"?'],
    ['typescript', 'a.js', 'Did you mean the tool "tsc"?'],
  ])('for %s, it names %s', async (name, file, advice) => {
    expect(await warningsOf({ [file]: '' }, { ...options, name })).toEqual([
      expect.stringContaining(advice),
    ]);
  });

  test('a tool that looks for no file is not told so', async () => {
    expect(await warningsOf({}, { defaults: { a: 1 }, sources: [from.env()] })).toEqual([]);
  });
});

test.each(['explain port', 'list', 'tree'])(
  '%s answers when the schema refuses a value',
  async (line) => {
    const cwd = folder({
      '.xrc.yaml': 'presets: [./team]\nport: many',
      'team.yaml': 'port: 1\nignore: [a]',
    });
    expect(await command(cwd, OPTIONS, ...line.split(' '))).toEqual({
      status: 1,
      stdout: expect.stringContaining('team.yaml'),
      stderr: expect.stringContaining('port: Invalid input'),
    });
  },
);

test.each(['prodution', 'prod'])('--env %s is noticed beside $env.production', async (env) => {
  const cwd = folder({ '.xrc.yaml': '$env: { production: { port: 1 } }' });
  for (const word of ['print', 'check'])
    expect((await command(cwd, OPTIONS, word, '--env', env)).stderr).toContain(
      'Did you mean "production"?',
    );
  expect((await command(cwd, OPTIONS, 'print', '--env', 'staging')).stderr).toBe('');
});

test.each([
  ['explian x a', 'Did you mean "explain"?'],
  ['get x a', 'Did you mean "print"?'],
  ['x check', 'The command comes first: "check x".'],
  ['check x --stirct', 'Did you mean --strict?'],
  ['set x port', '"set" needs a value.'],
])('presetry %s', (line, advice) => {
  const { status, stderr } = node([join(ROOT, 'dist/cli.js'), ...line.split(' ')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(advice)]);
});

test('--data-only says, without a terminal too, that the secrets of a tool are not masked', () => {
  const cwd = folder({
    '.xrc.yaml': 'token: t',
    'node_modules/x/package.json': { name: 'x', presetry: './o.cjs' },
  });
  for (const args of [
    ['inspect', 'x', '--out', 'p.html'],
    ['print', 'x'],
  ])
    expect(node([join(ROOT, 'dist/cli.js'), ...args, '--data-only'], { cwd }).stderr).toContain(
      'no secret is masked',
    );
});
