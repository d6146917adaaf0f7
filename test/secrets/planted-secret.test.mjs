// A secret is planted through every source, format and spelling, and looked for in every output.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { dump } from 'js-yaml';
import JSON5 from 'json5';
import { from, loadConfigSync } from 'presetry';
import { stringify } from 'smol-toml';
import { runCommand } from 'presetry/cli';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { folder, node, ROOT, SEEDED } from '../setup.mjs';

const secret = fc.constantFrom(
  'hunter2xyz',
  'hunter2xyz, b: c',
  'hunter2xyz"#=',
  'one\nhunter2xyz=\nhunter2xyz: 2',
);

/** A pattern, a config that it covers the secret in, and the variable and flag for it. */
const SPELLINGS = [
  ['db.password', (it) => ({ db: { host: 'h', password: it } }), 'DB_PASSWORD', 'db-password'],
  ['secrets', (it) => ({ secrets: { pay: it, n: 1 } }), 'SECRETS_PAY', 'secrets.pay'],
  [
    'users.password',
    (it) => ({ users: [{ name: 'n', password: it }] }),
    'USERS_PASSWORD',
    'users.0.password',
  ],
  ['*.apiKey', (it) => ({ a: { b: { apiKey: it } } }), 'A_B_API_KEY', 'a.b.apiKey'],
  // The user has misspelt the key, or one above it.
  ['server.token', (it) => ({ server: { url: 'u', tokn: it } }), 'SERVER_TOKN', 'server.tokn'],
  ['server.token', (it) => ({ servr: { token: it } }), 'SERVR_TOKEN', 'servr.token'],
  ['apiKey', (it) => ({ api_key: it, port: 1 }), 'APIKEY', 'api-key'],
  ['secrets', (it) => ({ secrts: { pay: it } }), 'SECRTS__PAY', 'secrts.pay'],
  ['keys', (it) => ({ keys: [it], port: 1 }), 'KEYS_0', 'keys'],
];

const ini = (value, path = []) =>
  Object.entries(value)
    .map(([key, item]) => {
      if (typeof item !== 'object') return `${key} = ${JSON.stringify(String(item))}\n`;
      return `[${[...path, key].join('.')}]\n${ini(item, [...path, key])}`;
    })
    .join('');

const WRITERS = {
  json: (value) => JSON.stringify(value, null, 2),
  jsonc: (value) => JSON.stringify(value),
  json5: (value) => JSON5.stringify(value, null, 2),
  yaml: (value) => dump(value),
  yml: (value, it) =>
    `anchor: &a ${JSON.stringify(it)}\nport: 1\n${JSON.stringify(value)
      .replace(JSON.stringify(it), '*a')
      .slice(1, -1)
      .replace(/^(".*?"):/, '$1: ')
      .replace(',"port":1', '')}\n`,
  toml: stringify,
  ini: (value) => ini(value),
  cjs: (value) => `module.exports = ${JSON5.stringify(value, null, 2)};\n`,
  ts: (value) => `export default ${JSON5.stringify(value, null, 2)};\n`,
};

const WRAPPINGS = [
  (value) => value,
  (value) => ({ $env: { on: value } }),
  (value) => ({ overrides: [value] }),
  (value) => ({ presets: [{ $env: { off: value } }] }),
  (value) => ({ $replace: value }),
];

const damage = fc.option(
  fc.tuple(
    fc.nat(999),
    fc.nat(2),
    fc.constantFrom('', '\n', '"', "'", '{', '}', '[', ',', ': ', '=', '\t', ' x ', '\\', '@'),
  ),
  { freq: 4 },
);
const plan = fc.record({
  it: secret,
  spelling: fc.constantFrom(...SPELLINGS),
  extension: fc.constantFrom(...Object.keys(WRITERS)),
  wrap: fc.constantFrom(...WRAPPINGS),
  via: fc.constantFrom(
    'file',
    'file',
    'preset',
    'directory',
    'env',
    'json in env',
    'dotenv',
    'argv',
  ),
  damage,
  trouble: fc.constantFrom('none', 'none', 'lenient', 'schema', 'types', 'hook'),
});

function plant({
  it,
  spelling: [pattern, make, variable, flag],
  extension,
  wrap,
  via,
  damage,
  trouble,
}) {
  const value = make(it);
  const [[top, inner]] = Object.entries(value);
  const textOf = (written) => {
    const text =
      via === 'dotenv' ? `EXAMPLE_${variable}='${it}'\nB=1\n` : WRITERS[extension](written, it);
    if (!damage) return text;
    const at = Math.floor((text.length * damage[0]) / 1000);
    return text.slice(0, at) + damage[2] + text.slice(at + damage[1]);
  };
  const isWhole = extension === 'yml' || inner.constructor !== Object;
  const [files, source] = {
    file: () => [
      { [`c.${extension}`]: textOf(extension === 'yml' ? value : wrap(value)) },
      from.file(`c.${extension}`),
    ],
    preset: () => [
      { [`p.${extension}`]: textOf(value) },
      from.values({ presets: `./p.${extension}` }),
    ],
    directory: () => [
      {
        [`config/default/${isWhole ? 'index' : top}.${extension}`]: textOf(isWhole ? value : inner),
      },
      from.directory(),
    ],
    env: () => [{}, from.env({ env: { [`EXAMPLE_${variable}`]: it } })],
    'json in env': () => [
      {},
      from.env({
        env: { [`EXAMPLE_${top}`]: JSON.stringify(inner).slice(0, damage ? -1 : undefined) },
      }),
    ],
    dotenv: () => [{ '.env': textOf() }, from.dotenv()],
    argv: () => [{}, from.argv([`--${flag}=${it}`])],
  }[via]();
  const options = {
    lenient: { lenient: true },
    schema: {
      schema: z.any().superRefine((config, context) => context.addIssue(JSON.stringify(config))),
    },
    types: { defaults: make(1) },
    hook: { validator: ({ value }) => expect.fail(JSON.stringify(value)) },
  }[trouble];
  return {
    name: 'example',
    cwd: folder(files),
    sources: [source],
    sensitive: [pattern],
    envName: 'on',
    sections: true,
    overrides: { presets: { inline: true } },
    ...options,
  };
}

test('no output shows it', () => {
  const shown = (value) =>
    inspect(value, { depth: 20, showHidden: true, maxStringLength: null }) + JSON.stringify(value);
  const property = fc.property(plan, (chosen) => {
    const options = plant(chosen);
    let outputs;
    try {
      const result = loadConfigSync(options);
      // Damage that leaves a valid file may have moved the secret to a key that is not sensitive.
      if (chosen.damage && result.errors.length === 0 && chosen.via !== 'json in env') return;
      const paths = ['', ...Object.keys(result.config), options.sensitive[0]];
      outputs =
        inspect(result, { depth: 20 }) +
        shown([result.toJSON(), result.layers, result.errors, paths.map(result.explain)]) +
        shown([result.warnings, result.diff({})]);
    } catch (error) {
      if (chosen.damage && chosen.via !== 'json in env' && !/SYNTAX|LOAD_FAILED/.test(error.code))
        return;
      outputs = shown(error);
    }
    expect(outputs).not.toContain('hunter2xyz');
  });
  fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 10 });
}, 180_000);

test('nor does the page', async () => {
  const out = join(folder(), 'page.html');
  const log = vi.spyOn(console, 'log').mockReturnValue();
  const error = vi.spyOn(console, 'error').mockReturnValue();
  onTestFinished(() => [log, error].forEach((spy) => spy.mockRestore()));
  let pages = 0;
  const property = fc.asyncProperty(plan, async (chosen) => {
    const options = plant({ ...chosen, damage: undefined, trouble: undefined });
    if ((await runCommand(options, ['inspect', '--out', out])) !== 0) return;
    expect(readFileSync(out, 'utf8')).not.toContain('hunter2xyz');
    pages++;
  });
  await fc.assert(property, { ...SEEDED, numRuns: SEEDED.numRuns * 2 });
  expect(pages).toBeGreaterThan(SEEDED.numRuns);
});

test('nor does the command, which refuses an options module that exports none', () => {
  const cwd = folder({
    '.examplerc': 'users: [{ password: hunter2xyz }]',
    'broken/.examplerc': 'users: [{ password: hunter2xyz }]\nusers: 1',
    'right.cjs': 'exports.sensitive = ["users.password"]',
    'wrong.cjs': 'exports.options = { sensitive: ["users.password"] }',
  });
  for (const line of [
    'print example',
    'explain example users',
    'explain example users.0 --json',
    'check example --cwd broken',
  ]) {
    const run = (options) =>
      node([join(ROOT, 'dist/cli.js'), ...line.split(' '), '--options', options], { cwd });
    const { stdout, stderr } = run('right.cjs');
    expect([/hunter/.test(stdout + stderr), /masked/.test(stdout + stderr)]).toEqual([false, true]);
    expect(run('wrong.cjs')).toMatchObject({ status: 1, stdout: '' });
  }
});

test.each([
  [
    'x.cjs',
    'module.exports = {\n  minify: tru,\n};',
    ['tru is not defined', 'minify: tru,', 'module.exports = {'],
  ],
  [
    'x.mjs',
    "import a from 'node:os';\nexport default {\n  port: 80 80,\n  token: 'hunter2xyz' };",
    ["from 'node:os'", 'export default {', 'port: 80 80'],
  ],
  ['x.cjs', "const a = 'hunter2xyz';\nconst b = frob(a);", ['frob is not defined']],
  ['x.cjs', "const own = { a: 'hunter2xyz' };\nmodule.exports = { token: own.a, b: nope };", []],
  ['x.cjs', 'module.exports = { token: hunter2xyz };', ['is not defined']],
  ['x.cjs', "f(/'/, 'hunter2xyz', /'/);", ['f is not defined']],
  ['x.cjs', "f(/'/, 'hunter2xyz', /'/) 1;", ['Syntax error']],
  ['x.cjs', 'const a = `${`\n  b: hunter2xyz\n`}`; nope;', ['is not defined']],
  ['x.cjs', 'const a = `${`\n  b: hunter2xyz\n`}` 1;', ['Syntax error']],
  ['x.yaml', 'token: hunter2xyz\nname: my-app\nport: [80', ['name: my-app', 'port: [80']],
  ['x.yaml', 'url: db://me:hunter2xyz@host\nport: 80 # hunter2xyz\nport: 81', []],
  ['x.yaml', 'copy: hunter2xyz\na: 1\na: 2\n\n\n\ntoken: hunter2xyz', ['a: 2']],
  ['x.yaml', 'tokn: hunter2xyz\na: 1\na: 2', ['a: 2']],
  ['x.json', '{\n  "token": "hunter2xyz",\n  "mode": fast\n}', ['"mode": fast']],
  ['token-service/x.yaml', 'a: one\na: two', ['a: two']],
  ['token/deep/er/x.yaml', 'a: hunter2xyz\na: 1', []],
  ['x.toml', 'token = "hunter2xyz"\nmode = fast', ['mode = fast', 'Put text in quotes']],
])('an error in %s shows what belongs to other keys: %j', (name, text, shown) => {
  const options = {
    name: 'x',
    cwd: folder({ [name]: text }),
    sources: [from.file(name)],
    sensitive: ['token'],
  };
  expect(() => loadConfigSync(options)).toThrow(
    expect.objectContaining({ message: expect.not.stringContaining('hunter2xyz') }),
  );
  for (const part of shown) expect(() => loadConfigSync(options)).toThrow(part);
});

test.each([
  ['token: hunter2xyz', 'server.token', 'token'],
  ['server.tokn: hunter2xyz', 'server.token', 'server.tokn'],
  ['server: { token: hunter2xyz }', 'server.tokn', 'server'],
])('%s is masked by %s', (text, pattern, key) => {
  const { explain, toJSON } = loadConfigSync({
    name: 'x',
    cwd: folder({ '.xrc': `${text}\ntokens: 3` }),
    defaults: { tokens: 1, server: { token: '' } },
    sensitive: [pattern],
  });
  expect(JSON.stringify([explain([key]), toJSON()])).not.toContain('hunter2xyz');
  expect(explain('tokens').value).toBe(3);
});
